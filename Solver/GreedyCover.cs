using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>The classic greedy cover: again and again, wake the sensor that covers most of the points that still have fewer than k.</summary>
internal static class GreedyCover
{
    /// <summary>For a planner that can reach no level. A sliver of a site may hold none of its points, and then the primary points decide.</summary>
    public static ulong[] OfLastResort(BitMatrix coverers, Scenario scenario, Site site)
    {
        var turns = Of(coverers, scenario.CoverageK);
        return scenario.Terrain is null || turns.Contains(1UL) ? turns : Of(new CoverageProgram(scenario, site).Coverers, scenario.CoverageK);
    }

    /// <returns>1 for each sensor that is woken, else 0. Ties go to the lowest index.</returns>
    public static ulong[] Of(BitMatrix coverers, int k)
    {
        var covers = coverers.Transposed();
        var uncovered = Bits.All(coverers.Rows);
        var turns = new ulong[covers.Rows];
        var seenBy = new int[coverers.Rows];
        while (true)
        {
            var (best, bestGain) = (-1, 0);
            for (var sensor = 0; sensor < covers.Rows; sensor++)
            {
                if (turns[sensor] == 0 && Bits.CountBoth(covers[sensor], uncovered) is var gain && gain > bestGain)
                {
                    (best, bestGain) = (sensor, gain);
                }
            }

            if (best < 0)
            {
                return turns;
            }

            turns[best] = 1;
            foreach (var point in Bits.In(covers[best]))
            {
                if (++seenBy[point] == k)
                {
                    Bits.Remove(uncovered, point);
                }
            }
        }
    }
}

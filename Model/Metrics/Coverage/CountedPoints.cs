namespace WsnActors.Model;

/// <summary>Measures one set of a strip's points by counting the sensors that see each, for 64 rounds at once.</summary>
/// <param name="turns">By the index's numbering of the sensors.</param>
/// <param name="bound">Null for points that have none.</param>
internal sealed class CountedPoints(DiskIndex index, int k, int[] turns, MetricCounter[] counters, LifetimeBound? bound)
{
    /// <summary>For one point: at place i, the rounds in which more than i of its sensors were active.</summary>
    private readonly ulong[] roundsAbove = new ulong[k];

    public void Count(Point point)
    {
        var coverers = index.Covering(point);
        foreach (var (counts, pages) in counters)
        {
            for (var page = 0; page < pages.Length; page++)
            {
                counts.Add(point, page, k == 1 ? RoundsWithAny(pages[page], coverers) : RoundsWithK(pages[page], coverers));
            }
        }

        if (bound is null)
        {
            return;
        }

        // The index's answer is not needed again, so it can hold the turns.
        foreach (ref var sensor in coverers)
        {
            sensor = turns[sensor];
        }

        bound.AddPoint(LifetimeBound.RoundsOfPoint(coverers, k));
    }

    private static ulong RoundsWithAny(ulong[] masks, ReadOnlySpan<int> coverers)
    {
        var covered = 0UL;
        foreach (var sensor in coverers)
        {
            covered |= masks[sensor];
        }

        return covered;
    }

    private ulong RoundsWithK(ulong[] masks, ReadOnlySpan<int> coverers)
    {
        Array.Clear(roundsAbove);
        foreach (var sensor in coverers)
        {
            for (var count = k - 1; count > 0; count--)
            {
                roundsAbove[count] |= roundsAbove[count - 1] & masks[sensor];
            }

            roundsAbove[0] |= masks[sensor];
        }

        return roundsAbove[k - 1];
    }
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Instances of sensors in a field. Time is in rounds, and a battery is the rounds that it pays for at the cheapest level.</summary>
internal static class FieldInstances
{
    /// <summary>What tightening a run's bound may cost.</summary>
    private const long StepsForBound = 10_000_000;

    /// <summary>The network's targets, or else its area grid.</summary>
    public static CoverInstance Of(Network network, double share)
    {
        CheckSize(network.Count, network.Targets?.Count ?? network.Grid.Count);
        var rules = network.Scenario.Sensing;
        return Of(PointsOf(network), SiteOf(network), Arrays.Of(network.Count, BatteryOf), network.Scenario, share);

        // A dearer level can use the part of a turn that is left.
        double BatteryOf(int sensor) => rules.HasLevels
            ? Math.Min(Limits.Rounds * rules.Modes[0].Turns, rules.BudgetJ(network.KnownEnergyOf(sensor)) / rules.CheapestJ)
            : network.TurnsOf(sensor);
    }

    public static Site SiteOf(Network network) => new(network.Field.Bounds, Arrays.Of(network.Count, network.DiskOf), network.Targets?.ForSensors);

    public static Point[] PointsOf(Network network) => network.Targets?.Positions ?? [.. network.AreaPoints];

    public static CoverInstance Of(Point[] points, Site site, double[] batteries, Scenario scenario, double share)
    {
        var sensors = site.Sensors;
        var weighted = scenario.CountsSensors ? null : WeightedSights.Of(points, site, scenario, (sensor, mode) => mode.Turns <= batteries[sensor]);
        return new CoverInstance(Incidence.Of(points, sensors, scenario), batteries, scenario.CoverageK, share, weighted)
        {
            NeighboursOf = sensor => Enumerable.Range(0, sensors.Count)
                .Where(other => sensors[sensor].Covers(sensors[other].Centre) && sensors[other].Covers(sensors[sensor].Centre)),
        };
    }

    /// <summary>No schedule in rounds keeps the share of the network's targets, or else of its area, covered for longer.</summary>
    public static int MostRounds(Network network, double share)
    {
        var problem = new CoverProblem(Of(network, share), Slice: 1, new Effort(StepsForBound, CancellationToken.None), new Draws(network.Scenario.Seed, Purpose.Covers));
        return (int)Math.Min(Limits.Rounds, CoverMethod.Exact.Solve(problem).Proof!.Bound * (1 + Point.Tolerance));
    }

    /// <exception cref="InputException">They are past a limit.</exception>
    public static void CheckSize(long sensors, long points, string user = "the cover-set methods")
    {
        if (sensors > Limits.SensorsInCovers || points > Limits.Targets || sensors * points > Limits.PairsInCovers)
        {
            throw new InputException(
                $"{Wording.Count(sensors, "sensor")} and {Wording.Count(points, "point")} are past the limits of {user}: "
                + $"{Limits.SensorsInCovers:N0} sensors, {Limits.Targets:N0} points, and {Limits.PairsInCovers:N0} pairs. "
                + "Use fewer sensors or targets, or a larger metrics.grid_step.");
        }
    }
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>The data of the paper's program: which sensors cover each primary point of a region, or each target that they see, and the two weights.</summary>
internal sealed class CoverageProgram
{
    public CoverageProgram(Scenario scenario, Site site)
    {
        var points = PointsOf(scenario, site);
        Coverers = Incidence.Of(points, site.Sensors, scenario);
        K = scenario.CoverageK;
        var allSeeSomething = site.Targets is null && scenario.Terrain is null && scenario.SeesWholeDisks;
        Idle = allSeeSomething ? [] : [.. Reduction.PointsByColumn(Coverers).Index().Where(sensor => sensor.Item == 0).Select(sensor => sensor.Index)];
        OverWeight = scenario.Get(Keys.OverWeight);
        UnderWeight = scenario.Get(Keys.UnderWeight).For(points.Length);
    }

    public CoverageProgram(BitMatrix coverers, int k, double overWeight, double underWeight)
    {
        Coverers = coverers;
        K = k;
        OverWeight = overWeight;
        UnderWeight = underWeight;
    }

    /// <summary>In place of the paper's objective, it wakes the fewest sensors that give each point what it could have.</summary>
    public bool CountsSensors { get; private init; }

    /// <summary>A row for each point, a column for each sensor.</summary>
    public BitMatrix Coverers { get; }

    /// <summary>How many sensors each point should have.</summary>
    public int K { get; }

    /// <summary>The sensors that see no point. The objective does not care, so they must be told to sleep.</summary>
    public int[] Idle { get; } = [];

    public int Points => Coverers.Rows;

    public int Sensors => Coverers.Columns;

    public double OverWeight { get; }

    public double UnderWeight { get; }

    /// <summary>With these weights no optimum leaves a point short of what it could have. For k = 1 the program is then a weighted set cover.</summary>
    public bool CoversAll => CountsSensors || (OverWeight > 0 && UnderWeight >= OverWeight * Points);

    public static Point[] PointsOf(Scenario scenario, Site site) =>
        site.Targets?.SeenBy(site.Sensors, scenario) ?? [.. scenario.PrimaryPoints.Of(site.Sensors, site.Region)];

    /// <summary>With the scenario's solver.objective. The constructor gives the paper's, whatever that key says.</summary>
    public static CoverageProgram WithStatedObjective(Scenario scenario, Site site) =>
        new(scenario, site) { CountsSensors = scenario.Get(Keys.Objective) == Model.Objective.Sensors };

    /// <summary>Where it <see cref="CoversAll"/>, the best decision is the cover for which these add up to the least.</summary>
    public double[] SensorCosts() => CountsSensors ? Arrays.Of(Sensors, _ => 1.0) : Reduction.PointsByColumn(Coverers);

    /// <summary>The sum of the <see cref="SensorCosts"/> of those that are awake.</summary>
    public int CostOf(IReadOnlyList<ulong> turns) => CountsSensors ? Bits.Count(ActiveIn(turns, round: 0)) : PointsCovered(turns);

    /// <summary>The decision for a cover that may cost this much more than the cheapest.</summary>
    public Decision DecisionOf(ulong[] turns, string method, double unprovenCost, bool isProven, long nodes)
    {
        var objective = CountsSensors ? CostOf(turns) : Objective(turns);
        var objectiveOfCost = CountsSensors ? 1 : OverWeight;
        return Decision.OfSearch(turns, method, objective, objective - (objectiveOfCost * unprovenCost), isProven, nodes);
    }

    /// <summary>The paper's objective of a schedule over some rounds, counted from the definition rather than taken from an engine.</summary>
    public double Objective(IReadOnlyList<ulong> turns, int rounds = 1)
    {
        var (surplus, uncovered) = (0L, 0L);
        for (var round = 0; round < rounds; round++)
        {
            var active = ActiveIn(turns, round);
            for (var point = 0; point < Points; point++)
            {
                var count = Bits.CountBoth(Coverers[point], active);
                (surplus, uncovered) = count < K ? (surplus, uncovered + K - count) : (surplus + count - K, uncovered);
            }
        }

        return (OverWeight * surplus) + (UnderWeight * uncovered);
    }

    /// <summary>Summed over the sensors that are awake in the first round, so that a point counts for each that covers it.</summary>
    private int PointsCovered(IReadOnlyList<ulong> turns)
    {
        var active = ActiveIn(turns, round: 0);
        return Enumerable.Range(0, Points).Sum(point => Bits.CountBoth(Coverers[point], active));
    }

    private ulong[] ActiveIn(IReadOnlyList<ulong> turns, int round)
    {
        var active = new ulong[Coverers.Words];
        for (var sensor = 0; sensor < Sensors; sensor++)
        {
            active[sensor >> 6] |= ((turns[sensor] >> round) & 1) << sensor;
        }

        return active;
    }
}

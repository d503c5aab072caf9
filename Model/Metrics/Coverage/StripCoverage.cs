namespace WsnActors.Model;

/// <param name="Pages">The rounds in which each sensor covers: by page, then by the index's numbering of the sensors.</param>
internal sealed record MetricCounter(CoveredCounts Counts, ulong[][] Pages);

/// <summary>In which rounds one strip's points were covered: the primary points of its sensors, its rows of the area grid, and its targets.</summary>
internal sealed class StripCoverage
{
    private readonly Network network;
    private readonly RunActivity activity;
    private readonly int rounds;
    private readonly int[] sensors;
    private readonly DiskIndex index;

    public StripCoverage(Network network, Strips strips, int strip, RunActivity activity, int rounds)
    {
        this.network = network;
        this.activity = activity;
        this.rounds = rounds;
        var scenario = network.Scenario;
        sensors = strips.SensorsAround(strip);
        index = new DiskIndex(OfSensors(network.Positions)!, OfSensors(network.Ranges), OfSensors(network.Headings), scenario);
        Counts = new FieldCounts(network, rounds);

        var inStrip = index.InCellOrder.Where(disk => strips.StripOf(disk.Centre.Y) == strip);
        Measure(PointSet.Primary, scenario.PrimaryPoints.Of(inStrip, network.Field.Bounds), bound: null);

        var grid = network.Grid;
        var rows = Enumerable.Range(0, grid.Rows).Where(row => strips.StripOf(grid[0, row].Y) == strip).ToList();
        Measure(PointSet.Grid, rows.Count == 0 ? [] : scenario.OnOpenGround(grid.PointsInRows(rows[0], rows[^1])), Counts.AreaBound);

        if (network.Targets is { } targets)
        {
            int[] own = [.. Enumerable.Range(0, targets.Count).Where(target => strips.StripOf(targets.Positions[target].Y) == strip)];
            var ks = Array.ConvertAll(own, target => targets.Ks[target]);
            Measure(PointSet.Targets, own.Select(target => targets.Positions[target]), Counts.TargetBound, ks);
        }
    }

    public FieldCounts Counts { get; }

    private T[]? OfSensors<T>(T[]? ofAll) => ofAll is null ? null : Array.ConvertAll(sensors, sensor => ofAll[sensor]);

    /// <param name="ks">By point; null where all have coverage.k.</param>
    private void Measure(PointSet set, IEnumerable<Point> points, LifetimeBound? bound, int[]? ks = null)
    {
        var scenario = network.Scenario;
        MetricCounter[] counters =
            [.. Counts.Covered.Where(entry => entry.Key.PointsIn(network) == set).Select(entry => new MetricCounter(entry.Value, PagesOf(entry.Key)))];
        if (scenario.CountsSensors)
        {
            var counted = new CountedPoints(index, scenario.CoverageK, bound is null ? [] : Array.ConvertAll(sensors, network.TurnsOf), counters, bound);
            foreach (var point in points)
            {
                counted.Count(point);
            }

            return;
        }

        var budgetsJ = Array.ConvertAll(sensors, sensor => scenario.Sensing.BudgetJ(network.KnownEnergyOf(sensor)));
        var weighted = new WeightedPoints(index, scenario, budgetsJ, counters, bound);
        var k = scenario.CoverageK;
        foreach (var (place, point) in points.Index())
        {
            weighted.Count(point, ks?[place] ?? k);
        }

        weighted.Finish();
    }

    /// <summary>With modes, a page has an entry for each mode of each sensor.</summary>
    private ulong[][] PagesOf(CoverageMetric metric)
    {
        var covering = metric.CoverersAmong(activity.Active, activity.Delivered).PagesOf(sensors, rounds);
        if (activity.Modes is null)
        {
            return covering;
        }

        var modes = network.Scenario.Modes.Count;
        var inModes = activity.Modes.PagesOf(ActivityLog.EntriesOf(sensors, modes), rounds);
        return Arrays.Of(inModes.Length, page => Arrays.Of(inModes[page].Length, entry => inModes[page][entry] & covering[page][entry / modes]));
    }
}

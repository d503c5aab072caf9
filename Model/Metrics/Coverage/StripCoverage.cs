namespace WsnActors.Model;

/// <summary>In which rounds one strip's points were covered: the primary points of its sensors, its rows of the area grid, and its targets.</summary>
internal sealed class StripCoverage
{
    private readonly DiskIndex index;
    private readonly int k;

    private readonly int[] turns;

    /// <summary>For one point: at place i, the rounds in which more than i of its sensors were active.</summary>
    private readonly ulong[] roundsAbove;

    public StripCoverage(Network network, Strips strips, int strip, RunActivity activity, int rounds)
    {
        var scenario = network.Scenario;
        var sensors = strips.SensorsAround(strip);
        var ranges = network.Ranges is { } own ? Array.ConvertAll(sensors, sensor => own[sensor]) : null;
        index = new DiskIndex(Array.ConvertAll(sensors, sensor => network.Positions[sensor]), ranges, scenario);
        k = scenario.CoverageK;
        roundsAbove = new ulong[k];
        turns = Array.ConvertAll(sensors, network.TurnsOf);
        Counts = new FieldCounts(network, rounds);

        var ofPrimaryPoints = CountersOf(PointSet.Primary);
        var inStrip = index.InCellOrder.Where(disk => strips.StripOf(disk.Centre.Y) == strip);
        foreach (var point in scenario.PrimaryPoints.Of(inStrip, network.Field.Bounds))
        {
            Count(point, ofPrimaryPoints, bound: null);
        }

        var ofGrid = CountersOf(PointSet.Grid);
        var grid = network.Grid;
        var terrain = scenario.Terrain;
        foreach (var row in Enumerable.Range(0, grid.Rows).Where(row => strips.StripOf(grid[0, row].Y) == strip))
        {
            for (var column = 0; column < grid.Columns; column++)
            {
                var point = grid[column, row];
                if (terrain?.Contains(point) != false)
                {
                    Count(point, ofGrid, Counts.AreaBound);
                }
            }
        }

        var ofTargets = CountersOf(PointSet.Targets);
        foreach (var target in (network.Targets?.Positions ?? []).Where(target => strips.StripOf(target.Y) == strip))
        {
            Count(target, ofTargets, Counts.TargetBound);
        }

        MetricCounter[] CountersOf(PointSet points) =>
        [
            .. Counts.Covered
                .Where(entry => entry.Key.PointsIn(network) == points)
                .Select(entry => new MetricCounter(entry.Value, PagesOf(entry.Key))),
        ];

        ulong[][] PagesOf(CoverageMetric metric) => metric.CoverersAmong(activity.Active, activity.Delivered).PagesOf(sensors, rounds);
    }

    public FieldCounts Counts { get; }

    private void Count(Point point, MetricCounter[] counters, LifetimeBound? bound)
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

    /// <param name="Pages">The rounds in which each sensor covers: by page, then by the index's numbering of the sensors.</param>
    private sealed record MetricCounter(CoveredCounts Counts, ulong[][] Pages);
}

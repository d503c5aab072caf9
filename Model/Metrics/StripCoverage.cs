namespace WsnActors.Model;

/// <summary>In which rounds one strip's points were covered: the primary points of its sensors, its rows of the area grid, and its targets.</summary>
internal sealed class StripCoverage
{
    private readonly DiskIndex index;
    private readonly int k;

    /// <summary>By page, then by the index's numbering of the sensors.</summary>
    private readonly ulong[][] roundsActive;

    /// <summary>The same for the rounds in which a sensor's report arrived; no pages without a sink.</summary>
    private readonly ulong[][] roundsDelivered;

    private readonly int[] turns;

    /// <summary>For one point: at place i, the rounds in which more than i of its sensors were active.</summary>
    private readonly ulong[] roundsAbove;

    public StripCoverage(Network network, Strips strips, int strip, ActivityLog activity, ActivityLog? delivered, int rounds)
    {
        var scenario = network.Scenario;
        var sensors = strips.SensorsAround(strip);
        var ranges = network.Ranges is { } own ? Array.ConvertAll(sensors, sensor => own[sensor]) : null;
        index = new DiskIndex(Array.ConvertAll(sensors, sensor => network.Positions[sensor]), ranges, scenario.SensingRange);
        k = scenario.CoverageK;
        roundsAbove = new ulong[k];
        var pages = (rounds + ActivityLog.RoundsInPage - 1) / ActivityLog.RoundsInPage;
        roundsActive = PagesOf(activity);
        roundsDelivered = delivered is null ? [] : PagesOf(delivered);
        turns = Array.ConvertAll(sensors, network.TurnsOf);

        Counts = new FieldCounts(network, rounds);
        var inStrip = index.InCellOrder.Where(disk => strips.StripOf(disk.Centre.Y) == strip);
        foreach (var point in scenario.PrimaryPoints.Of(inStrip, network.Field.Bounds))
        {
            Count(Counts.Primary, roundsActive, point, index.Covering(point));
        }

        var grid = network.Grid;
        foreach (var row in Enumerable.Range(0, grid.Rows).Where(row => strips.StripOf(grid[0, row].Y) == strip))
        {
            for (var column = 0; column < grid.Columns; column++)
            {
                Count(Counts.Area, Counts.AreaBound, grid[column, row], countsAsDelivered: network.Targets is null);
            }
        }

        foreach (var target in (network.Targets?.Positions ?? []).Where(target => strips.StripOf(target.Y) == strip))
        {
            Count(Counts.Targets, Counts.TargetBound, target, countsAsDelivered: true);
        }

        ulong[][] PagesOf(ActivityLog log) => [.. log.Pages.Take(pages).Select(page => Array.ConvertAll(sensors, sensor => page[sensor]))];
    }

    public FieldCounts Counts { get; }

    private void Count(CoveredCounts counts, LifetimeBound bound, Point point, bool countsAsDelivered)
    {
        var coverers = index.Covering(point);
        Count(counts, roundsActive, point, coverers);
        if (countsAsDelivered)
        {
            Count(Counts.Delivered, roundsDelivered, point, coverers);
        }

        // The index's answer is not needed again, so it can hold the turns.
        foreach (ref var sensor in coverers)
        {
            sensor = turns[sensor];
        }

        bound.AddPoint(LifetimeBound.RoundsOfPoint(coverers, k));
    }

    private void Count(CoveredCounts counts, ulong[][] pages, Point point, ReadOnlySpan<int> coverers)
    {
        for (var page = 0; page < pages.Length; page++)
        {
            counts.Add(point, page, k == 1 ? RoundsWithAny(pages[page], coverers) : RoundsWithK(pages[page], coverers));
        }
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

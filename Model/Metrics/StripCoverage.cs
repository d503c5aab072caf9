namespace WsnActors.Model;

/// <summary>In which rounds one strip's points were covered: the primary points of its sensors, and its rows of the area grid.</summary>
internal sealed class StripCoverage
{
    private readonly SpatialIndex index;

    /// <summary>By page, then by the index's numbering of the sensors.</summary>
    private readonly ulong[][] roundsActive;

    public StripCoverage(Network network, Strips strips, int strip, ActivityLog activity, int rounds)
    {
        var scenario = network.Scenario;
        var sensors = strips.SensorsAround(strip);
        index = new SpatialIndex(Array.ConvertAll(sensors, sensor => network.Positions[sensor]), scenario.SensingRange);
        var pages = (rounds + ActivityLog.RoundsInPage - 1) / ActivityLog.RoundsInPage;
        roundsActive = [.. activity.Pages.Take(pages).Select(page => Array.ConvertAll(sensors, sensor => page[sensor]))];

        Primary = new CoveredCounts(network, rounds);
        var own = index.InCellOrder.Where(position => strips.StripOf(position.Y) == strip);
        foreach (var point in scenario.PrimaryPoints.Of(own, network.Field.Bounds))
        {
            Count(Primary, point, index.Near(point));
        }

        Area = new CoveredCounts(network, rounds);
        var (thresholdJ, activeJ) = (scenario.Get(Keys.Threshold), scenario.Get(Keys.ActiveEnergy));
        var turns = Array.ConvertAll(sensors, sensor => LifetimeBound.TurnsOf(network.EnergiesJ[sensor], thresholdJ, activeJ));
        var grid = network.Grid;
        foreach (var row in Enumerable.Range(0, grid.Rows).Where(row => strips.StripOf(grid[0, row].Y) == strip))
        {
            for (var column = 0; column < grid.Columns; column++)
            {
                CountGridPoint(grid[column, row], turns);
            }
        }
    }

    public CoveredCounts Primary { get; }

    public CoveredCounts Area { get; }

    public LifetimeBound Bound { get; } = new();

    private void CountGridPoint(Point point, int[] turns)
    {
        var coverers = index.Near(point);
        var turnsInReach = 0L;
        foreach (var sensor in coverers)
        {
            turnsInReach += turns[sensor];
        }

        Bound.AddPoint(turnsInReach);
        Count(Area, point, coverers);
    }

    private void Count(CoveredCounts counts, Point point, ReadOnlySpan<int> coverers)
    {
        for (var page = 0; page < roundsActive.Length; page++)
        {
            var masks = roundsActive[page];
            var covered = 0UL;
            foreach (var sensor in coverers)
            {
                covered |= masks[sensor];
            }

            counts.Add(point, page, covered);
        }
    }
}

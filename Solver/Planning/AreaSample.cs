using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>
/// A region's area as two grids: the one that results are measured on, and a second between its points. A plan must
/// satisfy both, so that it cannot hide its holes between the points of the first. Where there are targets, both grids are those.
/// </summary>
internal sealed class AreaSample
{
    /// <summary>The second grid may fall this much short: it guards against overfitting, and is not a second target.</summary>
    public const double Allowance = 0.004;

    private const int MostPointsInGrid = 40_000;

    private readonly int[] sizes;

    public AreaSample(Scenario scenario, Site site)
    {
        var sensors = site.Sensors;
        var grids = site.Targets?.Of(site.Region) is { } targets ? [targets, targets] : GridsOf(scenario, site.Region);
        sizes = [grids[0].Length, grids[1].Length];
        var firstWordOfSecond = Bits.WordsFor(sizes[0]);
        var coverers = Array.ConvertAll(grids, grid => Incidence.Of(grid, sensors, scenario).Transposed());
        var parts = new List<(int Word, ulong Bits)>();
        var ranges = new (int Start, int Length)[sensors.Count];
        for (var sensor = 0; sensor < sensors.Count; sensor++)
        {
            ulong[] words = [.. coverers[0][sensor], .. coverers[1][sensor]];
            var start = parts.Count;
            parts.AddRange(words.Index().Where(word => word.Item != 0));
            ranges[sensor] = (start, parts.Count - start);
        }

        Disks = new Disks([.. parts], ranges, sensors.Count, firstWordOfSecond + Bits.WordsFor(sizes[1]), firstWordOfSecond, scenario.CoverageK)
            .WithWeights(scenario, site, () => [.. grids.SelectMany(InWholeWords)]);

        static Point?[] InWholeWords(Point[] grid) => [.. grid, .. new Point?[(64 * Bits.WordsFor(grid.Length)) - grid.Length]];
    }

    public Disks Disks { get; }

    public (int First, int Second) Needed(double level) => ((int)LifetimeBound.Needed(sizes[0], level), (int)LifetimeBound.Needed(sizes[1], Math.Max(0, level - Allowance)));

    /// <summary>No plan with these turns keeps the level for longer.</summary>
    public int MostRounds(IReadOnlyList<int> turns, double level)
    {
        var reach = Disks.RoundsByPoint(turns);
        var byPoints = Math.Min(
            BoundOf(reach[..sizes[0]], level), BoundOf(reach[(64 * Disks.FirstWordOfSecond)..][..sizes[1]], Math.Max(0, level - Allowance)));
        var capacity = Disks.Weighted?.PointsBySensor(turns, point => point < sizes[0]).Sum(sensor => sensor.InLife) ?? double.PositiveInfinity;
        return (int)Math.Min(byPoints, (capacity / Math.Max(1, Needed(level).First)) + Point.Tolerance);

        static int BoundOf(long[] points, double share)
        {
            var bound = new LifetimeBound();
            Array.ForEach(points, bound.AddPoint);
            return bound.RoundsAt(share);
        }
    }

    private static Point[][] GridsOf(Scenario scenario, Rect region)
    {
        var coarsest = Math.Max(Math.Sqrt(region.Width * region.Height / MostPointsInGrid), Math.Max(region.Width, region.Height) / MostPointsInGrid);
        var between = new AreaGrid(region, Math.Max(Math.Min(scenario.GridStep, scenario.SensingRange / 5), coarsest));
        var middles =
            from row in Enumerable.Range(0, Math.Max(1, between.Rows - 1))
            from column in Enumerable.Range(0, Math.Max(1, between.Columns - 1))
            select default(Point).Shifted(between[column, row], 0.5).Shifted(between[column + 1, row + 1], 0.5);
        var measured = new AreaGrid(region, Math.Max(scenario.GridStep, coarsest)).Points();
        return [[.. scenario.OnOpenGround(measured)], [.. scenario.OnOpenGround(middles)]];
    }
}

namespace WsnActors.Model;

/// <summary>What all sensors together see of the area, or of the targets. No schedule covers more.</summary>
internal sealed class JointCoverage
{
    /// <summary>A larger grid is sampled.</summary>
    private const int MostGridPoints = 20_000;

    /// <summary>On a site that fills little of its field, most of a sample is lost.</summary>
    private const int MostPointsTried = 4_000_000;

    private const double StandardErrorsOfDoubt = 3;

    /// <summary>At place k, the points that k sensors or more see.</summary>
    private readonly int[] seenByAtLeast = new int[Limits.CoverageK + 1];

    /// <param name="seenBy">By point, how many sensors see it.</param>
    public JointCoverage(int[] seenBy, bool isSampled)
    {
        IsSampled = isSampled;
        foreach (var sensors in seenBy)
        {
            seenByAtLeast[Math.Min(sensors, Limits.CoverageK)]++;
            MostSensors = Math.Max(MostSensors, sensors);
        }

        for (var k = Limits.CoverageK - 1; k >= 0; k--)
        {
            seenByAtLeast[k] += seenByAtLeast[k + 1];
        }
    }

    public bool IsSampled { get; }

    public int Points => seenByAtLeast[0];

    /// <summary>The most that see one point.</summary>
    public int MostSensors { get; }

    public static JointCoverage OfArea(Placement sensors)
    {
        var grid = new AreaGrid(sensors.Field.Bounds, sensors.Scenario.GridStep);
        var scenario = sensors.Scenario;
        var openShare = scenario.Terrain is { } terrain ? terrain.OpenArea / (sensors.Field.Width * sensors.Field.Height) : 1;
        var tries = (int)Math.Min(MostPointsTried, MostGridPoints / openShare);
        var isSampled = grid.Count > tries;
        var points = isSampled ? Enumerable.Range(0, tries).Select(number => Sample(grid, number)) : grid.Points();
        return new JointCoverage(sensors.SeenBy([.. scenario.OnOpenGround(points)]), isSampled);
    }

    public double Share(int k) => (double)seenByAtLeast[k] / Points;

    /// <summary>A sample must miss the level by more than chance explains.</summary>
    public bool Misses(double level, int k)
    {
        var doubt = IsSampled ? StandardErrorsOfDoubt * Math.Sqrt(level * (1 - level) / Points) : 0;
        return Share(k) + doubt < level;
    }

    /// <summary>Steps by the inverse of the plastic number and of its square spread evenly, and match no lattice of sensors.</summary>
    private static Point Sample(AreaGrid grid, int number) =>
        grid[(int)(number * 0.7548776662466927 % 1 * grid.Columns), (int)(number * 0.5698402909980532 % 1 * grid.Rows)];
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>A number of points on each of a <see cref="FieldSample"/>'s two grids.</summary>
public readonly record struct PointCount(long First, long Second)
{
    public static PointCount operator +(PointCount a, PointCount b) => new(a.First + b.First, a.Second + b.Second);

    public static PointCount operator -(PointCount a, PointCount b) => new(a.First - b.First, a.Second - b.Second);
}

/// <summary>
/// The whole field as two grids, which every leader can work out for itself: the one that results are measured on, and a second
/// between its points. Where there are targets, both grids are those. Unlike <see cref="AreaSample"/> it holds no points, so a field may have any size.
/// </summary>
public sealed class FieldSample
{
    /// <summary>A finer grid would cost more than it tells.</summary>
    private const int MostStepsInRange = 10;

    /// <summary>Is added to each level where the results' own grid is too fine to plan on.</summary>
    private const double SamplingError = 0.002;

    private readonly double safety;

    public FieldSample(Scenario scenario, Rect field, Targets? targets = null)
    {
        Field = field;
        Targets = targets;
        var step = Math.Max(scenario.GridStep, scenario.SensingRange / MostStepsInRange);
        safety = targets is null && step > scenario.GridStep ? SamplingError : 0;
        First = new AreaGrid(field, step);
        var corners = new AreaGrid(field, Math.Min(step, scenario.SensingRange / 5));
        var half = new Point(field.Width / Math.Max(1, corners.Columns - 1) / 2, field.Height / Math.Max(1, corners.Rows - 1) / 2);
        Second = new AreaGrid(new Rect(field.Min.Shifted(half, 1), field.Max.Shifted(half, -1)), 2 * Math.Max(Math.Max(half.X, half.Y), double.Epsilon));
        Points = new PointCount(CountOf(First), CountOf(Second));

        // A tiny site may slip between the points of a grid.
        long CountOf(AreaGrid grid) => targets?.Count ?? Math.Max(1, scenario.Terrain?.CountPointsOf(grid) ?? grid.Count);
    }

    public PointCount Points { get; }

    internal Rect Field { get; }

    internal Targets? Targets { get; }

    internal AreaGrid First { get; }

    internal AreaGrid Second { get; }

    /// <summary>Covered points beyond those that the level needs.</summary>
    public PointCount MarginOf(PointCount covered, double level) => covered - new PointCount(
        LifetimeBound.Needed(Points.First, Math.Min(1, level + safety)), LifetimeBound.Needed(Points.Second, Math.Max(0, level + safety - AreaSample.Allowance)));

    /// <summary>The smaller of the two, as a share of its grid.</summary>
    public double LeastShareOf(PointCount points) => Math.Min((double)points.First / Points.First, (double)points.Second / Points.Second);
}

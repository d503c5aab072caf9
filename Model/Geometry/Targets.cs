using MessagePack;

namespace WsnActors.Model;

/// <summary>The points that are to be covered. A sensor knows those that its region's sensors could see, and how many there are in all.</summary>
[MessagePackObject(AllowPrivate = true)]
public sealed class Targets
{
    [SerializationConstructor]
    internal Targets(Point[] byX, Rect field, int count)
    {
        ByX = byX;
        Field = field;
        Count = count;
    }

    /// <summary>In the whole field.</summary>
    [Key(2)]
    public int Count { get; }

    [Key(0)]
    internal Point[] ByX { get; }

    [Key(1)]
    internal Rect Field { get; }

    /// <summary>Those in a closed rectangle, from left to right.</summary>
    public Point[] In(Rect area)
    {
        var first = ~ByX.AsSpan().BinarySearch(new LeftEdge(area.Min.X));
        return [.. ByX.Skip(first).TakeWhile(target => target.X <= area.Max.X).Where(target => target.Y >= area.Min.Y && target.Y <= area.Max.Y)];
    }

    /// <summary>Those in a subregion, and those outside the field that lie beyond its rim.</summary>
    public Point[] Of(Rect region) => In(WithOutskirts(region));

    /// <summary>Those in the disk of at least one of these sensors, from left to right. Obstacles play no part.</summary>
    public Point[] SeenBy(IReadOnlyList<Disk> sensors)
    {
        var reach = Rect.Around([.. sensors.Select(sensor => sensor.Centre)]).WidenedBy(Reach(sensors.Max(sensor => sensor.Range)));
        return Array.FindAll(In(reach), target => sensors.Any(sensor => sensor.Covers(target)));
    }

    /// <summary>Those that at least one of these sensors sees, from left to right.</summary>
    internal Point[] SeenBy(IReadOnlyList<Disk> sensors, Scenario scenario)
    {
        if (scenario.SeesWholeDisks)
        {
            return SeenBy(sensors);
        }

        Sight[] sights = [.. sensors.Select(scenario.SightOf)];
        return Array.FindAll(SeenBy(sensors), target => Array.Exists(sights, sight => sight.Sees(target)));
    }

    internal static Targets Of(Point[] positions, Rect field) => new([.. positions.OrderBy(target => target.X)], field, positions.Length);

    /// <summary>A little more than a range, as "covers" allows for rounding.</summary>
    internal static double Reach(double range) => range * (1 + 1e-6);

    /// <summary>All that a subregion's sensors need to know.</summary>
    internal Targets Around(Rect region, double longestRange) => new(In(WithOutskirts(region).WidenedBy(Reach(longestRange))), Field, Count);

    private Rect WithOutskirts(Rect region)
    {
        var inner = Field.WidenedBy(-Point.Tolerance * Math.Max(Field.Width, Field.Height));
        return new Rect(
            new Point(region.Min.X <= inner.Min.X ? double.MinValue : region.Min.X, region.Min.Y <= inner.Min.Y ? double.MinValue : region.Min.Y),
            new Point(region.Max.X >= inner.Max.X ? double.MaxValue : region.Max.X, region.Max.Y >= inner.Max.Y ? double.MaxValue : region.Max.Y));
    }

    /// <summary>Equals no point, so a search ends just before the first that is not to its left.</summary>
    private readonly struct LeftEdge(double x) : IComparable<Point>
    {
        public int CompareTo(Point other) => x <= other.X ? -1 : 1;
    }
}

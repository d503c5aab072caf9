using MessagePack;

namespace WsnActors.Model;

/// <summary>The points that are to be covered. A sensor knows those that its region's sensors could see, and how many there are in all.</summary>
[MessagePackObject(AllowPrivate = true)]
public sealed class Targets
{
    [SerializationConstructor]
    internal Targets(Point[] byX, Rect field, int count, int[]? ks)
    {
        Ks = ks;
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

    /// <summary>In the order of <see cref="ByX"/>. Null where all have coverage.k.</summary>
    [Key(3)]
    internal int[]? Ks { get; }

    [IgnoreMember]
    private Dictionary<Point, int> KsByPlace => field ??= ByX.Zip(Ks!).GroupBy(pair => pair.First).ToDictionary(same => same.Key, same => same.Max(pair => pair.Second));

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
        var reach = Rect.Around([.. sensors.Select(sensor => sensor.Centre)]).WidenedBy(Reach(scenario.SensingReach));
        return Array.FindAll(In(reach), target => Array.Exists(sights, sight => sight.Sees(target)));
    }

    /// <summary>Null unless targets have their own. Of several at one place, the highest.</summary>
    internal int? OwnKAt(Point target) => Ks is not null && KsByPlace.TryGetValue(target, out var k) ? k : null;

    internal static Targets Of(Point[] positions, Rect field, int[]? ks = null)
    {
        int[] order = [.. Enumerable.Range(0, positions.Length).OrderBy(target => positions[target].X)];
        var sortedKs = ks is null ? null : Array.ConvertAll(order, target => ks[target]);
        return new Targets(Array.ConvertAll(order, target => positions[target]), field, positions.Length, sortedKs);
    }

    /// <summary>A little more than a range, as "covers" allows for rounding.</summary>
    internal static double Reach(double range) => range * (1 + 1e-6);

    /// <summary>All that a subregion's sensors need to know.</summary>
    internal Targets Around(Rect region, double longestReach)
    {
        var near = In(WithOutskirts(region).WidenedBy(Reach(longestReach)));
        return new Targets(near, Field, Count, Ks is null ? null : Array.ConvertAll(near, target => KsByPlace[target]));
    }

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

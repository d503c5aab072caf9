using MessagePack;

namespace WsnActors.Model;

/// <summary>A polygon, which may have holes.</summary>
[MessagePackObject(AllowPrivate = true)]
public sealed class Shape
{
    [SerializationConstructor]
    internal Shape(Point[][] corners) => Corners = corners;

    /// <summary>The outer ring, and then one for each hole. A ring does not repeat its first corner.</summary>
    [IgnoreMember]
    public IReadOnlyList<IReadOnlyList<Point>> Rings => Corners;

    [Key(0)]
    internal Point[][] Corners { get; }

    internal static Point[] CornersOf(IEnumerable<Shape> shapes) => [.. shapes.SelectMany(shape => shape.Corners).SelectMany(ring => ring)];

    internal Shape Moved(Func<Point, Point> move) => new(Array.ConvertAll(Corners, ring => Array.ConvertAll(ring, corner => move(corner))));
}

using MessagePack;

namespace WsnActors.Model;

/// <summary>A closed rectangle, in metres.</summary>
[MessagePackObject]
public readonly record struct Rect([property: Key(0)] Point Min, [property: Key(1)] Point Max)
{
    [IgnoreMember]
    public double Width => Max.X - Min.X;

    [IgnoreMember]
    public double Height => Max.Y - Min.Y;

    /// <param name="slack">How far outside the point may lie.</param>
    public bool Contains(Point point, double slack = 0) =>
        point.X >= Min.X - slack && point.X <= Max.X + slack && point.Y >= Min.Y - slack && point.Y <= Max.Y + slack;

    internal static Rect Around(IReadOnlyCollection<Point> points) => new(
        new Point(points.Min(p => p.X), points.Min(p => p.Y)),
        new Point(points.Max(p => p.X), points.Max(p => p.Y)));

    internal Rect WidenedBy(double margin) => new(Min.Shifted(new Point(margin, margin), -1), Max.Shifted(new Point(margin, margin), 1));

    public double SquaredDistanceToFarthestCorner(Point from) => from.SquaredDistanceTo(new Point(
        from.X - Min.X > Max.X - from.X ? Min.X : Max.X,
        from.Y - Min.Y > Max.Y - from.Y ? Min.Y : Max.Y));
}

using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;

namespace WsnActors.Model;

/// <summary>Between our shapes and those of NetTopologySuite, which does all arithmetic on polygons.</summary>
internal static class Polygons
{
    /// <summary>Of the coordinates' size. It is far above their rounding, and far below anything that a survey measures.</summary>
    private const double Hair = 1e-8;

    public static GeometryFactory Factory { get; } = new();

    public static Coordinate CoordinateOf(Point point) => new(point.X, point.Y);

    public static Point PointOf(Coordinate coordinate) => new(coordinate.X, coordinate.Y);

    public static Envelope EnvelopeOf(Rect box) => new(box.Min.X, box.Max.X, box.Min.Y, box.Max.Y);

    public static Polygon Of(Shape shape)
    {
        var rings = Array.ConvertAll(shape.Corners, ring => Factory.CreateLinearRing([.. ring.Append(ring[0]).Select(CoordinateOf)]));
        return Factory.CreatePolygon(rings[0], rings[1..]);
    }

    /// <param name="apart">They must not overlap.</param>
    public static Geometry Of(IEnumerable<Shape> apart) => Factory.CreateMultiPolygon([.. apart.Select(Of)]);

    public static Geometry Of(Rect box) => Factory.ToGeometry(EnvelopeOf(box));

    /// <summary>Lines and points are left out.</summary>
    public static Shape[] ShapesIn(Geometry geometry) =>
        [.. PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty).Select(ShapeOf)];

    /// <summary>Shapes that overlap or share an edge become one. Holes then run the other way round than outer rings.</summary>
    public static Shape[] Joined(IEnumerable<Shape> shapes)
    {
        // Rounding to millimetres can make two close edges touch.
        var valid = shapes.Select(Of).Select(polygon => polygon.IsValid ? polygon : GeometryFixer.Fix(polygon));
        return ShapesIn(OverlayNGRobust.Union(Factory.BuildGeometry(valid)).Normalized());
    }

    public static Geometry Without(Geometry whole, Geometry part) => OverlayNGRobust.Overlay(whole, part, OverlayNG.DIFFERENCE);

    public static Geometry Shared(Geometry one, Geometry other) => OverlayNGRobust.Overlay(one, other, OverlayNG.INTERSECTION);

    public static bool IsAnticlockwise(Point[] closedRing) => Orientation.IsCCW(Array.ConvertAll(closedRing, CoordinateOf));

    /// <summary>Empty if the points lie on one line.</summary>
    public static Shape[] HullOf(Point[] points) => ShapesIn(new ConvexHull(Array.ConvertAll(points, CoordinateOf), Factory).GetConvexHull());

    /// <summary>By a hair, so that a point on an edge is inside, however its coordinates were rounded.</summary>
    public static Geometry Grown(Shape[] shapes) => Offset(Of(shapes), Hair);

    /// <summary>By a hair, so that a point on an edge is outside, and a line along an edge misses it.</summary>
    public static Geometry Shrunk(Shape[] shapes) => Offset(Of(shapes), -Hair);

    private static Geometry Offset(Geometry geometry, double share)
    {
        var box = geometry.EnvelopeInternal;
        var size = Math.Max(Math.Max(-box.MinX, box.MaxX), Math.Max(-box.MinY, box.MaxY));
        return BufferOp.Buffer(geometry, share * size, new BufferParameters { JoinStyle = JoinStyle.Bevel });
    }

    private static Shape ShapeOf(Polygon polygon) =>
        new([.. polygon.Holes.Prepend(polygon.Shell).Select(ring => Array.ConvertAll(ring.Coordinates[..^1], PointOf))]);
}

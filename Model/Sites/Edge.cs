using NetTopologySuite.Geometries;

namespace WsnActors.Model;

/// <summary>One side of a polygon.</summary>
internal readonly record struct Edge(Point From, Point To)
{
    private Point Direction => new(To.X - From.X, To.Y - From.Y);

    public static IEnumerable<Edge> Of(Geometry polygons)
    {
        foreach (var ring in Polygons.ShapesIn(polygons).SelectMany(shape => shape.Corners))
        {
            for (var corner = 0; corner < ring.Length; corner++)
            {
                yield return new Edge(ring[corner], ring[(corner + 1) % ring.Length]);
            }
        }
    }

    /// <param name="share">From 0 at its start to 1 at its end.</param>
    public Point At(double share) => From.Shifted(Direction, share);

    public bool Crosses(Edge other) => Separates(other) && other.Separates(this);

    /// <summary>The share of this edge that lies before another, which must cross it.</summary>
    public double ShareBefore(Edge other) => other.SideOf(From) / (other.SideOf(From) - other.SideOf(To));

    // An end on the line counts for one side, so a line through a corner crosses exactly one of the two edges that meet there.
    private bool Separates(Edge other) => SideOf(other.From) > 0 != SideOf(other.To) > 0;

    private double SideOf(Point point) => ((To.X - From.X) * (point.Y - From.Y)) - ((To.Y - From.Y) * (point.X - From.X));
}

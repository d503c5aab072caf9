using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace WsnActors.Model;

/// <summary>The obstacles, indexed for questions of sight and of the radio. For any threads.</summary>
internal sealed class Walls
{
    private readonly InsideTest inside;
    private readonly STRtree<Edge[]> edges = new();
    private readonly STRtree<IPreparedGeometry> obstacles = new();

    public Walls(Shape[] shapes)
    {
        var shrunk = Polygons.Shrunk(shapes);
        inside = new InsideTest(shrunk);
        foreach (var edge in Edge.Of(shrunk))
        {
            edges.Insert(new Envelope(edge.From.X, edge.To.X, edge.From.Y, edge.To.Y), [edge]);
        }

        foreach (var obstacle in Polygons.ShapesIn(shrunk).Select(Polygons.Of))
        {
            obstacles.Insert(obstacle.EnvelopeInternal, PreparedGeometryFactory.Prepare(obstacle));
        }

        edges.Build();
        obstacles.Build();
    }

    public bool Enclose(Point point) => inside.Contains(point);

    /// <summary>All that may hide a point of this box from another.</summary>
    public Edge[] EdgesIn(Rect box) => [.. edges.Query(Polygons.EnvelopeOf(box)).Select(found => found[0])];

    /// <summary>How many obstacles a straight line runs through, starts in or ends in.</summary>
    public int ObstaclesBetween(Point one, Point other)
    {
        var line = Polygons.Factory.CreateLineString([Polygons.CoordinateOf(one), Polygons.CoordinateOf(other)]);
        return obstacles.Query(line.EnvelopeInternal).Count(obstacle => obstacle.Intersects(line));
    }
}

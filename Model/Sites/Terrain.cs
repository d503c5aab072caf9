using System.Collections.Concurrent;
using MessagePack;
using NetTopologySuite.Geometries;

namespace WsnActors.Model;

/// <summary>The site's boundary and its obstacles, in metres from the field's lower left corner. Every sensor knows them.</summary>
[MessagePackObject(AllowPrivate = true)]
public sealed class Terrain
{
    [IgnoreMember]
    private readonly ConcurrentDictionary<AreaGrid, long> pointsByGrid = new();

    [SerializationConstructor]
    internal Terrain(Rect field, Shape[] boundaryShapes, Shape[] obstacleShapes)
    {
        Field = field;
        BoundaryShapes = boundaryShapes;
        ObstacleShapes = obstacleShapes;
    }

    /// <summary>The parts of the site. Empty where the site is the whole field.</summary>
    [IgnoreMember]
    public IReadOnlyList<Shape> Boundary => BoundaryShapes;

    /// <summary>Those that touch or overlap are joined.</summary>
    [IgnoreMember]
    public IReadOnlyList<Shape> Obstacles => ObstacleShapes;

    [Key(0)]
    internal Rect Field { get; }

    [Key(1)]
    internal Shape[] BoundaryShapes { get; }

    [Key(2)]
    internal Shape[] ObstacleShapes { get; }

    /// <summary>Null without obstacles.</summary>
    [IgnoreMember]
    internal Walls? Walls => ObstacleShapes.Length == 0 ? null : field ??= new Walls(ObstacleShapes);

    /// <summary>The site without its obstacles.</summary>
    [IgnoreMember]
    internal Geometry OpenGround => field ??= Polygons.Without(Site, Polygons.Of(ObstacleShapes));

    [IgnoreMember]
    internal double OpenArea => OpenGround.Area;

    /// <summary>The site's centre of gravity, or another point well inside where that is outside.</summary>
    [IgnoreMember]
    internal Point Centre
    {
        get
        {
            var centroid = Polygons.PointOf(Site.Centroid.Coordinate);
            return IsOnSite(centroid) ? centroid : Polygons.PointOf(Site.InteriorPoint.Coordinate);
        }
    }

    [IgnoreMember]
    private Geometry Site => BoundaryShapes.Length == 0 ? Polygons.Of(Field) : Polygons.Of(BoundaryShapes);

    [IgnoreMember]
    private InsideTest InsideBoundary => field ??= new InsideTest(Polygons.Grown(BoundaryShapes));

    /// <summary>Whether a point needs cover: it is inside the boundary and outside the obstacles, or on an edge of either.</summary>
    public bool Contains(Point point) => IsOnSite(point) && !IsInObstacle(point);

    internal bool IsOnSite(Point point) => BoundaryShapes.Length == 0 || InsideBoundary.Contains(point);

    internal bool IsInObstacle(Point point) => Walls?.Enclose(point) == true;

    /// <summary>Those that need cover. Every leader of a field may ask.</summary>
    internal long CountPointsOf(AreaGrid grid) => pointsByGrid.GetOrAdd(grid, _ => grid.Points().LongCount(Contains));

    internal double MetresFromSite(Point point) => Site.Distance(Polygons.Factory.CreatePoint(Polygons.CoordinateOf(point)));
}

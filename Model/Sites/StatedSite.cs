using System.Collections.Concurrent;

namespace WsnActors.Model;

/// <summary>A scenario's boundary and obstacles, in the same metres as its sensors. All runs that have them share one. For any threads.</summary>
internal sealed class StatedSite
{
    private readonly Shape[] boundaryShapes;
    private readonly Shape[] obstacleShapes;
    private readonly ConcurrentDictionary<(Point Origin, Rect Bounds), Terrain> terrains = new();

    /// <param name="sensors">Null for random sensors.</param>
    public StatedSite(Scenario scenario, Outline? boundary, Outline? obstacles, Deployment? sensors)
    {
        Boundary = boundary;
        Obstacles = obstacles;
        var first = boundary ?? (sensors is null ? obstacles : null);
        Projection = first is { IsInDegrees: true } ? Degrees.ProjectionOf(first.Corners) : sensors?.Projection;
        if (boundary is { IsInDegrees: true } && sensors is { Projection: null })
        {
            RefuseSensorsInMetres(scenario, boundary);
        }

        var ofSensors = sensors is not null && boundary is not { IsInDegrees: true };
        var other = ofSensors ? scenario.Get(Keys.DeploymentFile)! : first!.Name;
        boundaryShapes = InMetres(scenario, boundary, other);
        obstacleShapes = InMetres(scenario, obstacles, other);
    }

    /// <summary>Null without one, and for the hull.</summary>
    public Outline? Boundary { get; }

    public Outline? Obstacles { get; }

    /// <summary>Null unless the site is in degrees.</summary>
    public Projection? Projection { get; }

    public Rect BoundaryBox => Rect.Around(Shape.CornersOf(boundaryShapes));

    public Rect ObstacleBox => Rect.Around(Shape.CornersOf(obstacleShapes));

    public string? System => Boundary?.System ?? Obstacles?.System;

    public IEnumerable<Remark> Remarks => [.. Boundary?.Remarks ?? [], .. Obstacles?.Remarks ?? []];

    public Terrain TerrainIn(Field field) => terrains.GetOrAdd(
        (field.Origin, field.Bounds), _ => new Terrain(field.Bounds, Within(field, boundaryShapes), Within(field, obstacleShapes)));

    private static Shape[] Within(Field field, Shape[] shapes) => Array.ConvertAll(shapes, shape => shape.Moved(field.ToLocal));

    /// <summary>The library cannot offset an edge that is hardly longer than zero.</summary>
    private static Point ToNanometres(Point corner) => new(Math.Round(corner.X, 9), Math.Round(corner.Y, 9));

    private static void RefuseSensorsInMetres(Scenario scenario, Outline boundary)
    {
        var key = FileKeys.OfSensors.Coordinates;
        if (scenario.Get(key) != "metres")
        {
            throw new InputException(
                $"{boundary.Name} is in degrees, and {scenario.Get(Keys.DeploymentFile)} is in metres, so the two cannot be laid over each other. "
                + "Give both in the same coordinates."
                + Advice.Line("if the sensors are in metres east and north of the south-west corner of the boundary's box", (key, "metres")));
        }
    }

    /// <param name="other">The name of what decides the coordinates.</param>
    private Shape[] InMetres(Scenario scenario, Outline? outline, string other)
    {
        if (outline is null)
        {
            return [];
        }

        var key = outline.Keys.Coordinates;
        var isOwnMetres = !outline.IsInDegrees && scenario.Get(key) == "metres";
        if (outline.IsInDegrees != Projection is not null && !isOwnMetres)
        {
            var (own, others) = outline.IsInDegrees ? ("degrees", "metres") : ("metres", "degrees");
            var purpose = outline.IsInDegrees ? "if it is in metres" : $"if it is in metres east and north of the south-west corner of {other}";
            throw new InputException(
                $"{outline.Name} is in {own}, and {other} is in {others}, so the two cannot be laid over each other. "
                + $"Give both in the same coordinates.{Advice.Line(purpose, (key, "metres"))}");
        }

        Func<Point, Point> toMetres = outline.IsInDegrees ? Projection!.Apply : ToNanometres;
        var shapes = Polygons.Joined(outline.Shapes.Select(shape => shape.Moved(toMetres)));
        return shapes.Length > 0 ? shapes : throw new InputException($"{outline.Name} is less than a millimetre wide. Check its coordinates.");
    }
}

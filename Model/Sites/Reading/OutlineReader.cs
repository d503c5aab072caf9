namespace WsnActors.Model;

/// <summary>A boundary or obstacles, in the user's own coordinates.</summary>
/// <param name="Name">Of the file, or else of the key.</param>
/// <param name="Remarks">How it was read.</param>
internal sealed record Outline(OutlineKeys Keys, string Name, Shape[] Shapes, bool IsInDegrees, IReadOnlyList<Remark> Remarks)
{
    /// <summary>The name of its coordinate system, if it gives one.</summary>
    public string? System { get; init; }

    /// <summary>Ways to keep only some of its polygons, to end a message. Empty where it has no choice.</summary>
    public string PickingAdvice { get; init; } = "";

    public Point[] Corners { get; } = Shape.CornersOf(Shapes);
}

/// <summary>Reads a boundary or obstacles, or says where and why it cannot. docs/sites.md has the rules.</summary>
internal sealed class OutlineReader(OutlineSource source, Drawing drawing)
{
    /// <summary>A plan of a building, taken as degrees, is at least this large.</summary>
    private const double DoubtfulSideMetres = 100_000;
    private const int NamesAdvised = 3;

    private readonly OutlineKeys keys = source.Keys;

    private string AsMetres => Advice.Line("if it is in metres", (keys.Coordinates, "metres"));

    public static Outline Read(OutlineSource source, byte[][] contents) => new OutlineReader(source, OutlineFormats.Read(source, contents)).Read();

    private static List<string> NamesOf(List<DrawnShape> shapes) => [.. shapes.SelectMany(shape => shape.Names.Take(1)).Distinct()];

    private Outline Read()
    {
        var picked = Picked();
        if (picked.Sum(shape => shape.Rings.Sum(ring => (long)ring.Length)) > Limits.Corners)
        {
            throw source.Problem($"has more than the limit of {Limits.Corners:N0} corners. Simplify the polygons, or keep only those of the site.");
        }

        Shape[] shapes = [.. picked.Select(shape => ShapeCheck.Checked(source, shape))];
        var corners = Shape.CornersOf(shapes);
        var isInDegrees = AreDegrees(corners);
        if (isInDegrees)
        {
            CheckDegrees(picked, corners);
        }

        if (source.Scenario.Get(keys.Outline).Path is not null)
        {
            source.Notes.Insert(0, Statement(shapes, isInDegrees));
        }

        Remark[] remarks = [.. source.Notes.Select(Remark.Note), .. source.Warnings.Select(Remark.Warning)];
        return new Outline(keys, source.Path, shapes, isInDegrees, remarks) { System = drawing.System, PickingAdvice = PickingAdvice(picked) };
    }

    private List<DrawnShape> Picked()
    {
        if (drawing.Shapes.Count == 0)
        {
            var lines = drawing.OtherShapes > 0 ? " Its points and lines enclose nothing: draw the outline as a polygon." : "";
            throw source.Problem($"was read as {drawing.Format}, and holds no polygon, which {keys.Outline.Name} needs.{lines}");
        }

        if (source.Scenario.Get(keys.Name) is not { } wanted)
        {
            return drawing.Shapes;
        }

        var picked = drawing.Shapes.FindAll(shape => shape.Names.Contains(wanted, StringComparer.OrdinalIgnoreCase));
        if (picked.Count > 0)
        {
            return picked;
        }

        var names = NamesOf(drawing.Shapes);
        var present = names.Count == 0 ? "Its polygons have no names, so leave the key out." : $"It has {Wording.List(names.Select(Wording.Quote))}.";
        throw source.Problem($"has no polygon named {Wording.Quote(wanted)}, which {keys.Name.Name} asks for. {present}");
    }

    private bool AreDegrees(Point[] corners)
    {
        var setting = source.Scenario.Get(keys.Coordinates);
        if (setting != "auto")
        {
            return setting == "degrees";
        }

        if (drawing.Kind != CoordinateKind.Unstated || !Degrees.AreSuspected(corners))
        {
            return drawing.Kind == CoordinateKind.Degrees;
        }

        source.Note($"its corners lie so close together that they were taken as longitude and latitude.{AsMetres}");
        return true;
    }

    private void CheckDegrees(List<DrawnShape> shapes, Point[] corners)
    {
        foreach (var shape in shapes)
        {
            if (shape.Rings.SelectMany(ring => ring).Where(corner => !Degrees.IsValid(corner)).ToList() is [var bad, ..])
            {
                throw source.Problem(
                    shape.Place, $"longitude {bad.X} and latitude {bad.Y} are no place on Earth. The longitude must come first.{AsMetres}");
            }
        }

        var projection = Degrees.ProjectionOf(corners);
        var size = $"{projection.Size.X / 1000:#,0} × {projection.Size.Y / 1000:#,0} km";
        var isAssumed = drawing.AssumesDegrees && source.Scenario.Get(keys.Coordinates) == "auto";
        if (isAssumed && Math.Max(projection.Size.X, projection.Size.Y) > DoubtfulSideMetres)
        {
            throw source.Problem(
                $"names no coordinate system, so by the rule for {drawing.Format} it is in degrees. It would then span {size}.{AsMetres}"
                + Advice.Line("if it is in degrees", (keys.Coordinates, "degrees")));
        }

        if (projection.Distortion >= Projection.TellingDistortion)
        {
            source.Warn(
                $"it spans {size}, which is too much for a flat map. Distances from east to west are wrong by up to {projection.Distortion:0.0%}."
                + PickingAdvice(shapes));
        }
    }

    private string PickingAdvice(List<DrawnShape> shapes) => NamesOf(shapes) is { Count: > 1 } names
        ? string.Concat(names.Take(NamesAdvised).Select(name => Advice.Line($"to keep only {Wording.Quote(name)}", (keys.Name, name))))
        : "";

    private string Statement(Shape[] shapes, bool isInDegrees)
    {
        var holes = shapes.Sum(shape => shape.Corners.Length - 1);
        var withHoles = holes == 0 ? "" : $", {Wording.Count(holes, "hole")}";
        var left = drawing.Shapes.Count - shapes.Length + drawing.OtherShapes;
        var leftOut = left == 0 ? "" : $" Left out: {Wording.Count(left, "other shape")}.";
        return $"{source.Path} was read as {drawing.Format} in {(isInDegrees ? "degrees" : "metres")}, with {Wording.Count(shapes.Length, "polygon")}"
            + $"{withHoles} and {Wording.Count(Shape.CornersOf(shapes).Length, "corner")}.{leftOut}";
    }
}

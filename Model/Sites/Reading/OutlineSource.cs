namespace WsnActors.Model;

/// <summary>A polygon as its file has it.</summary>
/// <param name="Place">Where it stands in the file, such as "line 3".</param>
/// <param name="Names">Its own first, and then whatever else a user may pick it by.</param>
/// <param name="Rings">The outer ring first. A ring may repeat its first corner.</param>
internal sealed record DrawnShape(string Place, string[] Names, Point[][] Rings);

/// <summary>The polygons of a file, before any is checked.</summary>
/// <param name="Format">Completes "was read as".</param>
internal sealed record Drawing(string Format, List<DrawnShape> Shapes)
{
    /// <summary>What the file itself says.</summary>
    public CoordinateKind Kind { get; init; }

    /// <summary>The format has degrees as its default, and the file does not confirm that.</summary>
    public bool AssumesDegrees { get; init; }

    /// <summary>Its name, such as "EPSG:28992", if the file gives one.</summary>
    public string? System { get; init; }

    /// <summary>Points and lines, which enclose nothing.</summary>
    public int OtherShapes { get; init; }
}

/// <summary>A boundary or obstacles while they are being read. Where the scenario holds the corners, its key stands for the file.</summary>
internal sealed class OutlineSource(OutlineKeys keys, Scenario scenario)
    : InputFile(scenario.Get(keys.Outline).Path ?? scenario.Blame(keys.Outline) + keys.Outline.Name)
{
    public const string ConvertToGeoJson = "Save the polygons as GeoJSON, for example with QGIS.";

    public OutlineKeys Keys => keys;

    public Scenario Scenario => scenario;

    public CoordinateKind KindOf(string system) => CoordinateSystems.KindOf(this, system, keys.Coordinates, scenario) == CoordinateKind.Degrees
        ? CoordinateKind.Degrees
        : CoordinateKind.Lengths;
}

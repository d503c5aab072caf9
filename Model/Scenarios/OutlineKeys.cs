namespace WsnActors.Model;

/// <summary>The keys that give polygons, and say how they are read: one set for the boundary, and one for the obstacles.</summary>
internal sealed class OutlineKeys
{
    private const string Sources = "a GeoJSON, KML, WKT or shapefile's path, a polygon in WKT, a list of [x, y] corners, a list of such lists";

    private OutlineKeys(string noun, bool allowsHull, string help)
    {
        var name = $"field.{noun}";
        var allowed = allowsHull ? $"{Sources}, \"hull\", or \"none\"" : $"{Sources}, or \"none\"";
        Noun = noun;
        Outline = new(name, "", allowed, OutlineValue.NoneWord, help, value => OutlineValue.Read(value, allowsHull));
        Name = new(
            $"{name}_name",
            "",
            "a name",
            null,
            $"Of the file in {name}, keeps only the polygons with this name, folder or property.",
            value => value is long ? TomlValue.Format(value) : value as string)
        { WhenUnset = "all" };
        Coordinates = ScenarioKey.Choice(
            $"{name}_coordinates", ["auto", "metres", "degrees"], $"What the corners of {name} are. With degrees, the longitude comes first.");
    }

    public static OutlineKeys OfBoundary { get; } = new(
        "boundary", allowsHull: true, "The site, where it is no rectangle. Only points inside count. \"hull\" is the sensors' convex hull.");

    public static OutlineKeys OfObstacles { get; } = new(
        "obstacles", allowsHull: false, "Polygons that need no cover, hold no random sensor, and block sight.");

    public static IReadOnlyList<OutlineKeys> Both { get; } = [OfBoundary, OfObstacles];

    public string Noun { get; }

    public ScenarioKey<OutlineValue> Outline { get; }

    public ScenarioKey<string?> Name { get; }

    public ScenarioKey<string> Coordinates { get; }

    public IReadOnlyList<ScenarioKey> All => [Outline, Name, Coordinates];
}

using System.Text.Json;
using static WsnActors.Model.JsonFile;

namespace WsnActors.Model;

/// <summary>GeoJSON's points, with their properties as further columns.</summary>
internal sealed class GeoJson(DeploymentSource source, JsonFile file)
{
    private readonly NamedCells cells = new(source);
    private (string X, string Y) axes = ("geometry longitude", "geometry latitude");

    public static bool IsGeoJson(JsonElement root)
    {
        var first = root.ValueKind == JsonValueKind.Array ? root.EnumerateArray().FirstOrDefault() : root;
        return TypeOf(first) switch
        {
            "FeatureCollection" => Member(first, "features").ValueKind == JsonValueKind.Array,
            "Feature" => Member(first, "geometry").ValueKind != JsonValueKind.Undefined,
            "GeometryCollection" => Member(first, "geometries").ValueKind == JsonValueKind.Array,
            "Point" or "MultiPoint" or "Polygon" or "MultiPolygon" => Member(first, "coordinates").ValueKind == JsonValueKind.Array,
            _ => false,
        };
    }

    public RawTable Read(JsonElement root)
    {
        var system = SystemOf(root);
        var kind = CoordinateSystems.KindOf(source, system);
        if (kind == CoordinateKind.Unstated)
        {
            axes = ("geometry x", "geometry y");
        }

        List<JsonElement> features = root.ValueKind == JsonValueKind.Array ? Items(root) : TypeOf(root) == "FeatureCollection" ? Items(Member(root, "features")) : [root];
        foreach (var feature in features)
        {
            Add(feature, TypeOf(feature) == "Feature" ? Member(feature, "geometry") : feature);
        }

        if (features.Count > 0 && features.TrueForAll(IsArea) && !source.IsAsSecondRelease)
        {
            throw ForeignFormats.OfPolygons(source);
        }

        return cells.ToTable("GeoJSON") with { PositionKind = kind, AssumesDegrees = system == "", System = system == "" ? null : system };
    }

    /// <summary>Today's standard has degrees only, but GIS programs still write other systems, and name them.</summary>
    public static string SystemOf(JsonElement root) => CellOf(Member(Member(Member(root, "crs"), "properties"), "name"));

    public static string TypeOf(JsonElement value) => CellOf(Member(value, "type"));

    private static bool IsArea(JsonElement feature) =>
        TypeOf(TypeOf(feature) == "Feature" ? Member(feature, "geometry") : feature) is "Polygon" or "MultiPolygon";

    private void Add(JsonElement feature, JsonElement geometry)
    {
        var coordinates = Member(geometry, "coordinates");
        switch (TypeOf(geometry))
        {
            case "GeometryCollection":
                Items(Member(geometry, "geometries")).ForEach(part => Add(feature, part));
                break;
            case "MultiPoint":
                Items(coordinates).ForEach(point => AddRow(feature, Items(point)));
                break;
            default:
                // A line or an area has no one position, and is refused or skipped like any such row.
                AddRow(feature, TypeOf(geometry) == "Point" ? Items(coordinates) : []);
                break;
        }
    }

    private void AddRow(JsonElement feature, List<JsonElement> point)
    {
        List<(string, string)> values = [(axes.X, CellOf(point.ElementAtOrDefault(0))), (axes.Y, CellOf(point.ElementAtOrDefault(1)))];
        if (point.Count > 2)
        {
            values.Add(("geometry height", CellOf(point[2])));
        }

        if (CellOf(Member(feature, "id")) is { Length: > 0 } id)
        {
            values.Add(("id", id));
        }

        cells.Add(file.LineOf(feature), values.Concat(PropertiesOf(Member(feature, "properties"))));
    }
}

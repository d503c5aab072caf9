using System.Text.Json;
using static WsnActors.Model.JsonFile;

namespace WsnActors.Model;

/// <summary>GeoJSON's polygons. Each can be picked by its feature's id, or by any of its properties.</summary>
internal sealed class GeoJsonShapes(OutlineSource source, JsonFile file)
{
    private readonly List<DrawnShape> shapes = [];
    private int otherShapes;

    public static Drawing Read(OutlineSource source, string text) =>
        JsonFile.Read(source, text, expected: "GeoJSON with a Polygon", (file, root) => new GeoJsonShapes(source, file).Read(root));

    private static string[] NamesOf(JsonElement feature)
    {
        var properties = PropertiesOf(Member(feature, "properties")).OrderBy(each => !each.Name.Contains("name", StringComparison.OrdinalIgnoreCase));
        return [.. properties.Select(each => each.Cell).Append(CellOf(Member(feature, "id"))).Where(name => name != "")];
    }

    private Drawing Read(JsonElement root)
    {
        var system = GeoJson.SystemOf(root);
        var kind = source.KindOf(system);
        Add(root, names: []);
        return new Drawing("GeoJSON", shapes)
        {
            Kind = kind,
            AssumesDegrees = system == "",
            System = system == "" ? null : system,
            OtherShapes = otherShapes,
        };
    }

    private void Add(JsonElement value, string[] names)
    {
        Items(value).ForEach(item => Add(item, names));
        switch (GeoJson.TypeOf(value))
        {
            case "FeatureCollection":
                Add(Member(value, "features"), names);
                break;
            case "Feature":
                Add(Member(value, "geometry"), NamesOf(value));
                break;
            case "GeometryCollection":
                Add(Member(value, "geometries"), names);
                break;
            case "MultiPolygon":
                Items(Member(value, "coordinates")).ForEach(rings => AddPolygon(rings, names));
                break;
            case "Polygon":
                AddPolygon(Member(value, "coordinates"), names);
                break;
            case not "":
                otherShapes++;
                break;
        }
    }

    private void AddPolygon(JsonElement rings, string[] names)
    {
        if (Items(rings) is [_, ..] all)
        {
            shapes.Add(new DrawnShape($"line {file.LineOf(rings)}", names, [.. all.Select(RingOf)]));
        }
    }

    private Point[] RingOf(JsonElement ring) => [.. Items(ring).Select(CornerOf)];

    private Point CornerOf(JsonElement corner)
    {
        if (Items(corner) is [{ ValueKind: JsonValueKind.Number } x, { ValueKind: JsonValueKind.Number } y, ..])
        {
            return new Point(x.GetDouble(), y.GetDouble());
        }

        throw source.Problem(
            file.LineOf(corner),
            $"{Wording.Quote(corner.GetRawText())} is no corner. A Polygon's coordinates are a list of rings, and each ring is a list of [x, y].");
    }
}

using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NetTopologySuite.IO.Esri.Dbf;

namespace WsnActors.Model;

/// <summary>A shapefile's polygons. Each can be picked by any of its attributes.</summary>
internal static partial class ShapefileShapes
{
    public static Drawing Read(OutlineSource source, ShapefileParts parts)
    {
        var records = RecordsIn(source, parts.Shapes);
        var names = parts.Attributes.Length == 0 ? [] : NamesIn(source, parts.Attributes, records.Count);
        var shapes = new List<DrawnShape>();
        foreach (var (record, rings) in records.Index())
        {
            var own = names.ElementAtOrDefault(record) ?? [];
            shapes.AddRange(RingNesting.Of(rings).Select(polygon => new DrawnShape($"shape {record + 1}", own, polygon.Rings)));
        }

        var drawing = new Drawing("a shapefile", shapes) { OtherShapes = records.Count(rings => rings.Length == 0) };
        return WithSystem(source, drawing, Encoding.Latin1.GetString(parts.System));
    }

    private static List<Point[][]> RecordsIn(OutlineSource source, byte[] file)
    {
        try
        {
            return ShpRecords.Read(file);
        }
        catch (ArgumentOutOfRangeException)
        {
            throw Damaged(source, "A shape is longer than the file");
        }
    }

    private static List<string[]> NamesIn(OutlineSource source, byte[] attributes, int records)
    {
        try
        {
            using var table = new DbfReader(new MemoryStream(attributes));
            var names = new List<string[]>();
            while (names.Count < records && table.Read(out bool _))
            {
                var fields = table.Fields.OrderBy(field => !field.Name.Contains("name", StringComparison.OrdinalIgnoreCase));
                names.Add([.. fields.Select(field => Convert.ToString(field.Value, CultureInfo.InvariantCulture) ?? "").Where(name => name != "")]);
            }

            return names;
        }
        catch (Exception e)
        {
            // The library reports a damaged file by several kinds of exception.
            throw Damaged(source, $"Its .dbf file cannot be read: {Wording.Printable(e.Message).TrimEnd('.')}");
        }
    }

    private static Drawing WithSystem(OutlineSource source, Drawing drawing, string system)
    {
        if (SystemName().Match(system) is not { Success: true } named)
        {
            return drawing;
        }

        if (named.Groups["kind"].Value.StartsWith("GEO", StringComparison.OrdinalIgnoreCase))
        {
            return drawing with { Kind = CoordinateKind.Degrees };
        }

        var name = named.Groups["name"].Value;
        var isStated = source.Scenario.Get(source.Keys.Coordinates) == "metres";
        if (system.Contains("foot", StringComparison.OrdinalIgnoreCase) && !isStated)
        {
            throw source.Problem($"is in {Wording.Quote(name)}, which measures in feet. Export it as EPSG:4326, or in a system in metres.");
        }

        return drawing with { Kind = source.KindOf(WebMercator().IsMatch(name) ? CoordinateSystems.WebMercator : name) };
    }

    private static InputException Damaged(OutlineSource source, string how) =>
        source.Problem($"is a damaged shapefile. {how}. Export it again, or as GeoJSON.");

    [GeneratedRegex(@"\A[^A-Za-z]*(?<kind>GEOGCS|GEOGCRS|GEODCRS|PROJCS|PROJCRS)\[""(?<name>[^""]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex SystemName();

    [GeneratedRegex("(Web|Pseudo).Mercator", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercator();
}

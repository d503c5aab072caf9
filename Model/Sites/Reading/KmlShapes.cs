using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace WsnActors.Model;

/// <summary>KML's polygons. Each can be picked by the name of its placemark, or of a folder around that.</summary>
internal static partial class KmlShapes
{
    public static Drawing Read(OutlineSource source, string text)
    {
        if (XmlFile.IsWebPage(text))
        {
            throw source.Problem($"is a web page. {XmlFile.DownloadRaw}");
        }

        var root = XmlFile.Load(source, text.TrimStart());
        if (root.Name.LocalName != "kml")
        {
            throw source.Problem($"is XML with the root {Wording.Quote(root.Name.LocalName)}, and not KML. {OutlineSource.ConvertToGeoJson}");
        }

        return new Drawing("KML", [.. root.Descendants().Named("Polygon").Select(polygon => ShapeOf(source, polygon))])
        {
            Kind = CoordinateKind.Degrees,
            OtherShapes = root.Descendants().Count(element => element.Name.LocalName is "Point" or "LineString"),
        };
    }

    private static DrawnShape ShapeOf(OutlineSource source, XElement polygon)
    {
        var names = polygon.Ancestors().Select(around => around.Child("name")?.Value.Trim() ?? "").Where(name => name != "");
        var outer = RingsOf("outerBoundaryIs").FirstOrDefault() ?? [];
        return new DrawnShape($"line {polygon.Line()}", [.. names], [outer, .. RingsOf("innerBoundaryIs")]);

        IEnumerable<Point[]> RingsOf(string role) =>
            polygon.Elements().Named(role).Descendants().Named("coordinates").Select(ring => CornersOf(source, ring));
    }

    private static Point[] CornersOf(OutlineSource source, XElement ring)
    {
        var corners = SpacedComma().Replace(ring.Value, ",").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(corners, corner => Array.ConvertAll(corner.Split(','), NumberFormat.PlainValue) is [{ } x, { } y, ..]
            ? new Point(x, y)
            : throw source.Problem(ring.Line(), $"{Wording.Quote(corner)} is no corner. Write longitude,latitude, with spaces between corners."));
    }

    [GeneratedRegex(@"\s*,\s*", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedComma();
}

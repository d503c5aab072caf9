using System.Xml.Linq;

namespace WsnActors.Model;

/// <summary>KML's placemarks, folder by folder, with their extended data as further columns.</summary>
internal static class Kml
{
    private const string TopLevel = "(top level)";

    public static RawTable Read(DeploymentSource source, XElement root)
    {
        if (root.Descendants().Named("NetworkLink").FirstOrDefault() is { } link)
        {
            source.Note($"line {link.Line()}", "network links are not followed, so their placemarks are missing.");
        }

        var hasPoints = root.Descendants().Any(element => element.Name.LocalName is "Point" or "coord");
        if (!hasPoints && root.Descendants().Named("Polygon").Any())
        {
            throw ForeignFormats.OfPolygons(source);
        }

        var folders = root.Descendants().Named("Placemark").GroupBy(placemark => placemark.Parent!).GroupBy(folder => NameOf(folder.Key));
        return ListChoice.Pick(source, source.Keys.List, "folder", [.. folders.Select(same => ListOf(source, same.Key, [.. same.SelectMany(folder => folder)]))]);
    }

    private static string NameOf(XElement folder) => folder.Child("name")?.Value.Trim() is { Length: > 0 } name ? name : TopLevel;

    private static NamedList ListOf(DeploymentSource source, string name, List<XElement> placemarks) =>
        new(name, placemarks.Count, placemarks.Exists(placemark => PointsOf(placemark).Count > 0), () => TableOf(source, placemarks));

    private static RawTable TableOf(DeploymentSource source, List<XElement> placemarks)
    {
        var cells = new NamedCells(source);
        foreach (var placemark in placemarks)
        {
            var data = DataOf(placemark).ToList();

            // A line or an area has no one position, and is refused or skipped like any such row.
            foreach (var point in PointsOf(placemark).DefaultIfEmpty([]))
            {
                string[] parts = [.. point, "", "", ""];
                cells.Add(placemark.Line(), [("point longitude", parts[0]), ("point latitude", parts[1]), ("point height", parts[2]), .. data]);
            }
        }

        if (placemarks.Count(placemark => placemark.Descendants().Named("Track").Any()) is > 0 and var moving)
        {
            source.Note(PlacedRows.MovingNote($"it has {Wording.Count(moving, "track")}"));
        }

        return cells.ToTable("KML") with { PositionKind = CoordinateKind.Degrees };
    }

    private static List<string[]> PointsOf(XElement placemark)
    {
        var points = placemark.Descendants().Named("Point").Select(point => point.Child("coordinates")?.Value.Split(',', 4, StringSplitOptions.TrimEntries) ?? []);
        var trackStart = placemark.Descendants().Named("coord").Take(1).Select(first => first.Value.Split((char[]?)null, 4, StringSplitOptions.RemoveEmptyEntries));
        return [.. points, .. trackStart];
    }

    private static IEnumerable<(string, string)> DataOf(XElement placemark)
    {
        if (placemark.Child("name") is { } name)
        {
            yield return ("name", name.Value.Trim());
        }

        foreach (var data in placemark.Descendants().Where(element => element.Name.LocalName is "Data" or "SimpleData").Take(NamedCells.MostColumns))
        {
            yield return (data.Attribute("name")?.Value ?? "", (data.Child("value") ?? data).Value.Trim());
        }
    }
}

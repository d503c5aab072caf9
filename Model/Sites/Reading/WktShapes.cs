using System.Text.RegularExpressions;
using NetTopologySuite.IO;

namespace WsnActors.Model;

/// <summary>The polygons in well-known text, wherever they stand: alone, in a collection, or in the cells of a table.</summary>
internal static partial class WktShapes
{
    private const int DeepestBrackets = 3;

    public static Drawing Read(OutlineSource source, string text)
    {
        var shapes = new List<DrawnShape>();
        var line = 1;
        var counted = 0;
        foreach (var start in PolygonStart().Matches(text).Select(match => match.Index))
        {
            line += text.AsSpan(counted, start - counted).Count('\n');
            counted = start;
            var place = $"line {line}";
            var names = NamesBeside(text, start);
            shapes.AddRange(Parse(source, place, text[start..EndOf(text, start)]).Select(shape => new DrawnShape(place, names, shape.Corners)));
        }

        var system = Srid().Match(text) is { Success: true } srid ? $"EPSG:{srid.Groups[1].Value}" : null;
        return new Drawing("well-known text", shapes)
        {
            Kind = system is null ? CoordinateKind.Unstated : source.KindOf(system),
            System = system,
            OtherShapes = OtherStart().Count(text),
        };
    }

    /// <summary>After the bracket that closes the first, or where the brackets stop making sense.</summary>
    private static int EndOf(string text, int start)
    {
        var depth = 0;
        for (var at = text.IndexOf('(', start); at < text.Length; at++)
        {
            depth += text[at] switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth is 0 or > DeepestBrackets)
            {
                return at + 1;
            }
        }

        return text.Length;
    }

    /// <summary>In a table, the other cells of its row.</summary>
    private static string[] NamesBeside(string text, int start)
    {
        const int LongestRest = 1000;
        var before = text[Math.Max(0, start - LongestRest)..start].Split('\n')[^1];
        var end = EndOf(text, start);
        var after = text[end..Math.Min(text.Length, end + LongestRest)].Split('\n')[0];
        var cells = $"{before},{after}".Split([',', ';', '\t']).Select(cell => cell.Trim(' ', '"'));
        return WktPoint.IsAnyShape(before + after) ? [] : [.. cells.Where(cell => cell != "" && !cell.AsSpan().ContainsAny("()="))];
    }

    private static Shape[] Parse(OutlineSource source, string place, string wkt)
    {
        try
        {
            return Polygons.ShapesIn(new WKTReader { FixStructure = true }.Read(wkt));
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The library reports bad text by several kinds of exception.
            throw source.Problem(
                place, $"this polygon cannot be read: {Wording.Printable(e.Message).TrimEnd('.')}. Write it as POLYGON ((0 0, 40 0, 40 30, 0 0)).");
        }
    }

    [GeneratedRegex(@"\b(MULTI)?POLYGON\s*(ZM?|M)?\s*\(", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PolygonStart();

    [GeneratedRegex(@"(POINT|LINESTRING)\s*(ZM?|M)?\s*\(", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherStart();

    [GeneratedRegex(@"\bSRID=([0-9]{1,9});", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Srid();
}

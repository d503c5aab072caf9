using System.Text.RegularExpressions;

namespace WsnActors.Model;

/// <summary>The nodes of a TSPLIB instance.</summary>
internal static partial class Tsplib
{
    public static RawTable? TryRead(DeploymentSource source, string text)
    {
        if (!Section().IsMatch(text))
        {
            return null;
        }

        var lines = text.Split('\n', StringSplitOptions.TrimEntries);
        var start = Array.FindIndex(lines, line => line.TrimEnd(':', ' ') is "NODE_COORD_SECTION" or "DISPLAY_DATA_SECTION");
        if (start < 0)
        {
            throw source.Problem("is a TSPLIB instance that has distances but no coordinates. Use one with a NODE_COORD_SECTION.");
        }

        var rows = lines.Index().Skip(start + 1)
            .Where(line => line.Item != "")
            .TakeWhile(line => !char.IsLetter(line.Item[0]))
            .Select(line => new RawRow(line.Index + 1, line.Item.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
            .ToList();
        if (NumberFormat.WholeValue(ValueOf("DIMENSION")) is { } stated && stated != rows.Count)
        {
            throw source.Problem($"has {Wording.Count(rows.Count, "node")} where its DIMENSION says {stated:N0}. Fetch the whole file, or correct DIMENSION.");
        }

        if (ValueOf("EDGE_WEIGHT_TYPE") == "GEO")
        {
            source.Note("its GEO coordinates were read as degrees and minutes, so 38.24 is 38° 24′.");
            rows = rows.ConvertAll(row => row with { Cells = [row[0], DecimalDegrees(row[1]), DecimalDegrees(row[2])] });
            return new RawTable("TSPLIB", new RawRow(start + 1, ["node", "latitude", "longitude"]), rows);
        }

        return new RawTable("TSPLIB", new RawRow(start + 1, ["node", "x", "y", "z"]), rows);

        string ValueOf(string keyword) =>
            lines.Take(start).Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries)).FirstOrDefault(pair => pair[0] == keyword)?[^1] ?? "";
    }

    private static string DecimalDegrees(string cell)
    {
        if (NumberFormat.PlainValue(cell) is not { } value)
        {
            return cell;
        }

        var degrees = Math.Truncate(value);
        return NumberFormat.CellOf(degrees + ((value - degrees) * 100 / 60));
    }

    [GeneratedRegex(@"^[ \t]*(NODE_COORD|DISPLAY_DATA|EDGE_WEIGHT|EDGE_DATA)_SECTION", RegexOptions.Multiline)]
    private static partial Regex Section();
}

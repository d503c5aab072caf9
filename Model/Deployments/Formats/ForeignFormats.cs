using System.Text;
using System.Text.RegularExpressions;

namespace WsnActors.Model;

/// <summary>Formats that are not read, but are recognised so that the refusal can name them.</summary>
internal static class ForeignFormats
{
    public const string SaveAsCsv = "Save it as CSV, with columns x and y.";
    public const string ConvertWithGis = "Convert it to GeoJSON, with QGIS or with: ogr2ogr -f GeoJSON out.geojson FILE";
    public const string Unpack = "Unpack it, and name the file with the positions.";

    // ns-3 traces a position only when it is set, so the trace of nodes that stand still would be empty.
    private const string TraceWithNs3 =
        "In ns-3, call MobilityHelper::EnableAsciiAll, then SetPosition(GetPosition()) on each node's MobilityModel, and name the file that it writes.";

    private const string WriteTable = "Write the positions into a table with the header id,x,y.";
    private const int SampleCharacters = 1 << 16;

    private static readonly (string Start, string Name, string WayOut)[] Signatures =
    [
        ("\u001F\u008B", "a gzip archive", Unpack),
        ("BZh91AY", "a bzip2 archive", Unpack),
        ("\u00FD7zXZ", "an xz archive", Unpack),
        ("7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        ("Rar!\u001A", "a RAR archive", Unpack),
        ("\0\0\u0027\n", "a shapefile", $"If it holds the site's polygons, name it in field.boundary. If it holds points: {ConvertWithGis}"),
        ("SQLite format 3", "an SQLite database or GeoPackage", "Export the table of positions as CSV; for a results.db: wsn export DIR sensors"),
        ("MATLAB 5.0", "a MATLAB file", "Write the positions as CSV, with writematrix."),
        ("MATLAB 7.3", "a MATLAB file", "Write the positions as CSV, with writematrix."),
        ("\u0093NUMPY", "a NumPy array", "Write it as text, with numpy.savetxt."),
        ("\u0089HDF", "an HDF5 file", SaveAsCsv),
        ("PAR1\u0015", "a Parquet file", SaveAsCsv),
        ("\u0080\u0004\u0095", "a Python pickle", SaveAsCsv),
        ("\u0080\u0005\u0095", "a Python pickle", SaveAsCsv),
        ("%PDF-", "a PDF document", WriteTable),
        ("\u0089PNG", "a PNG image", WriteTable),
        ("\u00FF\u00D8\u00FF", "a JPEG image", WriteTable),
    ];

    private static readonly (string Word, string Pattern, string Name, string WayOut)[] Texts =
    [
        ("submodules:", @"^\s*submodules:", "an OMNeT++ NED file", WriteTable),
        ("[General]", @"^\[General\]", "an OMNeT++ configuration", WriteTable),
        ("SECTION", @"^\s*0\nSECTION\n", "a DXF drawing", "Convert its points to CSV, with: ogr2ogr -f CSV -lco GEOMETRY=AS_XY out.csv FILE"),
        ("POINT", @"\A\s*MULTIPOINT\s*Z?\s*\([^\n""]*\d\)?,\s*\(?-?\d", "a multipoint in well-known text (WKT)", WriteTable),
        ("POLYGON", @"\A\s*(SRID=\d+;)?(MULTI)?POLYGON", "a polygon in well-known text (WKT)", "If it is the site, name it in field.boundary."),
        ("graph", @"\A\s*(strict\s+)?(di)?graph\b[^\n,;]*\s*[{\[]", "a Graphviz or GML graph", WriteTable),
        ("x:", @"^\s*(- )?x: *-?\d.*\n\s*y: ", "YAML", Yaml.WayOut),
        ("[", @"^\[(deployment|field|radio|sweep)\]", "a scenario", "Pass it without --deployment."),
    ];

    public static InputException Refusal(DeploymentSource source, string name, string wayOut) => source.Problem($"is {name}, which wsn does not read as a deployment. {wayOut}");

    public static InputException OfPolygons(DeploymentSource source) => source.Problem(
        $"holds polygons, and no {source.Noun}s. Give it as the site, and leave {source.Keys.File.Name} out or name a file of points there."
        + Advice.Line("if it is the site's boundary", (OutlineKeys.OfBoundary.Outline, source.Path))
        + Advice.Line("if it holds obstacles", (OutlineKeys.OfObstacles.Outline, source.Path)));

    public static void RefuseBinary(DeploymentSource source, byte[] content)
    {
        var head = Encoding.Latin1.GetString(content, 0, Math.Min(content.Length, 16));
        foreach (var (start, name, wayOut) in Signatures)
        {
            if (head.StartsWith(start, StringComparison.Ordinal))
            {
                throw Refusal(source, name, wayOut);
            }
        }
    }

    public static void RefuseText(DeploymentSource source, string text)
    {
        var sample = text[..Math.Min(text.Length, SampleCharacters)];
        foreach (var (word, pattern, name, wayOut) in Texts)
        {
            // The word spares an ordinary table the building of seven expressions.
            if (sample.Contains(word, StringComparison.Ordinal) && Regex.IsMatch(sample, pattern, RegexOptions.Multiline | RegexOptions.NonBacktracking))
            {
                throw Refusal(source, name, wayOut);
            }
        }

        if (!source.IsAsSecondRelease && Yaml.IsYaml(sample))
        {
            throw Refusal(source, "YAML", Yaml.WayOut);
        }
    }

    public static InputException OfXml(DeploymentSource source, string rootName) => rootName switch
    {
        "gpx" => Refusal(source, "a GPX file", $"{ConvertWithGis} waypoints"),
        "osm" => Refusal(source, "OpenStreetMap XML", $"{ConvertWithGis} points"),
        "FeatureCollection" => Refusal(source, "a GML file", ConvertWithGis),
        "anim" => Refusal(source, "a NetAnim trace", TraceWithNs3),
        "graphml" or "gexf" => Refusal(source, $"a graph in {rootName.ToUpperInvariant()}", WriteTable),
        "Workbook" or "document" => Refusal(source, "a spreadsheet in XML", SaveAsCsv),
        "svg" => Refusal(source, "an SVG drawing", WriteTable),
        _ => Refusal(source, $"XML with the root {Wording.Quote(rootName)}, not a Cooja simulation or KML", WriteTable),
    };
}

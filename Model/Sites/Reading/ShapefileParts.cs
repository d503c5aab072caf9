using System.IO.Compression;

namespace WsnActors.Model;

/// <summary>The files that make one shapefile. A part that is missing is empty.</summary>
/// <param name="Shapes">The .shp file.</param>
/// <param name="System">The .prj file, which names the coordinate system.</param>
/// <param name="Attributes">The .dbf file.</param>
internal sealed record ShapefileParts(byte[] Shapes, byte[] System, byte[] Attributes)
{
    private const string Ending = ".shp";

    public static bool AreShapes(byte[] content) => content is [0, 0, 0x27, 0x0A, ..];

    /// <summary>The paths of the .prj and the .dbf file; none unless this is a .shp file.</summary>
    public static string[] Beside(string path)
    {
        if (!path.EndsWith(Ending, StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        var stem = path[..^Ending.Length];
        return path.EndsWith(Ending, StringComparison.Ordinal) ? [$"{stem}.prj", $"{stem}.dbf"] : [$"{stem}.PRJ", $"{stem}.DBF"];
    }

    /// <returns>Null if the archive holds no shapefile.</returns>
    public static ShapefileParts? In(OutlineSource source, ZipArchive zip)
    {
        // macOS adds a hidden file of the same name to each.
        var found = zip.Entries.Where(entry => Beside(entry.FullName).Length > 0 && !entry.Name.StartsWith("._", StringComparison.Ordinal)).ToList();
        if (found.Count > 1)
        {
            var names = Wording.List(found.Select(entry => Wording.Quote(entry.FullName)));
            throw source.Problem($"holds several shapefiles: {names}. Unpack it, and name one .shp file.");
        }

        if (found is not [var shapes])
        {
            return null;
        }

        var others = Array.ConvertAll(Beside(shapes.FullName), name => zip.GetEntry(name) is { } entry ? Archive.BytesOf(entry) : []);
        return new ShapefileParts(Archive.BytesOf(shapes), others[0], others[1]);
    }
}

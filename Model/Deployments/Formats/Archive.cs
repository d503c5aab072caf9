using System.IO.Compression;

namespace WsnActors.Model;

/// <summary>A zip file: a workbook or a KMZ. Nothing is unpacked to the disk, and nothing at all if it would pass the limit.</summary>
internal static class Archive
{
    private const string SaveAsXlsx = "In Excel, choose Save As and the type \"Excel Workbook (*.xlsx)\", or CSV.";

    public static bool IsArchive(byte[] content) => content is [0x50, 0x4B, 3, 4, ..];

    public static RawTable Read(DeploymentSource source, byte[] content) => Read(source, content, ForeignFormats.SaveAsCsv, zip =>
    {
        if (Find(zip, "workbook.xml") is { } workbook)
        {
            RefuseStrict(source, workbook);
            return Workbook.Read(source, content);
        }

        return Find(zip, ".kml") is { } kml ? XmlFile.Read(source, TextOf(source, kml)) : throw Refusal(source, zip);
    });

    /// <param name="wayOut">Ends the message if it cannot be unpacked.</param>
    public static T Read<T>(InputFile source, byte[] content, string wayOut, Func<ZipArchive, T> readEntries)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(content), ZipArchiveMode.Read);

            // An entry's stream ends at the length that it declares, so a false one gains nothing.
            var limit = Math.Clamp((long)content.Length * Limits.UnpackingRatio, Limits.UnpackedBytesOfAnyArchive, Limits.UnpackedBytes);
            if (zip.Entries.Sum(entry => (double)(ulong)entry.Length) > limit)
            {
                throw source.Problem($"unpacks to more than the limit of {limit >> 20} MB for an archive of its size. {wayOut}");
            }

            return readEntries(zip);
        }
        catch (Exception e) when (e is InvalidDataException or IOException or NotSupportedException)
        {
            throw source.Problem($"is a damaged workbook or zip archive: {Wording.Printable(e.Message)} {wayOut}");
        }
    }

    public static ZipArchiveEntry? Find(ZipArchive zip, string ending) =>
        zip.Entries.FirstOrDefault(entry => entry.FullName.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>ExcelDataReader finds no sheets in this variant, whose namespaces differ.</summary>
    private static void RefuseStrict(DeploymentSource source, ZipArchiveEntry workbook)
    {
        if (BytesOf(workbook).AsSpan().IndexOf("http://purl.oclc.org/ooxml/spreadsheetml/main"u8) >= 0)
        {
            throw ForeignFormats.Refusal(source, "a Strict Open XML workbook", SaveAsXlsx);
        }
    }

    public static string TextOf(InputFile source, ZipArchiveEntry entry) => TextFile.Decode(source.Path, BytesOf(entry)).Text;

    public static byte[] BytesOf(ZipArchiveEntry entry)
    {
        var bytes = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static InputException Refusal(DeploymentSource source, ZipArchive zip)
    {
        var (name, wayOut) =
            Find(zip, "content.xml") is not null ? ("an OpenDocument file", "Save it as xlsx or CSV.")
            : Find(zip, "workbook.bin") is not null ? ("a binary workbook (xlsb)", SaveAsXlsx)
            : Find(zip, ".iwa") is not null ? ("an Apple Numbers file", "Export it as xlsx or CSV.")
            : Find(zip, "word/document.xml") is not null ? ("a Word document", ForeignFormats.SaveAsCsv)
            : Find(zip, ".shp") is not null ? ("a zipped shapefile", $"Unpack it, and take the .shp file. {ForeignFormats.ConvertWithGis}")
            : ("a zip archive", ForeignFormats.Unpack);
        return ForeignFormats.Refusal(source, name, wayOut);
    }
}

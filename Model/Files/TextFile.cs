using System.Text;
using System.Text.Unicode;

namespace WsnActors.Model;

/// <summary>Reads users' files, in the encodings that editors and spreadsheets save.</summary>
internal static class TextFile
{
    public static byte[] ReadBytes(string path, int mostBytes)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder; name a file.");
        }

        try
        {
            // Read as a stream, since a pipe has no length to check beforehand.
            using var file = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                bytes.Write(buffer, 0, count);
                if ((file.CanSeek && file.Length > mostBytes) || bytes.Length > mostBytes)
                {
                    throw new InputException($"{path} is larger than the limit of {mostBytes >> 20} MB. Check that it is the right file, or remove what is not needed.");
                }
            }

            return bytes.ToArray();
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file {Wording.Printable(path)}. Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {path}: {e.Message}");
        }
    }

    public static Encoding? FindEncoding(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The text with \n line ends. A file that is no Unicode is read as Windows-1252, and said to be guessed.</summary>
    public static (string Text, bool Guessed) Decode(string path, byte[] bytes, Encoding? stated = null)
    {
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..])
        {
            throw new InputException($"{path} is a workbook or an archive, not text. Name a text file.");
        }

        var known = stated ?? UnicodeWithoutMark(bytes);
        using var reader = new StreamReader(new MemoryStream(bytes), known ?? FindEncoding("windows-1252")!, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        return text.Contains('\0')
            ? throw new InputException($"{path} is not a text file. Save it as text in UTF-8.")
            : (text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n'), known is null && reader.CurrentEncoding.CodePage == 1252);
    }

    private static Encoding? UnicodeWithoutMark(byte[] bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
    };
}

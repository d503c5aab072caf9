using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Blocks that wait: in memory while they are few, and beyond that in a temporary file. So a long life takes no more memory than a short one.</summary>
internal sealed class Spool(long mostBytesInMemory = 200 << 20) : IDisposable
{
    private FileStream? file;
    private long bytesInMemory;

    public Entry Add(byte[] block)
    {
        if (bytesInMemory + block.Length <= mostBytesInMemory)
        {
            bytesInMemory += block.Length;
            return new Entry(block, 0, block.Length);
        }

        try
        {
            file ??= OpenFile();
            var offset = file.Seek(0, SeekOrigin.End);
            file.Write(block);
            return new Entry(null, offset, block.Length);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new SimulationException(
                $"A large field's tiles need room in the temporary folder {Path.GetTempPath()}: {e.Message.TrimEnd('.')}. "
                + "Free some space, or name another folder in the environment variable TMPDIR.");
        }
    }

    /// <summary>Once for each entry.</summary>
    public byte[] Take(Entry entry)
    {
        if (entry.InMemory is { } kept)
        {
            bytesInMemory -= kept.Length;
            return kept;
        }

        var block = new byte[entry.Length];
        file!.Position = entry.Offset;
        file.ReadExactly(block);
        return block;
    }

    public void Dispose() => file?.Dispose();

    private static FileStream OpenFile()
    {
        var path = Path.GetTempFileName();
        var opened = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);

        // An open file needs no name, and without one it goes with the process, however that ends.
        File.Delete(path);
        return opened;
    }

    internal sealed record Entry(byte[]? InMemory, long Offset, int Length);
}

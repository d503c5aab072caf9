using System.IO.Hashing;
using WsnActors.Actors;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>
/// The tiles that a long run has finished, in a file beside its results until those are whole. Each record has a checksum,
/// so a process that is killed loses only the record that it was writing.
/// </summary>
internal sealed class KeptTilesFile : IKeptTiles, IDisposable
{
    private const int HeaderBytes = sizeof(int) + (2 * sizeof(ulong));

    private readonly string path;
    private readonly Dictionary<ulong, List<(long Offset, int Length)>> recordsByPass = [];
    private FileStream? file;
    private bool isDiskFull;

    /// <param name="identity">Of all that the run's result depends on.</param>
    public KeptTilesFile(string folder, string identity)
    {
        path = PathIn(folder, identity);
        if (File.Exists(path))
        {
            file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
            file.SetLength(ReadWholeRecords(file));
        }
    }

    public bool HasAny => recordsByPass.Count > 0;

    public static string PathIn(string folder, string identity) => Path.Combine(folder, $"unfinished-{identity}.tiles");

    public void Add(string pass, byte[] block)
    {
        if (isDiskFull)
        {
            return;
        }

        try
        {
            file ??= new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
            var offset = file.Seek(0, SeekOrigin.End);
            var key = KeyOf(pass);
            file.Write([.. BitConverter.GetBytes(block.Length), .. BitConverter.GetBytes(key), .. BitConverter.GetBytes(Checksum(key, block))]);
            file.Write(block);
            Note(key, offset + HeaderBytes, block.Length);
        }
        catch (IOException e)
        {
            // The run itself needs none of this, and its results will need the room.
            isDiskFull = true;
            Delete();
            Log.Warning($"The run goes on, but could not be continued if it were stopped. Its finished tiles cannot be kept: {Wording.Printable(e.Message)}");
        }
    }

    public byte[]? Read(string pass, int number)
    {
        if (!recordsByPass.TryGetValue(KeyOf(pass), out var records) || number >= records.Count)
        {
            return null;
        }

        var block = new byte[records[number].Length];
        file!.Position = records[number].Offset;
        file.ReadExactly(block);
        return block;
    }

    public void Delete()
    {
        Dispose();
        recordsByPass.Clear();
        File.Delete(path);
    }

    public void Dispose() => file?.Dispose();

    private static ulong KeyOf(string pass) => XxHash3.HashToUInt64(System.Text.Encoding.UTF8.GetBytes(pass));

    private static ulong Checksum(ulong key, byte[] block) => XxHash3.HashToUInt64(block, seed: (long)key);

    /// <returns>Where the last of them ends.</returns>
    private long ReadWholeRecords(FileStream stream)
    {
        using var reader = new BinaryReader(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        var end = 0L;
        while (stream.Length - end >= HeaderBytes)
        {
            var length = reader.ReadInt32();
            var key = reader.ReadUInt64();
            var checksum = reader.ReadUInt64();
            if (length < 0 || length > stream.Length - stream.Position || Checksum(key, reader.ReadBytes(length)) != checksum)
            {
                break;
            }

            Note(key, end + HeaderBytes, length);
            end = stream.Position;
        }

        return end;
    }

    private void Note(ulong key, long offset, int length)
    {
        recordsByPass.TryAdd(key, []);
        recordsByPass[key].Add((offset, length));
    }
}

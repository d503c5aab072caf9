using System.Buffers.Binary;

namespace WsnActors.Model;

/// <summary>
/// Cuts a .shp file into the rings of its shapes. NetTopologySuite's reader calls itself for each record that it skips,
/// so a damaged file overflows the stack, which no program can catch.
/// </summary>
internal static class ShpRecords
{
    private const int FileHeaderBytes = 100;
    private const int RecordHeaderBytes = 8;

    /// <summary>After the type and the bounding box.</summary>
    private const int CountsAt = 36;
    private const int CornerBytes = 16;

    /// <returns>For each record its rings; none if it is no polygon.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A length or a count leads out of the file.</exception>
    public static List<Point[][]> Read(ReadOnlySpan<byte> file)
    {
        var records = new List<Point[][]>();
        var rest = file[FileHeaderBytes..];
        while (rest.Length >= RecordHeaderBytes)
        {
            var words = BinaryPrimitives.ReadInt32BigEndian(rest[4..]);
            var content = rest.Slice(RecordHeaderBytes, Bytes(words, each: 2));
            var isPolygon = IntegerAt(content, 0) is 5 or 15 or 25;
            records.Add(isPolygon ? RingsIn(content[CountsAt..]) : []);
            rest = rest[(RecordHeaderBytes + content.Length)..];
        }

        return records;
    }

    private static Point[][] RingsIn(ReadOnlySpan<byte> counted)
    {
        var starts = counted.Slice(8, Bytes(IntegerAt(counted, 0), each: 4));
        var numbers = counted.Slice(8 + starts.Length, Bytes(IntegerAt(counted, 4), CornerBytes));
        var corners = new Point[numbers.Length / CornerBytes];
        for (var corner = 0; corner < corners.Length; corner++)
        {
            var pair = numbers[(corner * CornerBytes)..];
            corners[corner] = new Point(BinaryPrimitives.ReadDoubleLittleEndian(pair), BinaryPrimitives.ReadDoubleLittleEndian(pair[8..]));
        }

        var rings = new Point[starts.Length / 4][];
        for (var ring = 0; ring < rings.Length; ring++)
        {
            var start = IntegerAt(starts, 4 * ring);
            var end = ring + 1 < rings.Length ? IntegerAt(starts, 4 * (ring + 1)) : corners.Length;
            rings[ring] = corners.AsSpan(start, end - start).ToArray();
        }

        return Array.FindAll(rings, ring => ring.Length > 0);
    }

    private static int IntegerAt(ReadOnlySpan<byte> bytes, int place) => BinaryPrimitives.ReadInt32LittleEndian(bytes[place..]);

    private static int Bytes(int count, int each) => (int)Math.Clamp((long)count * each, -1, int.MaxValue);
}

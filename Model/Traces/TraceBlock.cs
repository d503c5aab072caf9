using System.Diagnostics.CodeAnalysis;

namespace WsnActors.Model;

/// <summary>The events of one round among sensors that keep one clock, packed for the wire and the spool. A cause is a place in the block.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its stream is memory, with nothing to release.")]
internal sealed class TraceBlock
{
    private readonly BinaryWriter writer = new(new MemoryStream());

    public int Count { get; private set; }

    private MemoryStream Bytes => (MemoryStream)writer.BaseStream;

    public static TraceBlock Of(IEnumerable<TraceEvent> events)
    {
        var block = new TraceBlock();
        foreach (var e in events)
        {
            block.Add(e);
        }

        return block;
    }

    public static IEnumerable<TraceEvent> Unpack(byte[] block) => Unpack(block, block.Length);

    public void Add(in TraceEvent e)
    {
        // Optional numbers are stored plus one, leaving 0 for none.
        foreach (var number in (ReadOnlySpan<long>)[(long)e.Kind, e.Sensor, e.Cause + 1 ?? 0, e.Peer + 1 ?? 0, e.Origin + 1 ?? 0, e.Hops, e.Bits, e.Time, (long)e.Phase])
        {
            writer.Write7BitEncodedInt64(number);
        }

        writer.Write(e.EnergyJ);
        writer.Write(e.BatteryJ ?? double.NaN);
        writer.Write(e.PacketType ?? "");
        writer.Write(e.Detail ?? "");
        Count++;
    }

    public byte[] ToArray() => Bytes.ToArray();

    public IEnumerable<TraceEvent> Unpack() => Unpack(Bytes.GetBuffer(), (int)Bytes.Length);

    private static IEnumerable<TraceEvent> Unpack(byte[] block, int length)
    {
        using var reader = new BinaryReader(new MemoryStream(block));
        while (reader.BaseStream.Position < length)
        {
            yield return new TraceEvent(
                Kind: (EventKind)Number(), Sensor: (int)Number(), Cause: Optional(), Peer: (int?)Optional(), Origin: (int?)Optional(),
                Hops: (int)Number(), Bits: (int)Number(), Time: Number(), Phase: (Phase)Number(),
                EnergyJ: reader.ReadDouble(), BatteryJ: reader.ReadDouble() is var battery && double.IsNaN(battery) ? null : battery,
                PacketType: Text(), Detail: Text());
        }

        long Number() => reader.Read7BitEncodedInt64();
        long? Optional() => Number() is > 0 and var number ? number - 1 : null;
        string? Text() => reader.ReadString() is { Length: > 0 } text ? text : null;
    }
}

using System.Numerics;
using System.Runtime.InteropServices;
using MessagePack;

namespace WsnActors.Model;

[MessagePackObject(AllowPrivate = true)]
internal readonly record struct DelayCount([property: Key(0)] string Type, [property: Key(1)] int Bin, [property: Key(2)] long Packets);

/// <summary>Counts packets by type and delay. Each doubling of the delay is cut into eight equal bins.</summary>
internal sealed class DelayHistogram
{
    private const int BitsOfStep = 3;

    private readonly Dictionary<(string Type, int Bin), long> counts = [];

    /// <param name="nanoseconds">At least 8.</param>
    public static int BinOf(long nanoseconds)
    {
        var shift = BitOperations.Log2((ulong)nanoseconds) - BitsOfStep;
        return (shift << BitsOfStep) + (int)(nanoseconds >> shift);
    }

    /// <summary>The shortest delay in the bin.</summary>
    public static double SecondsAt(int bin)
    {
        var shift = (bin >> BitsOfStep) - 1;
        return ((long)(bin - (shift << BitsOfStep)) << shift) / 1e9;
    }

    public void Add(DelayCount count) => CollectionsMarshal.GetValueRefOrAddDefault(counts, (count.Type, count.Bin), out _) += count.Packets;

    public void Add(DelayCount[] more)
    {
        foreach (var count in more)
        {
            Add(count);
        }
    }

    /// <summary>Empties it.</summary>
    public DelayCount[] Take()
    {
        DelayCount[] taken = counts.Count == 0 ? [] : [.. counts.Select(pair => new DelayCount(pair.Key.Type, pair.Key.Bin, pair.Value))];
        counts.Clear();
        return taken;
    }
}

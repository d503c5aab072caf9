using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>Counts what each of a tile's radios does in a round, by type of packet.</summary>
internal sealed class RadioMeter(int sensors, RadioSwitches switches)
{
    // Sorted, since the order in which a tile meets the types depends on the tiling.
    private readonly SortedList<string, LocalArray<RadioCounts>> byType = new(StringComparer.Ordinal);
    private readonly LocalArray<long> failedAt = new(sensors);

    /// <summary>The counts for this packet's type.</summary>
    public LocalArray<RadioCounts> Of(Transmission sent)
    {
        if (!byType.TryGetValue(sent.Packet.Type, out var counts))
        {
            counts = new LocalArray<RadioCounts>(sensors);
            byType[sent.Packet.Type] = counts;
        }

        return counts;
    }

    public void StartRound() => failedAt.Fill(long.MaxValue);

    public void NoteFailure(LocalIndex sensor, long now) => failedAt[sensor] = Math.Min(failedAt[sensor], now);

    /// <summary>Reads a sensor's counts at the end of the round, and resets them.</summary>
    public RadioUse Take(LocalIndex sensor, long decisionEnd, long? busy)
    {
        var onUntil = Math.Min(decisionEnd, failedAt[sensor]);
        var use = new RadioUse(onUntil, switches.OffTime(sensor, onUntil), busy, []);
        for (var type = 0; type < byType.Count; type++)
        {
            ref var counts = ref byType.GetValueAtIndex(type)[sensor];
            if (counts.Sending + counts.Receiving + counts.Collided + counts.AccessFailures > 0)
            {
                use.ByType.Add((byType.GetKeyAtIndex(type), counts));
            }

            counts = default;
        }

        return use;
    }
}

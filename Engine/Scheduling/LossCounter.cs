using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>Counts the packets that a tile's sensors miss in a round, by sensor and type.</summary>
internal sealed class LossCounter(TileLayout layout)
{
    private const int NoTally = 0;

    private readonly List<LossTally> tallies = [];

    /// <summary>For each type and sensor, the number of its tally, from 1.</summary>
    private readonly Dictionary<string, LocalArray<int>> numbersByType = [];

    // Losses come in runs of one type, so the last look-up is remembered.
    private string? latestType;
    private LocalArray<int> latestNumbers;

    public void Add(Transmission lost, LocalIndex receiver, long now)
    {
        var type = lost.Packet.Type;
        ref var number = ref NumbersOf(type)[receiver];
        if (number == NoTally)
        {
            tallies.Add(new LossTally(layout.InPatch(receiver), type, Count: 0, now, lost.Order));
            number = tallies.Count;
        }

        var tally = tallies[number - 1];
        tallies[number - 1] = tally with { Count = tally.Count + 1 };
    }

    public LossTally[] Take()
    {
        LossTally[] taken = [.. tallies];
        tallies.Clear();
        numbersByType.Clear();
        latestType = null;
        return taken;
    }

    private LocalArray<int> NumbersOf(string type)
    {
        if (!ReferenceEquals(type, latestType) && !numbersByType.TryGetValue(type, out latestNumbers))
        {
            latestNumbers = new LocalArray<int>(layout.Own.Length);
            numbersByType[type] = latestNumbers;
        }

        latestType = type;
        return latestNumbers;
    }
}

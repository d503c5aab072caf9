using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>One frame at one receiver, and what it met there.</summary>
internal sealed class Overlap(Airing airing, long power)
{
    public Airing Airing => airing;

    public long Power => power;

    public bool IsLocked { get; init; }

    /// <summary>The receiver was sending or turning around when it arrived.</summary>
    public bool FoundDeaf { get; init; }

    /// <summary>The frame that the receiver was locked on when it arrived.</summary>
    public Overlap? FoundLockedOn { get; init; }

    /// <summary>That of its most harmful chunk; at its arrival if it was not locked on.</summary>
    public double Sinr { get; set; }

    /// <summary>The other frames on the air then.</summary>
    public Overlap[] Interferers { get; set; } = [];

    public long ChunkStart { get; set; }

    public double WorstHazard { get; set; } = -1;
}

/// <summary>For traces: follows which frames are on the air at each receiver, of which a <see cref="Phy"/> knows only the sum.</summary>
internal sealed class Overlaps(int sensors)
{
    private readonly LocalArray<List<Overlap>?> onAir = new(sensors);

    /// <summary>Of the frame that has ended last, at the receiver that it has reached last.</summary>
    public Overlap Ended { get; private set; } = null!;

    /// <param name="phy">Before it has seen the frame.</param>
    public void Arrive(Airing airing, in Link link, in Phy phy, long now, bool isOn)
    {
        var others = onAir[link.Receiver] ??= [];
        var locked = others.Find(other => other.IsLocked);
        CloseChunk(locked, others, phy, now);

        var after = phy;
        after.Arrive(airing.Id, link.Power, now, long.MaxValue, isOn);
        others.Add(new Overlap(airing, link.Power)
        {
            IsLocked = after.Locked == airing.Id,
            FoundDeaf = now < phy.ListensFrom,
            FoundLockedOn = locked,
            Sinr = phy.SinrOfNew(link.Power),
            Interferers = airing.IsMeantFor(link) ? [.. others] : [],
            ChunkStart = now,
        });
    }

    public void End(Airing airing, in Link link, in Phy phy, long now)
    {
        var all = onAir[link.Receiver]!;
        Ended = all.Find(overlap => overlap.Airing == airing)!;
        CloseChunk(Ended.IsLocked ? Ended : null, all, phy, now);
        all.Remove(Ended);
    }

    private static void CloseChunk(Overlap? locked, List<Overlap> all, in Phy phy, long now)
    {
        if (locked is null)
        {
            return;
        }

        var hazard = ErrorModel.Hazard(1 + ((now - locked.ChunkStart) / Ieee802154.BitTime), phy.LockedSinr);
        locked.ChunkStart = now;
        if (hazard >= locked.WorstHazard)
        {
            locked.WorstHazard = hazard;
            locked.Sinr = phy.LockedSinr;
            locked.Interferers = [.. all.Where(other => other != locked)];
        }
    }
}

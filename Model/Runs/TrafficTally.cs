using System.Runtime.InteropServices;
using MessagePack;

namespace WsnActors.Model;

/// <summary>The traffic of one packet type.</summary>
/// <param name="Sent">Packets handed to the radio, relays included.</param>
/// <param name="Received">Receptions, copies of a flooded packet included.</param>
/// <param name="Lost">Receptions that did not happen.</param>
/// <param name="EnergyJ">Drawn for sending and receiving.</param>
/// <param name="Delivered">Packets that reached a sensor they were meant for, each counted once for that sensor.</param>
/// <param name="Hops">Summed over the delivered packets.</param>
[MessagePackObject]
public readonly record struct TrafficTally(
    [property: Key(0)] string Type,
    [property: Key(1)] long Sent = 0,
    [property: Key(2)] long Received = 0,
    [property: Key(3)] long Lost = 0,
    [property: Key(4)] long BitsSent = 0,
    [property: Key(5)] double EnergyJ = 0,
    [property: Key(6)] long Delivered = 0,
    [property: Key(7)] long Hops = 0,
    [property: Key(8)] int MostHops = 0)
{
    /// <summary>Frames and acknowledgements that a sensor they were meant for missed because of another frame, its own included.</summary>
    [Key(9)]
    public long Collided { get; init; }

    /// <summary>Packets that were dropped because the channel stayed busy.</summary>
    [Key(10)]
    public long AccessFailures { get; init; }

    /// <summary>Frames that were sent again for want of an acknowledgement.</summary>
    [Key(11)]
    public long Retries { get; init; }

    /// <summary>Of the packets sent, those that went out whole and, if they asked for it, were acknowledged.</summary>
    [Key(12)]
    public long Completed { get; init; }

    /// <summary>Summed over the completed packets: from joining the sender's queue to the end of the last frame or acknowledgement.</summary>
    [Key(13)]
    public double DelaySeconds { get; init; }

    /// <summary>Adds this to the tally of its type, which is appended if it is new.</summary>
    internal void AddTo(List<TrafficTally> tallies)
    {
        foreach (ref var t in CollectionsMarshal.AsSpan(tallies))
        {
            if (t.Type == Type)
            {
                t = new TrafficTally(
                    Type, t.Sent + Sent, t.Received + Received, t.Lost + Lost, t.BitsSent + BitsSent,
                    t.EnergyJ + EnergyJ, t.Delivered + Delivered, t.Hops + Hops, Math.Max(t.MostHops, MostHops))
                {
                    Collided = t.Collided + Collided,
                    AccessFailures = t.AccessFailures + AccessFailures,
                    Retries = t.Retries + Retries,
                    Completed = t.Completed + Completed,
                    DelaySeconds = t.DelaySeconds + DelaySeconds,
                };
                return;
            }
        }

        tallies.Add(this);
    }

    internal static List<TrafficTally> Sum(IEnumerable<TrafficTally> tallies)
    {
        var sums = new List<TrafficTally>();
        foreach (var tally in tallies)
        {
            tally.AddTo(sums);
        }

        return sums;
    }
}

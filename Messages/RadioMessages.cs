using MessagePack;

namespace WsnActors.Messages;

// What radios tell each other, across tiles too, and their sensors.

/// <summary>What a sensor of another tile may come to notice.</summary>
[Union(0, typeof(Transmission))]
[Union(1, typeof(Frame))]
[Union(2, typeof(GivenUp))]
internal interface ISignal
{
    /// <summary>When it takes effect.</summary>
    long Arrival { get; }
}

/// <summary>An IEEE 802.15.4 frame. It is known one turnaround before it starts.</summary>
/// <param name="Of">The packet that it carries or acknowledges.</param>
/// <param name="Number">How many frames the sender had sent before in this round.</param>
/// <param name="Fragment">From 0.</param>
/// <param name="Retries">How often this fragment was sent before.</param>
/// <param name="Bits">All that is on the air.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Frame(
    [property: Key(0)] Transmission Of,
    [property: Key(1)] bool IsAck,
    [property: Key(2)] int Number,
    [property: Key(3)] byte Sequence,
    [property: Key(4)] int Fragment,
    [property: Key(5)] int Retries,
    [property: Key(6)] int Bits,
    [property: Key(7)] long Arrival) : ISignal
{
    [IgnoreMember]
    public PatchIndex Sender => IsAck ? Of.NextHop : Of.Sender;

    /// <summary><see cref="PatchIndex.None"/> for a broadcast.</summary>
    [IgnoreMember]
    public PatchIndex Addressee => IsAck ? Of.Sender : Of.NextHop;

    [IgnoreMember]
    public long End => Arrival + (Bits * Model.Ieee802154.BitTime);
}

internal enum GivingUp : byte
{
    ChannelBusy,
    NoAck,

    /// <summary>An acknowledgement tells only a sequence number, and another frame's happened to have the right one.</summary>
    FalseAck,
}

/// <summary>No more of a packet will be sent, so it counts as lost to those who lack it. This is bookkeeping, and not on the air.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record GivenUp([property: Key(0)] Transmission Of, [property: Key(1)] GivingUp Why, [property: Key(2)] long Arrival) : ISignal;

/// <summary>What one radio did in a round for one type of packet. Times are nanoseconds, and <see cref="Model.TrafficTally"/> explains the counts.</summary>
internal struct RadioCounts
{
    public long Sending;
    public long Receiving;
    public long Delay;
    public int Completed;
    public int Collided;
    public int AccessFailures;
    public int Retries;
}

/// <summary>A radio's round, for its sensor to pay for. A sensing phase with events adds to it.</summary>
/// <param name="OnUntil">The end of the decision phase, or the sensor's failure before it.</param>
/// <param name="OffBefore">For how long its protocol had it off until then.</param>
/// <param name="Busy">For how long its channel was busy; null on the ideal radio.</param>
/// <param name="ByType">In the order of the types' names.</param>
internal sealed record RadioUse(long OnUntil, long OffBefore, long? Busy, List<(string Type, RadioCounts Counts)> ByType);

using MessagePack;
using WsnActors.Model;

namespace WsnActors.Messages;

// Between a tile and its sensors.

/// <summary>Who can hear a transmission.</summary>
internal enum Reach : byte
{
    /// <summary>Every participant of the subregion.</summary>
    Subregion,

    /// <summary>Those of the subregion within radio range.</summary>
    Neighbours,

    /// <summary>All within radio range, of any subregion.</summary>
    Range,

    /// <summary>The next hop alone.</summary>
    Addressee,
}

/// <summary>A packet that a sensor hands to its radio, for one hop.</summary>
/// <param name="Origin">The sensor that first sent the packet.</param>
/// <param name="Hops">Counting this one.</param>
/// <param name="NextHop">With <see cref="Reach.Addressee"/>, the sensor that is to hear it.</param>
/// <param name="Destination">With <see cref="Reach.Addressee"/>, the sensor that it is meant for in the end.</param>
/// <param name="Flood">From 1, which of its origin's floods in this round it belongs to; 0 for none.</param>
/// <param name="SendNumber">How many packets the sender had sent before in this round.</param>
/// <param name="Arrival">On the ideal radio.</param>
/// <param name="Event">The send's name in the trace.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Transmission(
    [property: Key(0)] Packet Packet,
    [property: Key(1)] Reach Reach,
    [property: Key(2)] PatchIndex Sender,
    [property: Key(3)] PatchIndex Origin,
    [property: Key(4)] int Hops,
    [property: Key(5)] PatchIndex NextHop,
    [property: Key(6)] PatchIndex Destination,
    [property: Key(7)] int Flood,
    [property: Key(8)] int SendNumber,
    [property: Key(9)] long SentAt,
    [property: Key(10)] long Arrival,
    [property: Key(11)] long? Event) : ISignal
{
    [IgnoreMember]
    public SendOrder Order => new(SentAt, Sender, SendNumber);
}

/// <summary>Orders the transmissions that arrive together, by what they are and not by where they were simulated.</summary>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct SendOrder(
    [property: Key(0)] long SentAt,
    [property: Key(1)] PatchIndex Sender,
    [property: Key(2)] int SendNumber) : IComparable<SendOrder>
{
    public int CompareTo(SendOrder other)
    {
        if (SentAt != other.SentAt)
        {
            return SentAt.CompareTo(other.SentAt);
        }

        return Sender != other.Sender ? Sender - other.Sender : SendNumber.CompareTo(other.SendNumber);
    }
}

/// <summary>One step of one sensor, answered by <see cref="StepTaken"/>.</summary>
internal abstract record Step;

/// <param name="Neighbours">Participants of its subregion within radio range, as the link layer knows them.</param>
/// <param name="OfferedJ">What it can harvest in this round.</param>
internal sealed record StartRound(int Round, int Neighbours, bool Fails, double OfferedJ) : Step;

/// <summary>The only step of a round for a sensor that is too drained to take part.</summary>
internal sealed record Charge(int Round, double OfferedJ) : Step;

/// <summary>The packets that arrive at this instant, in the order they were sent, and then the timer if it is due.</summary>
/// <param name="Heard">The places in <paramref name="Landed"/> of those that this sensor hears.</param>
internal sealed record Deliver(long Time, List<Transmission> Landed, ArraySegment<int> Heard) : Step;

internal sealed record StartDecision(long Time, Fate Fate) : Step;

/// <summary>Only where the sensing phase has events.</summary>
internal sealed record StartSensing(long Time, Fate Fate) : Step;

/// <param name="Time">When the round's last phase with events has ended.</param>
/// <param name="Radio">Null where the radio has been paid packet by packet.</param>
internal sealed record FinishRound(long Time, Fate Fate, RadioUse? Radio) : Step;

/// <param name="TimerDue">The time that the sensor's timer is set to, if it is.</param>
/// <param name="Report">In answer to <see cref="FinishRound"/> only.</param>
/// <param name="Fault">Set if the sensor's protocol failed in this step.</param>
internal sealed record StepTaken(
    Transmission[] Sent,
    long? TimerDue,
    RadioSwitch RadioSwitch,
    bool HasFailed,
    (long Name, TraceEvent Event)[] Events,
    SensorReport? Report,
    SensorFault? Fault)
{
    /// <summary>The commonest answer, made once.</summary>
    public static StepTaken Idle { get; } = new([], null, RadioSwitch.None, false, [], null, null);
}

/// <summary>What a sensor has done with its radio in a step.</summary>
internal enum RadioSwitch : byte
{
    None,
    On,
    Off,
}

/// <param name="Cause">The name in the trace of the event that it was reacting to.</param>
internal sealed record SensorFault(FaultKind Kind, string What, long? Cause);

/// <summary>A sensor's account of its round.</summary>
/// <param name="DecidedAt">When its state was last set; null if it never was.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SensorReport(
    [property: Key(0)] PatchIndex Sensor,
    [property: Key(1)] ScheduleEntry Entry,
    [property: Key(2)] bool Led,
    [property: Key(3)] long? DecidedAt,
    [property: Key(4)] Ledger Ledger,
    [property: Key(5)] SolverTally Solver,
    [property: Key(6)] TrafficTally[] Traffic,
    [property: Key(7)] RadioTime? Radio)
{
    /// <summary>For the sink, the reports that it has had.</summary>
    [Key(8)]
    public ReportArrival[]? Arrivals { get; init; }

    /// <summary>Null if its protocol has recorded nothing.</summary>
    [Key(9)]
    public RecordedValue[]? Recorded { get; init; }
}

[MessagePackObject(AllowPrivate = true)]
internal readonly record struct ReportArrival([property: Key(0)] PatchIndex Sensor, [property: Key(1)] double DelaySeconds);

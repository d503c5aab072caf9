using WsnActors.Model;

namespace WsnActors.Messages;

// Between a subregion and its sensors, which share a process. A slot is a sensor's place among the subregion's members.

/// <summary>Who can hear a transmission.</summary>
internal enum Reach : byte
{
    /// <summary>Every participant of the subregion.</summary>
    Subregion,

    /// <summary>Those within radio range.</summary>
    Neighbours,

    /// <summary>The next hop alone.</summary>
    Addressee,
}

/// <summary>A packet on the air, for one hop.</summary>
/// <param name="Origin">The slot that first sent the packet.</param>
/// <param name="Hops">Counting this one.</param>
/// <param name="NextHop">With <see cref="Reach.Addressee"/>, the slot that is to hear it.</param>
/// <param name="Destination">With <see cref="Reach.Addressee"/>, the slot that it is meant for in the end.</param>
/// <param name="Flood">From 1, which of its origin's floods in this round it belongs to; 0 for none.</param>
/// <param name="SendNumber">How many packets the sender had sent before in this round.</param>
/// <param name="Event">The send's name in the trace.</param>
internal sealed record Transmission(
    Packet Packet, Reach Reach, int Sender, int Origin, int Hops, int NextHop, int Destination, int Flood, int SendNumber, long? Event);

/// <summary>One step of one sensor, answered by <see cref="StepTaken"/>.</summary>
internal abstract record Step;

/// <param name="Neighbours">Participants within radio range, as the link layer knows them.</param>
internal sealed record StartRound(int Round, int Neighbours, bool Fails) : Step;

/// <summary>The packets that arrive at this instant, in the order they were sent, and then the timer if it is due.</summary>
internal sealed record Deliver(long Time, Transmission[] Inbox, bool TimerFires) : Step;

internal sealed record StartDecision(long Time, Fate Fate) : Step;

internal sealed record StartSensing(Fate Fate) : Step;

/// <param name="TimerDue">The time that the sensor's timer is set to, if it is.</param>
/// <param name="Report">In answer to <see cref="StartSensing"/> only.</param>
internal sealed record StepTaken(int Slot, Transmission[] Sent, long? TimerDue, bool HasFailed, TraceEvent[] Events, SensorReport? Report)
{
    public SensorFault? Fault { get; init; }
}

/// <summary>The sensor's protocol failed in this step.</summary>
/// <param name="Cause">The name in the trace of the event that it was reacting to.</param>
internal sealed record SensorFault(FaultKind Kind, string What, long? Cause);

/// <summary>A sensor's account of its round.</summary>
/// <param name="DecidedAt">When its state was last set; null if it never was.</param>
internal sealed record SensorReport(ScheduleEntry Entry, bool Led, long? DecidedAt, Ledger Ledger, SolverTally Solver, TrafficTally[] Traffic);

namespace WsnActors.Model;

/// <summary>The parts of a round. Each lasts until no packet is in flight and no timer is set.</summary>
internal enum Phase : byte
{
    Exchange,
    Decision,
    Sensing,
}

/// <summary>The numbers are stored in results: never change them.</summary>
internal enum EventKind : byte
{
    Start = 0,
    Send = 1,
    Receive = 2,
    Loss = 3,
    Election = 4,
    Solve = 5,
    Solved = 6,
    State = 7,
    Failure = 8,
    Timer = 9,
    Sense = 10,

    /// <summary>The protocol failed here, and the trace ends.</summary>
    Error = 11,

    /// <summary>A backoff and the assessment of the channel after it have ended.</summary>
    Assess = 12,

    /// <summary>A frame goes on the air.</summary>
    Transmit = 13,

    /// <summary>The radio has received a frame that gives the protocol nothing.</summary>
    Hear = 14,

    /// <summary>A frame did not get through, though its packet still may.</summary>
    Miss = 15,

    /// <summary>The sender gives a packet up.</summary>
    Drop = 16,

    /// <summary>The sensor pays for its radio's time in this round.</summary>
    Radio = 17,

    /// <summary>The sensor merges reports into one packet.</summary>
    Fuse = 18,

    /// <summary>The protocol records a value, about this sensor or the peer.</summary>
    Record = 19,

    /// <summary>The battery stores what the round has left of its harvest.</summary>
    Harvest = 20,

    /// <summary>The protocol switches the radio on or off, before the sensing phase.</summary>
    Switch = 21,
}

/// <summary>One thing that happened to a sensor. Sensors are indices in the deployment.</summary>
/// <param name="Time">Nanoseconds since the round's start.</param>
/// <param name="Peer">The addressee of a send, the sender of a reception or loss, the leader elected or obeyed.</param>
/// <param name="Origin">The sensor that first sent the packet.</param>
/// <param name="EnergyJ">What the event drew from the battery.</param>
/// <param name="BatteryJ">What was left after it; null for what the sensor does not notice.</param>
/// <param name="Cause">The event that led to this one, in the same round.</param>
/// <param name="Detail">A JSON object, in which sensors stand as <see cref="TraceDetail"/> writes them.</param>
internal readonly record struct TraceEvent(
    EventKind Kind,
    int Sensor,
    long? Cause = null,
    int? Peer = null,
    string? PacketType = null,
    int? Origin = null,
    int Hops = 0,
    int Bits = 0,
    double EnergyJ = 0,
    double? BatteryJ = null,
    string? Detail = null,
    long Time = 0,
    Phase Phase = Phase.Exchange)
{
    /// <summary>It happened in the radio, unknown to the sensor. Its cause is the send of its packet, and it causes nothing.</summary>
    public bool IsBelowSensor => Kind is EventKind.Loss or (>= EventKind.Assess and <= EventKind.Drop);
}

using MessagePack;
using WsnActors.Model;

namespace WsnActors.Messages;

// Between a synchronizer and its tiles. Times are nanoseconds since the round's start.

/// <summary>The tile simulates every instant before the horizon, and answers with its <see cref="TileState"/>.</summary>
internal interface ITileCommand : IToTile
{
    long Horizon { get; }
}

/// <summary>How a sensor enters a round.</summary>
internal enum Standing : byte
{
    Absent,
    FailsAtOnce,
    TakesPart,

    /// <summary>It is too drained to take part, but harvests.</summary>
    Charges,
}

/// <param name="Standings">By <see cref="PatchIndex"/>, for the whole patch: a sensor's neighbours may be in other tiles.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record BeginRound(
    [property: Key(0)] int Tile,
    [property: Key(1)] long Horizon,
    [property: Key(2)] int Round,
    [property: Key(3)] Standing[] Standings) : ITileCommand;

/// <param name="Arriving">What other tiles have sent toward this one.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Advance([property: Key(0)] int Tile, [property: Key(1)] long Horizon, [property: Key(2)] ISignal[] Arriving) : ITileCommand;

[MessagePackObject(AllowPrivate = true)]
internal sealed record BeginDecision([property: Key(0)] int Tile, [property: Key(1)] long Horizon, [property: Key(2)] long Time) : ITileCommand;

/// <summary>Only where something happens while the sensors sense: reports to a sink, or a protocol's own timers.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record BeginSensing([property: Key(0)] int Tile, [property: Key(1)] long Horizon, [property: Key(2)] long Time) : ITileCommand;

/// <summary>The round's last command, answered with the tile's account.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record EndRound([property: Key(0)] int Tile, [property: Key(1)] long Time) : ITileCommand
{
    [IgnoreMember]
    public long Horizon => 0;
}

/// <summary>Asks for the account of a round that has failed.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CloseRound([property: Key(0)] int Tile) : ITileCommand
{
    [IgnoreMember]
    public long Horizon => 0;
}

/// <param name="Now">Its latest instant.</param>
/// <param name="Next">Its next packet or timer; null if nothing is pending.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TileState(
    [property: Key(0)] int Tile,
    [property: Key(1)] long Now,
    [property: Key(2)] long? Next,
    [property: Key(3)] Crossing[] Crossings,
    [property: Key(4)] TileFault? Fault,
    [property: Key(5)] RoundAccount? Account) : IPayload;

/// <param name="Tile">Where it is going.</param>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct Crossing([property: Key(0)] int Tile, [property: Key(1)] ISignal Signal);

/// <param name="Cause">The name in the trace of the event that the sensor was reacting to.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TileFault([property: Key(0)] ProtocolFault Fault, [property: Key(1)] long? Cause);

[MessagePackObject(AllowPrivate = true)]
internal sealed record RoundAccount(
    [property: Key(0)] SensorReport[] Reports,
    [property: Key(1)] LossTally[] Losses,
    [property: Key(2)] DelayCount[] Delays,
    [property: Key(3)] TileTrace? Trace);

/// <summary>The packets of one type that one sensor missed in a round.</summary>
/// <param name="FirstAt">When the first of them would have arrived.</param>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct LossTally(
    [property: Key(0)] PatchIndex Sensor,
    [property: Key(1)] string Type,
    [property: Key(2)] long Count,
    [property: Key(3)] long FirstAt,
    [property: Key(4)] SendOrder First);

/// <param name="Events">A <see cref="TraceBlock"/> whose causes are still names.</param>
/// <param name="Keys">For each event its own name; for one below the sensor, when its packet was sent.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TileTrace([property: Key(0)] byte[] Events, [property: Key(1)] long[] Keys);

using MessagePack;
using WsnActors.Model;

namespace WsnActors.Messages;

// Between a run and its overlapping tiles. Such a tile answers for the sensors of its core, and simulates a margin around them too.

/// <summary>How a field is cut into cores.</summary>
/// <param name="Margin">In metres.</param>
/// <param name="KeepsStep">The tiles meet at the end of each phase, since that moment matters to their sensors.</param>
/// <param name="AreAllAtOnce">No tile waits for a thread, so each round is proven soon after it has ended.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record OverlapPlan(
    [property: Key(0)] Tiling Cores,
    [property: Key(1)] double Margin,
    [property: Key(2)] bool KeepsStep,
    [property: Key(3)] bool AreAllAtOnce);

/// <summary>Starts an overlapping tile.</summary>
/// <param name="Tile">A core that is simulated again gets a new tile.</param>
/// <param name="Sensors">Those of the core and of its margin.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SimulateCore(
    [property: Key(0)] int Tile,
    [property: Key(1)] PassPlan Plan,
    [property: Key(2)] OverlapPlan Overlap,
    [property: Key(3)] int Core,
    [property: Key(4)] Island Sensors,
    [property: Key(5)] int SensorsInField) : IToTile;

/// <summary>Before a round and at the end of each phase, a tile that keeps step says this of its core. The run answers with the same for the field.</summary>
/// <param name="LastEvent">Of the phase.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Meeting(
    [property: Key(0)] int Tile,
    [property: Key(1)] long LastEvent,
    [property: Key(2)] bool IsAnyoneLeft,
    [property: Key(3)] bool HasSeenDeath) : IToTile;

/// <summary>A hash of all that the sensors of one core did in a round that those of another could notice. Both their tiles work it out.</summary>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct BorderDigest([property: Key(0)] int Speaker, [property: Key(1)] int Listener, [property: Key(2)] ulong Hash);

/// <summary>What a tile has assumed of the others in a round, and what they must have assumed of it.</summary>
/// <param name="ExchangeEnd">The core's last event before the decision phase.</param>
/// <param name="DecisionStart">When the tile began that phase; null if none of the core's sensors was up.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record BorderClaim(
    [property: Key(0)] BorderDigest[] Digests,
    [property: Key(1)] long ExchangeEnd,
    [property: Key(2)] long? DecisionStart);

/// <summary>What a core did, as a tile with this margin found it.</summary>
internal interface ICoreNews : IPayload
{
    int Core { get; }

    double Margin { get; }
}

/// <param name="Account">A <see cref="CoreAccount"/>, packed.</param>
/// <param name="ShareDone">How far the core has come, from 0 to 1.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CoreRound(
    [property: Key(0)] int Core,
    [property: Key(1)] double Margin,
    [property: Key(2)] int Round,
    [property: Key(3)] BorderClaim Claim,
    [property: Key(4)] byte[] Account,
    [property: Key(5)] double ShareDone) : ICoreNews;

[MessagePackObject(AllowPrivate = true)]
internal sealed record CoreFinished([property: Key(0)] int Core, [property: Key(1)] double Margin) : ICoreNews, ILastWord;

/// <summary>A core's part of a <see cref="RoundAccount"/>. Its sensors have their numbers in the deployment.</summary>
/// <param name="Reports">On a tape.</param>
/// <param name="Tallies">Those that the tape names by number.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CoreAccount(
    [property: Key(0)] ReadOnlyMemory<byte> Reports,
    [property: Key(1)] TrafficTally[] Tallies,
    [property: Key(2)] LossTally[] Losses,
    [property: Key(3)] DelayCount[] Delays,
    [property: Key(4)] bool IsAnyoneLeft);

/// <summary>Why overlapping tiles cannot give a run's result as they are.</summary>
internal enum OverlapFlaw : byte
{
    MarginTooNarrow,
    OutOfStep,

    UncopyablePacket,

    /// <summary>It may be due to the sensors that a margin lacks. Only a pass with windows can tell.</summary>
    Fault,
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record OverlapFailed([property: Key(0)] OverlapFlaw Flaw) : ILastWord;

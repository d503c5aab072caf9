using MessagePack;
using WsnActors.Model;

namespace WsnActors.Messages;

// Between a run and its subregions, which may be on different machines.

/// <summary>All that a subregion needs, so that a worker needs no files.</summary>
/// <param name="Subregion">From 0.</param>
/// <param name="Sensors">Indices in the deployment, ascending.</param>
/// <param name="LastRound">Null to go on until no sensor can take part.</param>
/// <param name="ReportsRounds">Send <see cref="RoundFinished"/> after each round.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SimulateSubregion(
    [property: Key(0)] int Run,
    [property: Key(1)] int Subregion,
    [property: Key(2)] Scenario Scenario,
    [property: Key(3)] Rect Bounds,
    [property: Key(4)] int[] Sensors,
    [property: Key(5)] Point[] Positions,
    [property: Key(6)] double[] EnergiesJ,
    [property: Key(7)] PlannedFailure[] Failures,
    [property: Key(8)] int? LastRound,
    [property: Key(9)] bool KeepsDetail,
    [property: Key(10)] bool ReportsRounds,
    [property: Key(11)] TraceRequest? Trace);

/// <param name="Rounds">Null for all.</param>
/// <param name="Sensors">Indices in the deployment; null for all.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TraceRequest([property: Key(0)] NumberRanges? Rounds, [property: Key(1)] int[]? Sensors);

[Union(0, typeof(RoundFinished))]
[Union(1, typeof(SubregionFinished))]
[Union(2, typeof(SubregionFailed))]
[Union(3, typeof(ProtocolFailed))]
internal interface ISubregionEvent;

/// <summary>The subregion then waits for <see cref="ContinueSubregion"/>, so that traces cannot pile up.</summary>
/// <param name="DrainedShare">How far the subregion has come, from 0 to 1.</param>
/// <param name="Trace">A <see cref="TraceBlock"/>, if the round is traced.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RoundFinished(
    [property: Key(0)] int Subregion,
    [property: Key(1)] int Round,
    [property: Key(2)] double DrainedShare,
    [property: Key(3)] byte[]? Trace) : ISubregionEvent;

/// <param name="Activity">The pages of an <see cref="ActivityLog"/> of the subregion's members.</param>
/// <param name="Energy">The sum of their ledgers.</param>
/// <param name="StoppedEarly">It ended at its last round, with sensors that could have gone on.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SubregionFinished(
    [property: Key(0)] int Subregion,
    [property: Key(1)] ulong Fingerprint,
    [property: Key(2)] List<RoundTally> Rounds,
    [property: Key(3)] IReadOnlyList<ulong[]> Activity,
    [property: Key(4)] Ledger Energy,
    [property: Key(5)] SubregionDetail? Detail,
    [property: Key(6)] bool StoppedEarly) : ISubregionEvent;

/// <summary>The subregion met a limit, or its machine failed it.</summary>
/// <param name="IsBadInput">The scenario is at fault.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SubregionFailed(
    [property: Key(0)] int Subregion,
    [property: Key(1)] string Cause,
    [property: Key(2)] bool IsBadInput) : ISubregionEvent;

/// <param name="Trace">The failed round up to the fault, if it is traced.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ProtocolFailed([property: Key(0)] ProtocolFault Fault, [property: Key(1)] byte[]? Trace) : ISubregionEvent;

/// <summary>A leader has waited this long for the solver. It is only shown, so it may be lost.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StillDeciding([property: Key(0)] double Seconds, [property: Key(1)] string Progress);

internal sealed record ContinueSubregion;

/// <summary>Drops a failed run's subregions, queued or under way.</summary>
internal sealed record AbandonRun(int Run);

using MessagePack;
using WsnActors.Model;

namespace WsnActors.Messages;

// Between a job and its runs, which may be on different machines.

/// <summary>All that a run needs, so that a worker needs no files.</summary>
/// <param name="Run">Its number in the study.</param>
/// <param name="Files">The contents of the scenario's files, by path.</param>
/// <param name="ReportsProgress">It is the job's only run, so the user is watching it.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SimulateRun(
    [property: Key(0)] int Run,
    [property: Key(1)] Scenario Scenario,
    [property: Key(2)] Dictionary<string, byte[]>? Files,
    [property: Key(3)] TraceScope? Trace,
    [property: Key(4)] bool ReportsProgress,
    [property: Key(5)] Spread Spread) : IPayload
{
    /// <summary>On a cluster, how many workers may die under this run before it is given up.</summary>
    [Key(6)]
    public int DeathsAllowed { get; init; }

    /// <summary>The job keeps what its tiles have finished, and may have some of that from an earlier try.</summary>
    [Key(7)]
    public bool KeepsTiles { get; init; }

    /// <summary>A rough figure for the memory that it takes.</summary>
    [Key(8)]
    public long Bytes { get; init; }

    /// <summary>Saves a run in the job's own process from reading the file and placing the sensors again.</summary>
    [IgnoreMember]
    public Func<Network>? Place { get; init; }
}

/// <summary>How widely a run is spread. No result depends on it.</summary>
/// <param name="Threads">How many it should keep busy.</param>
/// <param name="Tiles">How many the user asked for, if any.</param>
/// <param name="Workers">With more than one, its tiles may go to all workers, and not just to the run's own.</param>
/// <param name="Bytes">The memory that it may fill, on those workers together.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Spread(
    [property: Key(0)] int Threads,
    [property: Key(1)] int? Tiles,
    [property: Key(2)] int Workers,
    [property: Key(3)] long Bytes);

/// <summary>For the job to keep, so that a later try need not compute it.</summary>
/// <param name="Pass">Tells passes apart whose tiles differ.</param>
/// <param name="Block">A tile's news, packed.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record KeepNews([property: Key(0)] string Pass, [property: Key(1)] byte[] Block) : IPayload;

/// <param name="Number">From 0, in the order of keeping.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record AskForKept([property: Key(0)] string Pass, [property: Key(1)] int Number) : IPayload;

/// <param name="Block">Null if there are no more.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record KeptNews([property: Key(0)] AskForKept Question, [property: Key(1)] byte[]? Block) : IPayload;

/// <summary>The user wants to stop. The run ends with the rounds that it has finished, or fails if it has none.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CutShort : IPayload;

/// <param name="Share">From 0 to 1.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RunProgress([property: Key(0)] double Share, [property: Key(1)] int Round) : IPayload;

/// <summary>What the user who watches a run should know of how it is computed.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RunNote([property: Key(0)] string Text) : IPayload;

/// <summary>A leader has waited this long for the solver.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StillDeciding([property: Key(0)] double Seconds, [property: Key(1)] string Progress) : IPayload;

/// <summary>How far a tile has come, if it has had nothing else to say for a while.</summary>
/// <param name="Now">Nanoseconds since the round's start.</param>
/// <param name="Deciding">Its sensors that wait for the solver.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RoundUnderWay(
    [property: Key(0)] int Round,
    [property: Key(1)] Phase Phase,
    [property: Key(2)] long Now,
    [property: Key(3)] int Deciding) : IPayload;

/// <summary>One round of a subregion, or of all that a protocol couples. A replayed run sends it again.</summary>
/// <param name="Block">A <see cref="TraceBlock"/>.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RoundTraced([property: Key(0)] int Subregion, [property: Key(1)] int Round, [property: Key(2)] byte[] Block) : IPayload;

/// <summary>Answers each <see cref="RoundTraced"/>, in order, so that traces cannot pile up.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TraceStored : IPayload;

/// <summary>A worker died while it had tiles of this run.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record WorkerDied([property: Key(0)] string Worker, [property: Key(1)] long Process) : IPayload;

/// <param name="Rows">Null where the job stores nothing.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RunFinished([property: Key(0)] PackedRun? Rows) : ILastWord
{
    /// <summary>Null where the run's tiles stayed on its own worker.</summary>
    [Key(1)]
    public TileWork? Work { get; init; }

    /// <summary>Its last round, if it was cut short.</summary>
    [Key(2)]
    public int? CutShortAfter { get; init; }

    /// <summary>It stays in the process that ran it.</summary>
    [IgnoreMember]
    public RunResult? Result { get; init; }
}

/// <summary>Where a run's tiles were computed.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TileWork([property: Key(0)] Dictionary<string, long> TilesByWorker, [property: Key(1)] int Replays);

/// <summary>A run or a tile cannot go on.</summary>
/// <param name="IsBadInput">The scenario is at fault.</param>
/// <param name="Fault">Where it failed, if its protocol is the cause.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Failed([property: Key(0)] string Cause, [property: Key(1)] bool IsBadInput, [property: Key(2)] ProtocolFault? Fault = null) : ILastWord
{
    /// <summary>In the process where it happened, the exception itself.</summary>
    [IgnoreMember]
    public Exception? Thrown { get; init; }

    public static Failed By(Exception cause, ProtocolFault? fault = null)
    {
        var text = cause is InputException or SimulationException ? cause.Message : $"{cause.GetType().Name}: {cause.Message}";
        return new Failed(text, cause is InputException, fault) { Thrown = cause };
    }

    public Exception ToException() => Thrown ?? (IsBadInput ? new InputException(Cause) : new SimulationException(Cause));
}

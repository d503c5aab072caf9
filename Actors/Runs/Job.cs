using System.Runtime.ExceptionServices;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Some runs of a study, and where their results go.</summary>
/// <param name="Runs">Their numbers in the study.</param>
/// <param name="OnEnded">Called on one thread, run after run; an exception ends the job.</param>
internal sealed record Job(Study Study, IReadOnlyList<int> Runs, DeploymentFiles Files, Action<RunEnded> OnEnded)
{
    /// <summary>For a job of one run.</summary>
    public Tracing? Tracing { get; init; }

    /// <summary>For a job of one run, its network, so that it is not built twice.</summary>
    public Lazy<Network>? Prebuilt { get; init; }

    /// <summary>See <see cref="RunSite.Pack"/>. Workers always pack.</summary>
    public Func<int, RunResult, PackedRun>? Pack { get; init; }

    /// <summary>How many tiles to cut each run into; null to choose by its size and the threads.</summary>
    public int? Tiles { get; init; }

    /// <summary>For a job of one run that may be stopped and continued.</summary>
    public IKeptTiles? KeptTiles { get; init; }

    /// <summary>For a job of one run: cancelling first asks the run for the rounds that it has finished.</summary>
    public bool KeepsRounds { get; init; }

    public Action<string>? OnNote { get; init; }

    public JobProgress Progress { get; } = new();

    /// <summary>Has <paramref name="compute"/> do a job of one run, and returns how that ended.</summary>
    public static async Task<RunEnded> RunOneAsync(CheckedStudy single, Tracing? tracing, Func<Job, Task> compute)
    {
        RunEnded? outcome = null;
        await compute(new Job(single.Study, [1], single.Files, ended => outcome = ended) { Tracing = tracing, Prebuilt = single.Network }).ConfigureAwait(false);
        return outcome!;
    }
}

/// <summary>Where a job keeps what a run's tiles have finished.</summary>
internal interface IKeptTiles
{
    void Add(string pass, byte[] block);

    /// <returns>Null past the last of this pass.</returns>
    byte[]? Read(string pass, int number);
}

internal sealed record RunEnded(PlannedRun Run)
{
    /// <summary>Only a run in this process has one.</summary>
    public RunResult? Result { get; init; }

    public PackedRun? Rows { get; init; }

    /// <summary>Its last round, if the user has stopped it.</summary>
    public int? CutShortAfter { get; init; }

    public Exception? Failure { get; init; }

    /// <summary>Where it failed, if its protocol is the cause.</summary>
    public ProtocolFault? Fault { get; init; }

    public void ThrowIfFailed()
    {
        if (Failure is not null)
        {
            ExceptionDispatchInfo.Throw(Failure);
        }
    }

    public RunResult ResultOrThrow()
    {
        ThrowIfFailed();
        return Result!;
    }
}

/// <param name="OnBlock">Gets the subregion (from 0), the round and its <see cref="TraceBlock"/>, each once.</param>
internal sealed record Tracing(TraceScope Scope, Action<int, int, byte[]> OnBlock);

/// <summary>How far a job has come, for a display on another thread. It decides nothing.</summary>
internal sealed class JobProgress
{
    private const int MillisecondsShown = 2500;

    private volatile Reported? reported;

    public int RunsEnded { get; set; }

    /// <summary>From 0 to 1; kept up for a job of one run only.</summary>
    public double ShareOfRun { get; private set; }

    public int LatestRound { get; private set; }

    /// <summary>Null unless a tile has said how far it is since the last other news.</summary>
    public RoundUnderWay? LongRound { get; set; }

    /// <summary>Of the decisions that are under way, the one that has taken longest.</summary>
    public StillDeciding? LongDecision => reported is { } latest && Environment.TickCount64 - latest.At < MillisecondsShown ? latest.Decision : null;

    public void Report(RunProgress progress)
    {
        ShareOfRun = progress.Share;
        LatestRound = progress.Round;
        LongRound = null;
    }

    public void Report(StillDeciding decision)
    {
        if (decision.Seconds >= (LongDecision?.Seconds ?? 0))
        {
            reported = new Reported(decision, Environment.TickCount64);
        }
    }

    private sealed record Reported(StillDeciding Decision, long At);
}

using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>The solver's answer to a sensor. It goes by way of the tile, on whose thread the sensor runs.</summary>
internal abstract record SolverAnswer(LocalIndex Sensor);

/// <param name="Seconds">Wall time, for the results only.</param>
internal sealed record TaskSolved(LocalIndex Sensor, Decision Decision, double Seconds) : SolverAnswer(Sensor);

internal sealed record TaskFailed(LocalIndex Sensor, Exception Cause) : SolverAnswer(Sensor);

/// <summary>Solves leaders' tasks outside their actors, and tells their tiles how the long ones are getting on.</summary>
internal sealed class SolverService : IDisposable
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(0.5);

    private readonly SimulationThreads threads;
    private readonly ConcurrentDictionary<int, Search?> searchByThread = new();
    private readonly Timer reporter;

    public SolverService(SimulationThreads threads)
    {
        this.threads = threads;
        reporter = new Timer(_ => ReportProgress(), null, BetweenReports, BetweenReports);
    }

    /// <param name="memory">Null to solve the task in any case.</param>
    public void Ask(ISolverTask task, DecisionMemory? memory, IActorRef tile, LocalIndex sensor, CancellationToken cancellation)
    {
        if (memory?.Find(task) is { } known)
        {
            tile.Tell(new TaskSolved(sensor, known.Decision, known.Seconds), ActorRefs.NoSender);
            return;
        }

        threads.RunLong(() =>
        {
            var answer = Solve(task, tile, sensor, cancellation);
            if (answer is TaskSolved solved)
            {
                memory?.Add(task, solved.Decision, solved.Seconds);
            }

            tile.Tell(answer, ActorRefs.NoSender);
        });
    }

    public void Dispose() => reporter.Dispose();

    private SolverAnswer Solve(ISolverTask task, IActorRef tile, LocalIndex sensor, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            var search = new Search(tile, Stopwatch.GetTimestamp(), new SearchProgress());
            searchByThread[Environment.CurrentManagedThreadId] = search;
            var decision = search.Progress.Watch(task, cancellation);
            return new TaskSolved(sensor, decision, search.Elapsed.TotalSeconds);
        }
        catch (Exception e)
        {
            return new TaskFailed(sensor, e);
        }
        finally
        {
            searchByThread[Environment.CurrentManagedThreadId] = null;
        }
    }

    private void ReportProgress()
    {
        foreach (var search in searchByThread.Values.OfType<Search>().Where(search => search.Elapsed > BetweenReports))
        {
            search.Tile.Tell(new StillDeciding(search.Elapsed.TotalSeconds, search.Progress.ToString()), ActorRefs.NoSender);
        }
    }

    private sealed record Search(IActorRef Tile, long Start, SearchProgress Progress)
    {
        public TimeSpan Elapsed => Stopwatch.GetElapsedTime(Start);
    }
}

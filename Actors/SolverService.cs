using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using WsnActors.Messages;
using WsnActors.Solver;

namespace WsnActors.Actors;

internal sealed record SolveTask(ISolverTask Task, CancellationToken Cancellation);

/// <param name="Seconds">Wall time, for the results only.</param>
internal sealed record TaskSolved(Decision Decision, double Seconds);

internal sealed record TaskFailed(Exception Cause);

/// <summary>On its way from the solver to the run. It is no sign that the job still lives.</summary>
internal sealed record DecisionNews(StillDeciding Decision) : INotInfluenceReceiveTimeout;

/// <summary>Solves leaders' tasks on threads of its own, so that no dispatcher, and no heartbeat, ever waits for a solver.</summary>
internal sealed class SolverService(int threads) : UntypedActor, IWithTimers, IDisposable
{
    // Branch and bound recurses once for each sensor that it decides.
    private const int StackBytes = 16 << 20;

    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(0.5);

    private readonly BlockingCollection<(SolveTask Request, IActorRef Leader)> queue = [];
    private readonly Search?[] searches = new Search?[threads];

    public ITimerScheduler Timers { get; set; } = null!;

    public void Dispose() => queue.CompleteAdding();

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(ReportProgress), new ReportProgress(), BetweenReports);
        foreach (var i in Enumerable.Range(0, threads))
        {
            new Thread(() => Work(i), StackBytes) { IsBackground = true, Name = $"solver-{i}" }.Start();
        }
    }

    protected override void PostStop() => Dispose();

    protected override void OnReceive(object message)
    {
        if (message is SolveTask task)
        {
            queue.Add((task, Sender));
            return;
        }

        foreach (var search in searches.OfType<Search>().Where(search => search.Elapsed > BetweenReports))
        {
            search.Leader.Tell(new DecisionNews(new StillDeciding(search.Elapsed.TotalSeconds, search.Progress.ToString())));
        }
    }

    private void Work(int thread)
    {
        foreach (var (request, leader) in queue.GetConsumingEnumerable())
        {
            try
            {
                request.Cancellation.ThrowIfCancellationRequested();
                var search = searches[thread] = new Search(leader, Stopwatch.GetTimestamp(), new SearchProgress());
                var decision = search.Progress.Watch(request.Task, request.Cancellation);
                leader.Tell(new TaskSolved(decision, search.Elapsed.TotalSeconds), ActorRefs.NoSender);
            }
            catch (Exception e)
            {
                leader.Tell(new TaskFailed(e), ActorRefs.NoSender);
            }

            searches[thread] = null;
        }
    }

    private sealed record ReportProgress;

    private sealed record Search(IActorRef Leader, long Start, SearchProgress Progress)
    {
        public TimeSpan Elapsed => Stopwatch.GetElapsedTime(Start);
    }
}

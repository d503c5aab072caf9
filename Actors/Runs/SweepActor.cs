using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Ends a job from below: the place that its runs take place in is gone.</summary>
internal sealed record AbortJob(Exception Cause);

/// <summary>Between a job and its run host, in either direction.</summary>
internal sealed record AboutRun(int Run, IPayload Payload);

/// <summary>What a job can use. A run host says so as it starts, and whenever it changes.</summary>
internal sealed record Capacity(int Workers, int Threads);

/// <summary>A job: opens its runs, a bounded number at a time, and hands each result to the job's owner.</summary>
/// <param name="runHost">Takes the runs, locally or for a cluster.</param>
internal sealed class SweepActor(Job job, ProtocolCatalog protocols, Props runHost, TaskCompletionSource done) : UntypedActor
{
    // Enough small runs that no thread waits for one, yet one large network at a time on a worker.
    public const int OpenRunsForThread = 4;
    private const int OpenSensorsForWorker = 200_000;

    private readonly Dictionary<int, PlannedRun> open = [];
    private readonly HashSet<(int Subregion, int Round)> traced = [];
    private Capacity capacity = new(0, 0);
    private IActorRef host = ActorRefs.Nobody;
    private Exception? failure;
    private int opened;
    private long openSensors;

    private long MostOpenSensors => (long)OpenSensorsForWorker * capacity.Workers;

    protected override void PreStart() => host = Context.ActorOf(runHost);

    // The job's owner is told only now, when no child is left that could still call it.
    protected override void PostStop() => _ =
        failure is not null ? done.TrySetException(failure)
        : job.Progress.RunsEnded == job.Runs.Count ? done.TrySetResult()
        : done.TrySetCanceled();

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.StopAndReport(Abort);

    protected override void OnReceive(object message)
    {
        try
        {
            switch (message)
            {
                case AbortJob abort:
                    Abort(abort.Cause);
                    return;
                case Capacity latest:
                    capacity = latest;
                    break;
                case AboutRun news:
                    Hear(open[news.Run], news.Payload);
                    break;
            }

            OpenRuns();
        }
        catch (Exception e)
        {
            Abort(e);
        }
    }

    private void Hear(PlannedRun run, IPayload news)
    {
        switch (news)
        {
            case RunProgress progress:
                job.Progress.Report(progress);
                break;
            case RoundUnderWay round:
                job.Progress.LongRound = round;
                break;
            case StillDeciding decision:
                job.Progress.Report(decision);
                break;
            case RoundTraced round:
                if (traced.Add((round.Subregion, round.Round)))
                {
                    job.Tracing!.OnBlock(round.Subregion, round.Round, round.Block);
                }

                host.Tell(new AboutRun(run.Number, new TraceStored()));
                break;
            case RunFinished finished:
                HandOver(new RunEnded(run) { Result = finished.Result, Rows = finished.Rows });
                break;
            case Failed failed:
                HandOver(new RunEnded(run) { Failure = failed.ToException(), Fault = failed.Fault });
                break;
        }
    }

    private void HandOver(RunEnded ended)
    {
        job.OnEnded(ended);
        job.Progress.RunsEnded++;
        job.Progress.LongRound = null;
        open.Remove(ended.Run.Number);
        openSensors -= job.Files.SensorsOf(ended.Run.Scenario);
    }

    private void OpenRuns()
    {
        while (opened < job.Runs.Count && open.Count < OpenRunsForThread * capacity.Threads && openSensors < MostOpenSensors)
        {
            var run = job.Study.Run(job.Runs[opened++]);
            var sensors = job.Files.SensorsOf(run.Scenario);
            open.Add(run.Number, run);
            openSensors += sensors;
            var request = new SimulateRun(run.Number, run.Scenario, job.Files.ContentsFor(run.Scenario), job.Tracing?.Scope, job.Runs.Count == 1, SpreadOf(run, sensors));
            host.Tell(new AboutRun(run.Number, request));
        }

        if (job.Progress.RunsEnded == job.Runs.Count)
        {
            Context.Stop(Self);
        }
    }

    /// <summary>Runs side by side scale best, so a run is spread only as far as there are too few of them.</summary>
    private Spread SpreadOf(PlannedRun run, int sensors)
    {
        var sideBySide = (int)Math.Clamp(MostOpenSensors / Math.Max(1, sensors), 1, job.Runs.Count);
        var threads = (capacity.Threads + sideBySide - 1) / sideBySide;

        // A localized protocol's windows are shorter than a message's way between workers, so only its memory is worth spreading.
        if (job.Tiles is null && sensors <= OpenSensorsForWorker && protocols.For(run.Scenario).HasThinWindows(run.Scenario))
        {
            return new Spread(Math.Min(threads, capacity.Threads / capacity.Workers), Tiles: null, OverWorkers: false);
        }

        return new Spread(threads, job.Tiles, OverWorkers: sideBySide < capacity.Workers);
    }

    private void Abort(Exception cause)
    {
        failure ??= cause;
        Context.Stop(Self);
    }
}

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
/// <param name="Bytes">Of memory, on all workers together.</param>
/// <param name="OpenRuns">How many runs the host wants to have, with those that wait for their turn.</param>
internal sealed record Capacity(int Workers, int Threads, long Bytes, int OpenRuns);

/// <summary>What the user should know of the place that a job's runs take place in.</summary>
internal sealed record JobNote(string Text);

/// <summary>Tells a run host that it has had the job's last run.</summary>
internal sealed record AllRunsOpened;

/// <summary>A job: opens its runs, a bounded number at a time, and hands each result to the job's owner.</summary>
/// <param name="runHost">Takes the runs, locally or for a cluster.</param>
internal sealed class SweepActor(Job job, ProtocolCatalog protocols, Props runHost, TaskCompletionSource done) : UntypedActor
{
    private readonly Dictionary<int, PlannedRun> open = [];
    private readonly HashSet<(int Subregion, int Round)> traced = [];
    private Capacity capacity = new(0, 0, 0, 0);
    private IActorRef host = ActorRefs.Nobody;
    private Exception? failure;
    private int opened;
    private long openBytes;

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
                case CutShort when open.Count == 0:
                    Context.Stop(Self);
                    return;
                case CutShort cut:
                    host.Tell(new AboutRun(open.Keys.Single(), cut));
                    break;
                case JobNote note:
                    job.OnNote?.Invoke(note.Text);
                    break;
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
            case RunNote note:
                job.OnNote?.Invoke(note.Text);
                break;
            case KeepNews kept:
                job.KeptTiles!.Add(kept.Pass, kept.Block);
                break;
            case AskForKept question:
                host.Tell(new AboutRun(run.Number, new KeptNews(question, job.KeptTiles!.Read(question.Pass, question.Number))));
                break;
            case RunFinished finished:
                HandOver(new RunEnded(run) { Result = finished.Result, Rows = finished.Rows, CutShortAfter = finished.CutShortAfter });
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
        openBytes -= BytesOf(ended.Run);
    }

    private void OpenRuns()
    {
        while (opened < job.Runs.Count && open.Count < capacity.OpenRuns && openBytes < capacity.Bytes)
        {
            var run = job.Study.Run(job.Runs[opened++]);
            var bytes = BytesOf(run);
            open.Add(run.Number, run);
            openBytes += bytes;
            var files = job.Files.ContentsFor(run.Scenario);
            var request = new SimulateRun(run.Number, run.Scenario, files, job.Tracing?.Scope, ReportsProgress: job.Runs.Count == 1, SpreadOf(bytes))
            {
                Bytes = bytes,
                KeepsTiles = job.KeptTiles is not null,
            };
            host.Tell(new AboutRun(run.Number, request));
            if (opened == job.Runs.Count)
            {
                host.Tell(new AllRunsOpened());
            }
        }

        if (job.Progress.RunsEnded == job.Runs.Count)
        {
            Context.Stop(Self);
        }
    }

    private long BytesOf(PlannedRun run) => RunMemory.Of(run.Scenario, protocols.For(run.Scenario), job.Files.SensorsOf(run.Scenario));

    /// <summary>Runs side by side scale best, so a run is spread only as far as there are too few of them, or too little memory for more.</summary>
    private Spread SpreadOf(long bytes)
    {
        var sideBySide = (int)Math.Clamp(capacity.Bytes / bytes, 1, job.Runs.Count);
        var threads = (capacity.Threads + sideBySide - 1) / sideBySide;
        var workers = sideBySide < capacity.Workers ? capacity.Workers : 1;
        return new Spread(threads, job.Tiles, workers, capacity.Bytes / Math.Min(sideBySide, capacity.Threads));
    }

    private void Abort(Exception cause)
    {
        failure ??= cause;
        Context.Stop(Self);
    }
}

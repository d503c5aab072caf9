using Akka.Actor;

namespace WsnActors.Actors;

/// <summary>Ends a job from below: the place that its subregions run in is gone.</summary>
internal sealed record AbortJob(Exception Cause);

/// <summary>A job: opens its runs, a bounded number at a time, and hands each result to the job's owner.</summary>
/// <param name="subregionHost">Takes SimulateSubregion and AbandonRun, locally or for a cluster.</param>
internal sealed class SweepActor(Job job, ProtocolCatalog protocols, Props subregionHost, TaskCompletionSource done) : UntypedActor
{
    // Enough small runs to keep a large cluster busy, yet one large network at a time.
    private const int MostOpenRuns = 1024;
    private const int MostOpenSensors = 200_000;

    private IActorRef subregions = ActorRefs.Nobody;
    private Exception? failure;
    private int opened;
    private long openSensors;

    protected override void PreStart()
    {
        subregions = Context.ActorOf(subregionHost);
        Self.Tell(job);
    }

    // The job's owner is told only now, when no child is left that could still call it.
    protected override void PostStop() => _ =
        failure is not null ? done.TrySetException(failure)
        : job.Progress.RunsEnded == job.Runs.Count ? done.TrySetResult()
        : done.TrySetCanceled();

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(0, -1, cause =>
    {
        Abort(cause);
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        try
        {
            switch (message)
            {
                case AbortJob abort:
                    Abort(abort.Cause);
                    return;
                case RunEnded ended:
                    HandOver(ended);
                    break;
            }

            OpenRuns();
        }
        catch (Exception e)
        {
            Abort(e);
        }
    }

    private void HandOver(RunEnded ended)
    {
        job.OnEnded(ended);
        job.Progress.RunsEnded++;
        openSensors -= job.Files.SensorsOf(ended.Run.Scenario);
    }

    private void OpenRuns()
    {
        while (opened < job.Runs.Count && opened - job.Progress.RunsEnded < MostOpenRuns && openSensors < MostOpenSensors)
        {
            var run = job.Study.Run(job.Runs[opened++]);
            openSensors += job.Files.SensorsOf(run.Scenario);
            Context.ActorOf(Dispatchers.PropsOf(() => new RunActor(run, job, protocols, subregions)));
        }

        if (job.Progress.RunsEnded == job.Runs.Count)
        {
            Context.Stop(Self);
        }
    }

    private void Abort(Exception cause)
    {
        failure ??= cause;
        Context.Stop(Self);
    }
}

using Akka.Actor;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>A sensor: answers each of its subregion's steps, asking the solver service on the way if its protocol wants to.</summary>
internal sealed class SensorActor(SubregionSetup setup, int slot, Workbench workbench, CancellationToken subregionStopped) : UntypedActor, IWatched
{
    private readonly SensorNode node = new(setup, slot);
    private object? work;

    int IWatched.CallbacksBegun => node.CallbacksBegun;

    int IWatched.PatienceSeconds => setup.CallbackSeconds;

    private FaultText TextOfCallback => new((object?)node.Logic ?? setup.Protocol, node.Callback, setup.Protocol);

    private string Whereabouts =>
        $"{setup.Protocol.Name} is still in {node.Callback}, at the sensor in place {node.Id.Index + 1} of the deployment, {node.Now:0.000000} s into round {Math.Max(node.Round, 1)} of the run with seed {setup.Scenario.Seed}.";

    void IWatched.Warn(string news) => workbench.Warn($"{Whereabouts} {news}");

    void IWatched.GiveUp() => (workbench.GiveUp ?? workbench.Warn)($"{Whereabouts} It did not return within {Keys.CallbackSeconds.Name} = {setup.CallbackSeconds}, and cannot be stopped.");

    void IWatched.Run()
    {
        if (work is TaskSolved solved)
        {
            node.Resume(solved.Decision, solved.Seconds);
        }
        else
        {
            node.Take((Step)work!);
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case DecisionNews:
                Context.Parent.Tell(message);
                return;
            case TaskFailed failed:
                Fail(failed.Cause, new FaultText(node.WaitingFor!, nameof(ISolverTask.Solve), setup.Protocol));
                break;
            case Step or TaskSolved when setup.Brake.IsPulledElsewhere(setup):
                return;
            case Step when setup.IsSkipped(slot):
                break;
            case Step or TaskSolved:
                Run(message);
                break;
        }

        if (node.WaitingFor is { } task)
        {
            workbench.Solver.Tell(new SolveTask(task, subregionStopped));
        }
        else
        {
            Context.Parent.Tell(node.FinishStep());
        }
    }

    private void Run(object message)
    {
        work = message;
        var (thrown, wasStuck) = setup.IsWatched ? Watchdog.Run(this) : (RunUnwatched(), false);
        work = null;
        if (wasStuck)
        {
            // Any other sensor may get stuck as well, and hold its thread for as long again.
            setup.Brake.Pull(setup);
            setup.SkipAfter(-1);
            node.Break(FaultKind.Hang, TextOfCallback.OfHang(thrown, setup.CallbackSeconds));
        }
        else if ((node.Storm ?? thrown) is { } cause)
        {
            Fail(cause, TextOfCallback);
        }
    }

    private Exception? RunUnwatched()
    {
        try
        {
            ((IWatched)this).Run();
            return null;
        }
        catch (Exception e)
        {
            return e;
        }
    }

    private void Fail(Exception cause, FaultText text)
    {
        setup.SkipAfter(slot);
        var (kind, what) = text.Of(cause);
        node.Break(kind, what);
    }
}

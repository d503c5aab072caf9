using Akka.Actor;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>What a process offers the subregions that it hosts.</summary>
/// <param name="Warn">Tells the user directly, also when no thread is free for actors.</param>
internal sealed record Workbench(ProtocolCatalog Protocols, IActorRef Solver, int Threads, Action<string> Warn)
{
    /// <summary>Is told of a callback that cannot be stopped. Where this is not set, that is only warned of.</summary>
    public Action<string>? GiveUp { get; init; }

    /// <summary>Sends the steps of an instant to the last sensor first. Only a protocol whose sensors share state can tell.</summary>
    public bool StepsInReverse { get; init; }
}

/// <summary>
/// The entity (run, subregion): parent of its sensors, and their radio medium. It runs its rounds to the end,
/// tells <paramref name="listener"/> the result, and stops. It is the same locally and on a cluster.
/// </summary>
internal sealed class SubregionActor(SimulateSubregion request, Workbench workbench, Brake brake, IActorRef listener) : UntypedActor, IDisposable
{
    private readonly CancellationTokenSource stopped = new();
    private Medium? medium;

    public static Props Props(SimulateSubregion request, Workbench workbench, Brake brake, IActorRef listener) =>
        Dispatchers.PropsOf(() => new SubregionActor(request, workbench, brake, listener));

    public void Dispose() => stopped.Cancel();

    protected override void PreStart() => Self.Tell(new ContinueSubregion());

    protected override void PostStop() => Dispose();

    // A restarted sensor would have lost its battery, so a crash in one fails the subregion.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(0, -1, cause =>
    {
        Fail(cause is ActorInitializationException { InnerException: { } inner } ? inner : cause);
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        try
        {
            switch (message)
            {
                case StepTaken answer when medium!.Accept(answer):
                    FinishRound();
                    break;
                case ContinueSubregion:
                    medium ??= CreateSensors();
                    StartRoundOrFinish();
                    break;
                case DecisionNews:
                    listener.Tell(message);
                    break;
            }
        }
        catch (Exception e)
        {
            Fail(e);
        }
    }

    private Medium CreateSensors()
    {
        var setup = new SubregionSetup(request, workbench.Protocols.For(request.Scenario), brake);
        var self = Self;
        var sensors = new IActorRef[setup.Size];
        foreach (var slot in Enumerable.Range(0, setup.Size))
        {
            sensors[slot] = Context.ActorOf(Dispatchers.PropsOf(() => new SensorActor(setup, slot, workbench, stopped.Token)));
        }

        return new Medium(setup, (slot, step) => sensors[slot].Tell(step, self), workbench.StepsInReverse);
    }

    private void FinishRound()
    {
        if (medium!.Failure is { } failure)
        {
            End(failure);
            return;
        }

        var trace = medium.PackTrace();
        if (trace is not null || request.ReportsRounds)
        {
            listener.Tell(new RoundFinished(request.Subregion, medium.Round, medium.Log.DrainedShare(), trace));
        }
        else
        {
            StartRoundOrFinish();
        }
    }

    private void StartRoundOrFinish()
    {
        if (!medium!.TryStartRound())
        {
            End(medium.Log.Result());
        }
    }

    private void Fail(Exception cause) => End(new SubregionFailed(
        request.Subregion,
        cause is InputException or SimulationException ? cause.Message
            : $"{request.Scenario.Get(Keys.Protocol)} failed in subregion {request.Subregion + 1}, round {Math.Max(medium?.Round ?? 1, 1)}: {cause.GetType().Name}: {cause.Message}",
        cause is InputException));

    private void End(ISubregionEvent outcome)
    {
        if (!stopped.IsCancellationRequested)
        {
            stopped.Cancel();
            listener.Tell(outcome, Self);
            Context.Stop(Self);
        }
    }
}

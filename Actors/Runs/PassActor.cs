using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <param name="FinishedRounds">Null if there are none.</param>
internal sealed record PassCutShort(RunAssembler? FinishedRounds);

/// <summary>
/// One simulation of a run's field, from the first round to the last. Its tiles stop with it. It ends by telling its run
/// a complete <see cref="RunAssembler"/>, a <see cref="ProtocolFault"/>, <see cref="Failed"/>, <see cref="TileLost"/>,
/// <see cref="OverlapFailed"/> or <see cref="PassCutShort"/>.
/// </summary>
internal abstract class PassActor(SimulateRun run, RunSite site) : UntypedActor
{
    private const int MillisecondsBetweenProgress = 1000;

    /// <summary>A shorter pass is not worth the time of packing its tiles.</summary>
    private const int MillisecondsBeforeKeeping = 2000;

    private readonly long start = Environment.TickCount64;
    private readonly Queue<Action> afterStorage = new();
    private readonly Queue<IPayload> toKeep = new();
    private AskForKept? question;
    private long lastProgress;
    private bool hasEnded;

    protected SimulateRun Run => run;

    protected Workbench Workbench => site.Workbench;

    protected IActorRef TileHost => field ??= Context.ActorOf(StaysOnWorker ? LocalTiles.Props(Workbench) : site.TileHost);

    /// <summary>Its tiles would lose more between workers than they gain.</summary>
    protected virtual bool StaysOnWorker => false;

    /// <summary>Passes of one run with the same name can take over each other's finished tiles. Null if its tiles are not kept.</summary>
    protected virtual string? NameOfKept => null;

    protected override void PreStart() => Self.Tell(run);

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(0, -1, _ => Directive.Escalate, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case not null when hasEnded:
                break;
            case SimulateRun when run.KeepsTiles && NameOfKept is { } name:
                Ask(new AskForKept(name, 0));
                break;
            case SimulateRun:
                Start();
                break;
            case KeptNews answer:
                TakeOver(answer);
                break;
            case CutShort:
                End(new PassCutShort(FinishedRounds()));
                break;
            case TraceStored:
                afterStorage.Dequeue()();
                break;
            case StillDeciding or RoundUnderWay or WorkerDied:
                Context.Parent.Tell(message);
                break;
            case Failed or TileLost:
                End(message);
                break;
            default:
                OnTileNews(message!);
                break;
        }

        SendWhatIsToBeKept();
    }

    protected abstract void Start();

    protected abstract void OnTileNews(object news);

    /// <summary>Gets what an earlier pass gave to <see cref="Keep"/>, in order, before <see cref="Start"/>.</summary>
    protected virtual void Restore(IPayload news)
    {
    }

    /// <summary>The rounds that the whole field has finished; null if there are none, or its tiles go through them one after another.</summary>
    protected virtual RunAssembler? FinishedRounds() => null;

    protected void Keep(IPayload news)
    {
        if (run.KeepsTiles && NameOfKept is not null)
        {
            toKeep.Enqueue(news);
        }
    }

    /// <summary>Goes on once the block is stored, or at once if there is none.</summary>
    protected void Store(int subregion, int round, byte[]? block, Action goOn)
    {
        if (block is null)
        {
            goOn();
            return;
        }

        afterStorage.Enqueue(goOn);
        Context.Parent.Tell(new RoundTraced(subregion, round, block));
    }

    protected void ShowProgress(Func<double> share, int round)
    {
        if (run.ReportsProgress && Environment.TickCount64 - lastProgress > MillisecondsBetweenProgress)
        {
            lastProgress = Environment.TickCount64;
            Context.Parent.Tell(new RunProgress(share(), round));
        }
    }

    protected void End(object outcome)
    {
        hasEnded = true;
        Context.Parent.Tell(outcome);
    }

    private void Ask(AskForKept next)
    {
        question = next;
        Context.Parent.Tell(next);
    }

    private void TakeOver(KeptNews answer)
    {
        // It may be the answer to a pass before this one.
        if (answer.Question != question)
        {
            return;
        }

        if (answer.Block is null)
        {
            question = null;
            Start();
            return;
        }

        Restore(Workbench.Wire.UnpackWhole(answer.Block));
        Ask(answer.Question with { Number = answer.Question.Number + 1 });
    }

    private void SendWhatIsToBeKept()
    {
        while (toKeep.Count > 0 && !hasEnded && Environment.TickCount64 - start > MillisecondsBeforeKeeping)
        {
            Context.Parent.Tell(new KeepNews(NameOfKept!, Workbench.Wire.PackWhole(toKeep.Dequeue())));
        }
    }
}

using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// One simulation of a run's field, from the first round to the last. Its tiles stop with it. It ends by telling its run
/// a complete <see cref="RunAssembler"/>, a <see cref="ProtocolFault"/>, <see cref="Failed"/> or <see cref="TileLost"/>.
/// </summary>
internal abstract class PassActor(SimulateRun run, RunSite site) : UntypedActor
{
    private const int MillisecondsBetweenProgress = 1000;

    private readonly Queue<Action> afterStorage = new();
    private long lastProgress;
    private bool hasEnded;

    protected SimulateRun Run => run;

    protected IActorRef TileHost { get; } = Context.ActorOf(site.TileHost);

    protected override void PreStart() => Self.Tell(run);

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(0, -1, _ => Directive.Escalate, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case not null when hasEnded:
                break;
            case SimulateRun:
                Start();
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
    }

    protected abstract void Start();

    protected abstract void OnTileNews(object news);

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
}

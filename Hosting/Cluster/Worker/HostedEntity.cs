using Akka.Actor;
using Akka.Cluster.Sharding;
using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>What a worker's entities share.</summary>
internal sealed record WorkerContext(WorkerIdentity Identity, ClusterSettings Settings, Workbench Workbench, WorkerLoad Load);

internal sealed class TicketExtractor : IMessageExtractor
{
    public string? EntityId(object message) => message is IToEntity { Ticket: var ticket } ? $"{ticket.Job:x}-{ticket.Number:x}" : null;

    public object EntityMessage(object message) => message;

    public string? ShardId(object message) => message is IToEntity { Ticket: var ticket } ? $"{ticket.Shard}" : null;

    public string ShardId(string entityId, object? messageHint = null) => ShardId(messageHint!)!;
}

/// <summary>The sharded entity: a <see cref="WorkerSession"/>, and under it the same run or tile actor as a local job has.</summary>
internal sealed class HostedEntity : UntypedActor, IWithTimers
{
    private readonly WorkerContext worker;
    private readonly WorkerSession session;

    /// <summary>What the owner has said while its run waits for its turn.</summary>
    private readonly List<IPayload> early = [];

    private IActorRef owner = ActorRefs.Nobody;
    private HostedJob? job;
    private IActorRef? work;
    private bool isSayingResult;
    private ClusterTally? tally;

    public HostedEntity(WorkerContext worker)
    {
        this.worker = worker;
        session = new WorkerSession(worker.Identity, Random.Shared.NextInt64(1, long.MaxValue), Reply, Deliver);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Beat), new Beat(), Beat.Interval);

    protected override void PostStop()
    {
        if (job is not null)
        {
            job.Queue.Remove(this);
            worker.Load.Ended(session.First!.Ticket.Job);
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IToEntity addressed:
                owner = Sender;
                session.Hear(addressed);
                break;
            case RunFinished finished:
                isSayingResult = true;
                session.Say(finished with { Work = tally?.AsWork() });
                isSayingResult = false;
                job!.Queue.Remove(this);
                break;
            case Failed failed:
                session.Say(failed);
                job!.Queue.Remove(this);
                break;
            case Turn turn:
                work = Context.ActorOf(RunActor.Props(turn.Run, new RunSite(worker.Workbench, TileHostFor(turn.Run), RunPacker.Pack)));
                early.ForEach(work.Tell);
                break;
            case IPayload news:
                session.Say(news);
                break;
            case Beat:
                session.Beat();
                break;
            case ShardIsMoving:
                session.HandOver();
                break;
        }

        if (session.HasEnded || message is ShardIsMoving)
        {
            Context.Stop(Self);
        }
    }

    private void Deliver(IPayload payload)
    {
        if (work is not null)
        {
            work.Tell(payload);
        }
        else if (job is not null)
        {
            early.Add(payload);
        }
        else
        {
            Open(payload);
        }
    }

    private void Open(IPayload request)
    {
        if (request is not (SimulateRun or SimulateIslands or SimulatePart or SimulateCore))
        {
            throw new SimulationException($"{request.GetType().Name} starts no run or tile.");
        }

        job = worker.Load.Started(session.First!.Ticket.Job);
        if (request is SimulateRun run)
        {
            var self = Self;
            job.Queue.Add(this, run.Bytes, () => self.Tell(new Turn(run), ActorRefs.NoSender));
        }
        else
        {
            work = Context.ActorOf(TileActor.PropsFor((IToTile)request, worker.Workbench, new Brake(), Self));
        }
    }

    private void Reply(IFromEntity reply)
    {
        if (isSayingResult && reply is EntityReply { Piece: { Index: 0, EndsPayload: true } })
        {
            job!.SendResult(reply, owner);
        }
        else
        {
            owner.Tell(reply, ActorRefs.NoSender);
        }
    }

    private Props TileHostFor(SimulateRun run)
    {
        if (run.Spread.Workers == 1)
        {
            return LocalTiles.Props(worker.Workbench);
        }

        var first = session.First!;
        var settings = worker.Settings with { Contacts = [Endpoint.Parse(worker.Identity.Address)] };
        var deaths = new CrashCounts(run.DeathsAllowed);
        tally = new ClusterTally();
        return WorkDispatcherActor.Props(
            context => new TileDispatcher(context, deaths),
            () => new WorkOwner(first.Ticket.Job, settings, new WorkerRegistry(settings, first.Opening!.Needs), worker.Identity.Wire, tally));
    }

    /// <summary>Sharding sends it in place of a poison pill.</summary>
    internal sealed record ShardIsMoving;

    private sealed record Turn(SimulateRun Run);
}

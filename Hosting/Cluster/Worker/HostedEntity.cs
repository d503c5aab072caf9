using Akka.Actor;
using Akka.Cluster.Sharding;
using WsnActors.Actors;
using WsnActors.Messages;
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

/// <summary>The sharded entity: an <see cref="Outpost"/>, and under it the same run or tile actor as a local job has.</summary>
internal sealed class HostedEntity : UntypedActor, IWithTimers
{
    private readonly WorkerContext worker;
    private readonly Outpost outpost;
    private IActorRef owner = ActorRefs.Nobody;
    private IActorRef? work;
    private ClusterTally? tally;

    public HostedEntity(WorkerContext worker)
    {
        this.worker = worker;
        outpost = new Outpost(worker.Identity, Random.Shared.NextInt64(1, long.MaxValue), reply => owner.Tell(reply, ActorRefs.NoSender), Deliver);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Beat), new Beat(), Beat.Interval);

    protected override void PostStop()
    {
        if (work is not null)
        {
            worker.Load.Ended(outpost.First!.Ticket.Job);
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IToEntity post:
                owner = Sender;
                outpost.Hear(post);
                break;
            case RunFinished finished:
                outpost.Say(finished with { Work = tally?.AsWork() });
                break;
            case IPayload news:
                outpost.Say(news);
                break;
            case Beat:
                outpost.Beat();
                break;
            case ShardIsMoving:
                outpost.HandOver();
                break;
        }

        if (outpost.HasEnded || message is ShardIsMoving)
        {
            Context.Stop(Self);
        }
    }

    private void Deliver(IPayload payload)
    {
        if (work is not null)
        {
            work.Tell(payload);
            return;
        }

        worker.Load.Started(outpost.First!.Ticket.Job);
        work = Context.ActorOf(payload is SimulateRun run
            ? RunActor.Props(run, new RunSite(worker.Workbench, TileHostFor(run), RunPacker.Pack))
            : TileActor.PropsFor((IToTile)payload, worker.Workbench, new Brake(), Self));
    }

    private Props TileHostFor(SimulateRun run)
    {
        if (!run.Spread.OverWorkers)
        {
            return LocalTiles.Props(worker.Workbench);
        }

        var first = outpost.First!;
        var settings = worker.Settings with { Contacts = [Endpoint.Parse(worker.Identity.Address)] };
        var deaths = new DeathToll(run.DeathsAllowed);
        tally = new ClusterTally();
        return CourierActor.Props(
            desk => new TileCourier(desk, deaths),
            () => new Consignor(first.Ticket.Job, settings, new Roster(settings, first.Opening!.Needs), worker.Identity.Wire, tally));
    }

    /// <summary>Sharding sends it in place of a poison pill.</summary>
    internal sealed record ShardIsMoving;
}

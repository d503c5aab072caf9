using Akka.Actor;
using Akka.Cluster.Sharding;
using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>What a worker's entities share.</summary>
internal sealed record WorkerContext(string Address, ClusterSettings Settings, Workbench Workbench, Wire Wire, WorkerLoad Load)
{
    public Dictionary<string, PluginBuild> Builds { get; } = Plugins.BuildsOf(Workbench.Protocols.All);
}

internal sealed class TicketExtractor : IMessageExtractor
{
    public string? EntityId(object message) => message is IToEntity { Ticket: var ticket } ? $"{ticket.Job:x}-{ticket.Number}" : null;

    public object EntityMessage(object message) => message;

    public string? ShardId(object message) => message is IToEntity { Ticket: var ticket } ? $"{ticket.Shard}" : null;

    public string ShardId(string entityId, object? messageHint = null) => ShardId(messageHint!)!;
}

/// <summary>
/// The sharded entity: gathers a request from its parts, runs the same <see cref="SubregionActor"/> as a local job does,
/// and sends its events back one acknowledged part at a time. It stops when it is done or its job falls silent.
/// </summary>
internal sealed class HostedSubregion(WorkerContext worker) : UntypedActor
{
    private readonly List<byte[]> requestParts = [];
    private readonly Queue<OutputPart> unacknowledged = new();
    private Ticket? ticket;
    private IActorRef owner = ActorRefs.Nobody;
    private IActorRef? subregion;
    private StillDeciding? decision;
    private int nextIndex;
    private bool hasEnded;

    protected override void PreStart() => Context.SetReceiveTimeout(worker.Settings.OwnerTimeout);

    protected override void PostStop()
    {
        if (ticket is { } taken)
        {
            worker.Load.Ended(taken.Job, hasEnded);
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RequestPart part when !IsOfThisBuild(part):
                Leave(new Refused(part.Ticket, worker.Address));
                break;
            case RequestPart part when part.Index == requestParts.Count:
                Take(part);
                break;
            case RequestPart or Poll when ticket is null:
                Leave(new NeedPart(((IToEntity)message).Ticket, worker.Address, 0));
                break;
            case Poll poll:
                Answer(poll);
                break;
            case ISubregionEvent happened:
                Queue(happened);
                break;
            case DecisionNews news:
                decision = news.Decision;
                break;
            case Release or ReceiveTimeout:
                Context.Stop(Self);
                break;
        }
    }

    private bool IsOfThisBuild(RequestPart part) => part.Version == worker.Settings.Version
        && part.Builds?.All(wanted => worker.Builds.GetValueOrDefault(wanted.Key)?.Sha256 == wanted.Value.Sha256) != false;

    private void Take(RequestPart part)
    {
        if (ticket is null)
        {
            (ticket, owner) = (part.Ticket, Sender);
            worker.Load.Started(part.Ticket.Job);
        }

        requestParts.Add(part.Bytes);
        if (!part.IsLast)
        {
            owner.Tell(new NeedPart(part.Ticket, worker.Address, requestParts.Count));
            return;
        }

        try
        {
            var request = worker.Wire.Unpack<SimulateSubregion>(requestParts);
            if (worker.Workbench.Protocols.All.Any(protocol => protocol.Name == request.Scenario.Get(Keys.Protocol)))
            {
                subregion = Context.ActorOf(SubregionActor.Props(request, worker.Workbench, new Brake(), Self));
            }
            else
            {
                Leave(new Refused(part.Ticket, worker.Address));
            }
        }
        catch (MessagePack.MessagePackSerializationException e)
        {
            Queue(new SubregionFailed(0, $"Worker {worker.Address} cannot read the scenario: {e.GetBaseException().Message}", IsBadInput: false));
        }
    }

    private void Queue(ISubregionEvent happened)
    {
        hasEnded = happened is not RoundFinished;
        var parts = worker.Wire.Pack(happened);
        foreach (var (i, bytes) in parts.Index())
        {
            unacknowledged.Enqueue(new OutputPart(ticket!.Value, worker.Address, nextIndex++, EndsEvent: i == parts.Length - 1, bytes));
        }

        SendOutput();
    }

    private void Answer(Poll poll)
    {
        var isAcknowledgement = unacknowledged.TryPeek(out var sent) && sent.Index < poll.Next;
        if (isAcknowledgement)
        {
            unacknowledged.Dequeue();
        }

        if (unacknowledged.Count > 0)
        {
            SendOutput();
        }
        else if (isAcknowledgement)
        {
            subregion.Tell(new ContinueSubregion());
        }
        else
        {
            owner.Tell(subregion is null ? new NeedPart(poll.Ticket, worker.Address, requestParts.Count) : new StillWorking(poll.Ticket, worker.Address, decision));
            decision = null;
        }
    }

    // The very last part needs no acknowledgement: if it is lost, the job finds the entity gone and replays it.
    private void SendOutput()
    {
        owner.Tell(unacknowledged.Peek());
        if (hasEnded && unacknowledged.Count == 1)
        {
            Context.Stop(Self);
        }
    }

    private void Leave(IFromEntity lastWord)
    {
        Sender.Tell(lastWord);
        Context.Stop(Self);
    }
}

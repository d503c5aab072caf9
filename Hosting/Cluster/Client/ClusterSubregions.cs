using Akka.Actor;
using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>
/// The cluster's counterpart of <see cref="LocalSubregions"/>: ships a job's subregions to the sharded entities and
/// brings their events back. A subregion whose entity is lost goes back into the queue, to be replayed.
/// </summary>
internal sealed class ClusterSubregions(ClusterSettings settings, Roster roster, Wire wire, ClusterTally tally) : UntypedActor, IWithTimers
{
    /// <summary>Workers that answer for themselves but whose entities never do have lost their coordinator for good.</summary>
    private const int StallInLostTimeouts = 6;

    private readonly long job = Random.Shared.NextInt64();
    private readonly SubregionQueue queue = new();
    private readonly ShardBoard shards = new();
    private readonly Dictionary<Ticket, Shipment> shipments = [];
    private readonly Dictionary<string, ActorSelection> gateways = [];
    private long tickets;
    private int beatsWithoutWorker;
    private int beatsWithoutAnswer;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Self.Tell(new Beat());

    protected override void PostStop() => Release(_ => true);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case SimulateSubregion request:
                queue.Add(request, Sender);
                break;
            case AbandonRun abandon:
                queue.Drop(abandon.Run);
                Release(shipment => shipment.Request.Run == abandon.Run);
                break;
            case WorkerStatus status:
                roster.Hear(status);
                roster.LogObjections();
                shards.Follow(roster);
                break;
            case IFromEntity answer when shipments.TryGetValue(answer.Ticket, out var shipment):
                Handle(answer, shipment);
                break;
            case IFromEntity stale and (OutputPart or StillWorking):
                Sender.Tell(new Release(stale.Ticket));
                break;
            case Beat:
                AskAround();
                break;
        }

        while (queue.Count > 0 && shards.Take() is { } shard)
        {
            var (request, run) = queue.Take();
            var shipment = new Shipment(new Ticket(job, ++tickets, shard), request, run, wire.Pack(request));
            shipments.Add(shipment.Ticket, shipment);
            SendPart(shipment, 0);
        }
    }

    private void Handle(IFromEntity answer, Shipment shipment)
    {
        (beatsWithoutAnswer, shipment.SilentBeats) = (0, 0);
        shards.Settle(answer.Ticket.Shard, answer.Worker);
        switch (answer)
        {
            case NeedPart { Index: > 0 } need:
                SendPart(shipment, need.Index);
                break;
            case NeedPart or Refused:
                Forget(shipment);
                queue.Add(shipment.Request, shipment.Run);
                tally.Replays += answer is NeedPart ? 1 : 0;
                break;
            case StillWorking { Decision: { } decision }:
                shipment.Run.Tell(new DecisionNews(decision));
                break;
            case OutputPart part when part.Index == shipment.NextPart:
                Receive(part, shipment);
                break;
        }
    }

    private void Receive(OutputPart part, Shipment shipment)
    {
        shipment.NextPart++;
        shipment.Received.Add(part.Bytes);
        tally.BytesReceived += part.Bytes.Length;
        var happened = part.EndsEvent ? wire.Unpack<ISubregionEvent>(shipment.Received) : null;
        if (happened is not null)
        {
            shipment.Received.Clear();
            shipment.Run.Tell(happened);
        }

        if (happened is null or RoundFinished)
        {
            Sender.Tell(new Poll(part.Ticket, shipment.NextPart));
            return;
        }

        Forget(shipment);
        if (happened is SubregionFinished finished)
        {
            tally.Add(part.Worker, finished);
        }
    }

    private void AskAround()
    {
        Timers.StartSingleTimer(nameof(Beat), new Beat(), TimeSpan.FromSeconds(1));
        foreach (var worker in roster.NextBeat())
        {
            worker.GatewayIn(Context.System).Tell(new GetStatus(), Self);
        }

        shards.Follow(roster);
        foreach (var shipment in shipments.Values.Where(shipment => shipment.SilentBeats++ > 0))
        {
            Send(shipment, new Poll(shipment.Ticket, shipment.NextPart));
        }

        beatsWithoutWorker = roster.Usable.Count > 0 ? 0 : beatsWithoutWorker + 1;
        beatsWithoutAnswer = shipments.Count == 0 ? 0 : beatsWithoutAnswer + 1;
        var limit = settings.WorkersLostTimeout.TotalSeconds;
        if (beatsWithoutWorker > limit || beatsWithoutAnswer > StallInLostTimeouts * limit)
        {
            Context.Parent.Tell(new AbortJob(new SimulationException(beatsWithoutWorker > limit
                ? $"Every worker was lost: none has answered for {limit:0} s. Start workers again, and repeat the command."
                : $"The workers answer, but none has taken any work for {StallInLostTimeouts * limit:0} s. Check that they can reach each other, restart them, and repeat the command.")));
        }
    }

    private void SendPart(Shipment shipment, int index)
    {
        tally.BytesSent += shipment.Parts[index].Length;
        Send(shipment, new RequestPart(shipment.Ticket, settings.Version, index, IsLast: index == shipment.Parts.Length - 1, shipment.Parts[index], roster.Builds));
    }

    // Any worker's gateway will do, but the shard's own saves a hop, and keeping to one keeps messages in order.
    private void Send(Shipment shipment, IToEntity message)
    {
        shipment.Gateway = (roster.Usable.Find(worker => worker.Address == shipment.Gateway)
            ?? roster.Usable.Find(worker => worker.Address == shards.HomeOf(shipment.Ticket.Shard))
            ?? roster.Usable.FirstOrDefault())?.Address;
        if (shipment.Gateway is { } address)
        {
            (gateways.TryGetValue(address, out var gateway) ? gateway : gateways[address] = Endpoint.Parse(address).GatewayIn(Context.System)).Tell(message, Self);
        }
    }

    private void Release(Func<Shipment, bool> isUnwanted)
    {
        foreach (var shipment in shipments.Values.Where(isUnwanted).ToList())
        {
            Send(shipment, new Release(shipment.Ticket));
            Forget(shipment);
        }
    }

    private void Forget(Shipment shipment)
    {
        shipments.Remove(shipment.Ticket);
        shards.Free(shipment.Ticket.Shard);
    }

    private sealed record Beat;

    /// <summary>A subregion under way.</summary>
    private sealed record Shipment(Ticket Ticket, SimulateSubregion Request, IActorRef Run, byte[][] Parts)
    {
        public List<byte[]> Received { get; } = [];

        public int NextPart { get; set; }

        public int SilentBeats { get; set; }

        public string? Gateway { get; set; }
    }
}

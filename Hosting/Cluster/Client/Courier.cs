using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>The network, as a courier uses it. Whatever is sent may be lost.</summary>
internal interface IPost
{
    void Send(string worker, IWireMessage message);
}

/// <summary>Whose work a courier ships, and to whom.</summary>
internal sealed record Consignor(long Job, ClusterSettings Settings, Roster Roster, Wire Wire, ClusterTally Tally);

/// <param name="FirstTicket">Far from that of any other courier of the job.</param>
/// <param name="Report">Tells the job or the run what became of its orders.</param>
internal sealed record Desk(Consignor Consignor, long FirstTicket, IPost Post, Action<object> Report);

/// <summary>
/// Ships orders to sharded entities, brings their news back, and finds out when one is lost. It knows no actors and no clock:
/// it is told what arrives, and gets a beat each second.
/// </summary>
internal abstract class Courier(Desk desk)
{
    private const int BeatsBetweenAsking = 3;
    private const int BeatsToFindWorkers = 4;

    /// <summary>Longer than the workers take to remove a dead one, after which its entities are denied at once.</summary>
    private const int SilentBeatsOfLostEntity = 20;

    private const int BeatsToLearnOfDeath = 9;

    /// <summary>Workers that answer for themselves but whose entities never do have lost their coordinator for good.</summary>
    private const int StallInLostTimeouts = 2;

    private readonly PriorityQueue<Order, (Placing, int)> queue = new();
    private readonly Dictionary<int, Shipment> byOrder = [];
    private readonly Dictionary<Ticket, Shipment> byTicket = [];
    private readonly ShardBoard shards = new();

    /// <summary>The shards whose homes have been asked for in this beat.</summary>
    private readonly HashSet<int> sought = [];
    private long tickets = desk.FirstTicket;
    private int beats;
    private int beatsWithoutWorker;
    private int beatsWithoutAnswer;

    protected Roster Roster => desk.Consignor.Roster;

    protected ClusterTally Tally => desk.Consignor.Tally;

    protected IEnumerable<Order> UnderWay => byOrder.Values.Select(shipment => shipment.Order);

    /// <summary>A request or a further word from the job or the run.</summary>
    public abstract void Take(object message);

    public void Hear(IWireMessage message)
    {
        switch (message)
        {
            case WorkerStatus status:
                Roster.Hear(status).ForEach(AskStatus);
                FollowRoster();
                break;
            case Reply reply when byTicket.TryGetValue(reply.Ticket, out var shipment):
                Receive(reply, shipment);
                break;
            case Reply { Piece: null } stale:
                desk.Post.Send(stale.Worker, new Release(stale.Ticket));
                break;
            case NoEntity absent:
                Deny(absent);
                break;
        }

        Dispatch();
    }

    public void Beat()
    {
        beats++;
        sought.Clear();
        Roster.NextBeat().ForEach(AskStatus);
        FollowRoster();

        // While nobody answers, the fault is likelier here than in every entity.
        if (Roster.Usable.Count > 0)
        {
            byOrder.Values.ToList().ForEach(AskAfter);
        }

        Dispatch();
        CheckForStall();
    }

    public void Close() => byOrder.Values.ToList().ForEach(Release);

    /// <summary>The roster may have changed.</summary>
    protected virtual void OnWorkers()
    {
    }

    protected abstract void OnNews(Order order, IPayload news, string worker);

    /// <param name="dead">The worker that died with it, if that is why.</param>
    protected abstract void OnLost(Order order, WorkerStatus? dead);

    protected abstract void OnStall(string why);

    protected void Report(object news) => desk.Report(news);

    protected void Add(Order order)
    {
        queue.Enqueue(order, (order.Placing, order.Number));
        Dispatch();
    }

    /// <summary>A word for an attempt that has been lost is dropped.</summary>
    protected void Send(int order, IPayload word)
    {
        if (byOrder.TryGetValue(order, out var shipment))
        {
            shipment.Channel.Post(word);
            SendWhatIsDue(shipment);
        }
    }

    private Ticket NewTicket(int shard) => new(desk.Consignor.Job, ++tickets, shard);

    private void AskStatus(string worker) => desk.Post.Send(worker, new GetStatus());

    private void FollowRoster()
    {
        shards.Follow(Roster);
        OnWorkers();

        // Asking after a ticket that nobody has gives a shard a home, and the denial names it.
        foreach (var shard in shards.Homeless.Where(shard => Roster.Usable.Count > 0 && sought.Add(shard)))
        {
            var question = new Parcel(NewTicket(shard), Entity: 0, Received: 0, Piece: null, Opening: null, Asks: true);
            desk.Post.Send(Roster.Usable[(shard + beats) % Roster.Usable.Count].Address, question);
        }
    }

    private void Dispatch()
    {
        // Those that answer first must not get everything.
        if (queue.Count == 0 || (beats < BeatsToFindWorkers && !(Roster.HaveAllAnswered && shards.ReachesEveryWorker)))
        {
            return;
        }

        while (queue.TryPeek(out var order, out _) && shards.Take(order.Placing) is var (shard, worker))
        {
            queue.Dequeue();
            var shipment = new Shipment(NewTicket(shard), order, new Channel(desk.Consignor.Wire), worker) { EarlierDeaths = Roster.Deaths.Count };
            byOrder.Add(order.Number, shipment);
            byTicket.Add(shipment.Ticket, shipment);
            Send(order.Number, order.Request);
        }
    }

    private void Receive(Reply reply, Shipment shipment)
    {
        if (shipment.Entity == 0)
        {
            shipment.Entity = reply.Entity;
        }
        else if (shipment.Entity != reply.Entity)
        {
            return;
        }

        beatsWithoutAnswer = 0;
        shipment.SilentBeats = 0;
        shipment.IsDenied = false;
        Tally.BytesReceived += reply.Piece?.Bytes.Length ?? 0;
        foreach (var news in shipment.Channel.Receive(reply.Received, reply.Piece))
        {
            if (news is ILastWord)
            {
                Finish(shipment);
            }

            OnNews(shipment.Order, news, reply.Worker);
        }

        if (byTicket.ContainsKey(reply.Ticket))
        {
            SendWhatIsDue(shipment);
        }
    }

    private void Deny(NoEntity absent)
    {
        shards.Settle(absent.Ticket.Shard, absent.Worker);
        if (!byTicket.TryGetValue(absent.Ticket, out var shipment))
        {
            return;
        }

        if (absent.Why != Absence.Unknown)
        {
            Lose(shipment, dead: null);
        }
        else if (!shipment.IsDenied)
        {
            shipment.IsDenied = true;
            shipment.SilentBeats = SilentBeatsOfLostEntity - BeatsToLearnOfDeath;
        }
    }

    private void AskAfter(Shipment shipment)
    {
        var dead = Roster.Deaths.Skip(shipment.EarlierDeaths).FirstOrDefault(worker => worker.Address == shipment.Worker);
        if (++shipment.SilentBeats > SilentBeatsOfLostEntity || (shipment.IsDenied && dead is not null))
        {
            Lose(shipment, dead);
            return;
        }

        if (++shipment.Age % BeatsBetweenAsking != 0)
        {
            return;
        }

        // The first piece starts an entity, so it is never repeated: a run that crashed one worker would reach the next unnoticed.
        foreach (var piece in shipment.Channel.Unacknowledged.Where(piece => piece.Index > 0))
        {
            Post(shipment, ParcelOf(shipment, piece));
        }

        shipment.WasAsked = true;
        Post(shipment, ParcelOf(shipment, null) with { Asks = true });
    }

    private void CheckForStall()
    {
        beatsWithoutWorker = Roster.Usable.Count > 0 ? 0 : beatsWithoutWorker + 1;
        beatsWithoutAnswer = byOrder.Count + queue.Count == 0 ? 0 : beatsWithoutAnswer + 1;
        var limit = desk.Consignor.Settings.WorkersLostTimeout.TotalSeconds;
        var stall = StallInLostTimeouts * Math.Max(limit, SilentBeatsOfLostEntity);
        if (beatsWithoutWorker > limit)
        {
            OnStall($"Every worker was lost: none has answered for {limit:0} s. Start workers again, and repeat the command.");
        }
        else if (beatsWithoutAnswer > stall && Roster.Usable.Count > 0)
        {
            OnStall($"The workers answer, but none has taken any work for {stall:0} s. Check that they can reach each other, restart them, and repeat the command.");
        }
    }

    private void SendWhatIsDue(Shipment shipment)
    {
        while (shipment.Channel.TakeSendable() is { } piece)
        {
            Tally.BytesSent += piece.Bytes.Length;
            Post(shipment, ParcelOf(shipment, piece));
        }

        if (shipment.Channel.OwesAcknowledgement)
        {
            Post(shipment, ParcelOf(shipment, null));
        }
    }

    private Parcel ParcelOf(Shipment shipment, Piece? piece) => new(
        shipment.Ticket, shipment.Entity, shipment.Channel.TellReceived(), piece, piece?.Index == 0 ? new Opening(Roster.Needs, shipment.Worker) : null, Asks: false);

    // The entity's own worker saves a hop. When that is silent, any other can tell whether the entity still exists.
    private void Post(Shipment shipment, IToEntity message)
    {
        if ((Roster.Usable.Find(worker => worker.Address == shipment.Worker) ?? Roster.Usable.FirstOrDefault()) is { } gateway)
        {
            desk.Post.Send(gateway.Address, message);
        }
    }

    private void Lose(Shipment shipment, WorkerStatus? dead)
    {
        Release(shipment);
        Tally.Replays++;
        OnLost(shipment.Order, dead);
    }

    private void Finish(Shipment shipment)
    {
        if (shipment.WasAsked)
        {
            Post(shipment, new Release(shipment.Ticket));
        }

        Forget(shipment);
    }

    private void Release(Shipment shipment)
    {
        Post(shipment, new Release(shipment.Ticket));
        Forget(shipment);
    }

    private void Forget(Shipment shipment)
    {
        byOrder.Remove(shipment.Order.Number);
        byTicket.Remove(shipment.Ticket);
        shards.Free(shipment.Worker, shipment.Order.Placing);
    }
}

using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>The network, as a dispatcher uses it. Whatever is sent may be lost.</summary>
internal interface ITransport
{
    void Send(string worker, IWireMessage message);
}

/// <summary>Whose work a dispatcher sends, and to whom.</summary>
internal sealed record WorkOwner(long Job, ClusterSettings Settings, WorkerRegistry Workers, Wire Wire, ClusterTally Tally);

/// <param name="FirstTicket">Far from that of any other dispatcher of the job.</param>
/// <param name="Report">Tells the job or the run what became of its work items.</param>
internal sealed record DispatchContext(WorkOwner Owner, long FirstTicket, ITransport Transport, Action<object> Report);

/// <summary>
/// Sends work items to sharded entities, brings their news back, and finds out when one is lost. It knows no actors and no clock:
/// it is told what arrives, and gets a beat each second.
/// </summary>
internal abstract class WorkDispatcher(DispatchContext context)
{
    private const int BeatsBetweenAsking = 3;

    /// <summary>A short run has waited for its turn and ended by then, and so costs no more than its request and its result.</summary>
    private const int BeatsBeforeAsking = 6;

    private const int BeatsToFindWorkers = 4;

    /// <summary>Longer than the workers take to remove a dead one, after which its entities are denied at once.</summary>
    private const int SilentBeatsOfLostEntity = 20;

    private const int BeatsToLearnOfDeath = 9;

    /// <summary>Workers that answer for themselves but whose entities never do have lost their coordinator for good.</summary>
    private const int StallInLostTimeouts = 2;

    private readonly PriorityQueue<WorkItem, (Placing, int)> queue = new();

    /// <summary>Those that must go apart. Others may pass them.</summary>
    private readonly List<WorkItem> waitingApart = [];

    private readonly Dictionary<int, Attempt> byItem = [];
    private readonly Dictionary<Ticket, Attempt> byTicket = [];
    private readonly ShardBoard shards = new();
    private readonly Workloads workloads = new();
    private long tickets = context.FirstTicket;
    private int beats;
    private int beatsWithoutWorker;
    private int beatsWithoutAnswer;

    protected WorkerRegistry Workers => context.Owner.Workers;

    protected ClusterTally Tally => context.Owner.Tally;

    protected IEnumerable<WorkItem> UnderWay => byItem.Values.Select(attempt => attempt.Item);

    protected IReadOnlyList<WorkItem> WaitingApart => waitingApart;

    protected bool AreOthersWaiting => queue.Count > 0;

    /// <summary>How many items the workers would take now, if they had none.</summary>
    protected int Room => workloads.RoomOn(Workers.Usable);

    /// <summary>A request or a further word from the job or the run.</summary>
    public abstract void Take(object message);

    public void Hear(IWireMessage message)
    {
        Array.ForEach(message is Bundle bundle ? bundle.Messages : [message], Note);
        Dispatch();
    }

    public void Beat()
    {
        beats++;
        shards.NextBeat();
        workloads.NextBeat();
        Workers.NextBeat().ForEach(AskStatus);
        FollowWorkers();

        // While nobody answers, the fault is likelier here than in every entity.
        if (Workers.Usable.Count > 0)
        {
            byItem.Values.ToList().ForEach(AskAfter);
        }

        Dispatch();
        CheckForStall();
    }

    public void Close() => byItem.Values.ToList().ForEach(Release);

    /// <summary>The registry may have changed.</summary>
    protected virtual void OnWorkers()
    {
    }

    protected abstract void OnNews(WorkItem item, IPayload news, string worker);

    /// <param name="dead">The worker that died with it, if that is why.</param>
    protected abstract void OnLost(WorkItem item, WorkerStatus? dead);

    protected abstract void OnStall(string why);

    protected void Report(object news) => context.Report(news);

    protected void Add(WorkItem item)
    {
        if (item.Placing == Placing.Apart)
        {
            waitingApart.Add(item);
        }
        else
        {
            queue.Enqueue(item, (item.Placing, item.Number));
        }

        Dispatch();
    }

    /// <summary>An item that waits to go apart need not any more.</summary>
    protected void LetIn(WorkItem item)
    {
        waitingApart.Remove(item);
        queue.Enqueue(item with { Placing = Placing.WhenThereIsRoom }, (Placing.WhenThereIsRoom, item.Number));
    }

    /// <summary>A word for an attempt that has been lost is dropped.</summary>
    protected void Send(int item, IPayload word)
    {
        if (byItem.TryGetValue(item, out var attempt))
        {
            attempt.Channel.Post(word);
            SendWhatIsDue(attempt);
        }
    }

    private Ticket NewTicket(int shard) => new(context.Owner.Job, ++tickets, shard);

    private void AskStatus(string worker) => context.Transport.Send(worker, new GetStatus());

    private void Note(IWireMessage message)
    {
        switch (message)
        {
            case WorkerStatus status:
                Workers.Hear(status).ForEach(AskStatus);
                FollowWorkers();
                break;
            case EntityReply reply when byTicket.TryGetValue(reply.Ticket, out var attempt):
                Receive(reply, attempt);
                break;
            case EntityReply { Piece: null } stale:
                context.Transport.Send(stale.Worker, new Release(stale.Ticket));
                break;
            case NoEntity absent:
                Deny(absent);
                break;
        }
    }

    private void FollowWorkers()
    {
        shards.Follow(Workers);
        OnWorkers();

        // Asking after a ticket that nobody has gives a shard a home, and the denial names it.
        foreach (var shard in Workers.Usable.Count > 0 ? shards.Seek() : [])
        {
            var question = new Envelope(NewTicket(shard), Entity: 0, Received: 0, Piece: null, Opening: null, Asks: true);
            context.Transport.Send(Workers.Usable[(shard + beats) % Workers.Usable.Count].Address, question);
        }
    }

    private void Dispatch()
    {
        // Those that answer first must not get everything.
        if (beats < BeatsToFindWorkers && !(Workers.HaveAllAnswered && Workers.Usable.TrueForAll(HasShard)))
        {
            return;
        }

        while (waitingApart is [var first, ..] && TryStart(first))
        {
            waitingApart.RemoveAt(0);
        }

        while (queue.TryPeek(out var item, out _) && TryStart(item))
        {
            queue.Dequeue();
        }
    }

    private bool HasShard(WorkerStatus worker) => shards.Shards.ContainsKey(worker.Address);

    private bool TryStart(WorkItem item)
    {
        if (workloads.Take(item, Workers.Usable.Where(HasShard)) is not { } worker)
        {
            return false;
        }

        var attempt = new Attempt(NewTicket(shards.Shards[worker]), item, new Channel(context.Owner.Wire), worker) { EarlierDeaths = Workers.Deaths.Count };
        byItem.Add(item.Number, attempt);
        byTicket.Add(attempt.Ticket, attempt);
        Send(item.Number, item.Request);
        return true;
    }

    private void Receive(EntityReply reply, Attempt attempt)
    {
        if (attempt.Entity == 0)
        {
            attempt.Entity = reply.Entity;
        }
        else if (attempt.Entity != reply.Entity)
        {
            return;
        }

        beatsWithoutAnswer = 0;
        attempt.SilentBeats = 0;
        attempt.IsDenied = false;
        Tally.BytesReceived += reply.Piece?.Bytes.Length ?? 0;
        foreach (var news in attempt.Channel.Receive(reply.Received, reply.Piece))
        {
            if (news is ILastWord)
            {
                Finish(attempt);
            }

            OnNews(attempt.Item, news, reply.Worker);
        }

        if (byTicket.ContainsKey(reply.Ticket))
        {
            SendWhatIsDue(attempt);
        }
    }

    private void Deny(NoEntity absent)
    {
        shards.Settle(absent.Ticket.Shard, absent.Worker);
        if (!byTicket.TryGetValue(absent.Ticket, out var attempt))
        {
            return;
        }

        if (absent.Why != Absence.Unknown)
        {
            Lose(attempt, dead: null);
        }
        else if (!attempt.IsDenied)
        {
            attempt.IsDenied = true;
            attempt.SilentBeats = SilentBeatsOfLostEntity - BeatsToLearnOfDeath;
        }
    }

    private void AskAfter(Attempt attempt)
    {
        var dead = Workers.Deaths.Skip(attempt.EarlierDeaths).FirstOrDefault(worker => worker.Address == attempt.Worker);
        if (++attempt.SilentBeats > SilentBeatsOfLostEntity || (attempt.IsDenied && dead is not null))
        {
            Lose(attempt, dead);
            return;
        }

        if (++attempt.Age < BeatsBeforeAsking || attempt.Age % BeatsBetweenAsking != 0)
        {
            return;
        }

        // The first piece starts an entity, so it is never repeated: a run that crashed one worker would reach the next unnoticed.
        foreach (var piece in attempt.Channel.Unacknowledged.Where(piece => piece.Index > 0))
        {
            Transmit(attempt, EnvelopeOf(attempt, piece));
        }

        attempt.WasAsked = true;
        Transmit(attempt, EnvelopeOf(attempt, null) with { Asks = true });
    }

    private void CheckForStall()
    {
        beatsWithoutWorker = Workers.Usable.Count > 0 ? 0 : beatsWithoutWorker + 1;
        beatsWithoutAnswer = byItem.Count + queue.Count + waitingApart.Count == 0 ? 0 : beatsWithoutAnswer + 1;
        var limit = context.Owner.Settings.WorkersLostTimeout.TotalSeconds;
        var stall = StallInLostTimeouts * Math.Max(limit, SilentBeatsOfLostEntity);
        if (beatsWithoutWorker > limit)
        {
            OnStall($"Every worker was lost: none has answered for {limit:0} s. Start workers again, and repeat the command.");
        }
        else if (beatsWithoutAnswer > stall && Workers.Usable.Count > 0)
        {
            OnStall($"The workers answer, but none has taken any work for {stall:0} s. Check that they can reach each other, restart them, and repeat the command.");
        }
    }

    private void SendWhatIsDue(Attempt attempt)
    {
        while (attempt.Channel.TakeSendable() is { } piece)
        {
            Tally.BytesSent += piece.Bytes.Length;
            Transmit(attempt, EnvelopeOf(attempt, piece));
        }

        if (attempt.Channel.OwesAcknowledgement)
        {
            Transmit(attempt, EnvelopeOf(attempt, null));
        }
    }

    private Envelope EnvelopeOf(Attempt attempt, Piece? piece)
    {
        var opening = piece?.Index == 0 ? new Opening(Workers.Needs, attempt.Worker) : null;
        return new Envelope(attempt.Ticket, attempt.Entity, attempt.Channel.TellReceived(), piece, opening, Asks: false);
    }

    // The entity's own worker saves a hop. When that is silent, any other can tell whether the entity still exists.
    private void Transmit(Attempt attempt, IToEntity message)
    {
        if ((Workers.Usable.Find(worker => worker.Address == attempt.Worker) ?? Workers.Usable.FirstOrDefault()) is { } receptionist)
        {
            context.Transport.Send(receptionist.Address, message);
        }
    }

    private void Lose(Attempt attempt, WorkerStatus? dead)
    {
        Release(attempt);
        Tally.Replays++;
        OnLost(attempt.Item, dead);
    }

    private void Finish(Attempt attempt)
    {
        if (attempt.WasAsked)
        {
            Transmit(attempt, new Release(attempt.Ticket));
        }

        Forget(attempt, isFinished: true);
    }

    private void Release(Attempt attempt)
    {
        Transmit(attempt, new Release(attempt.Ticket));
        Forget(attempt, isFinished: false);
    }

    private void Forget(Attempt attempt, bool isFinished)
    {
        byItem.Remove(attempt.Item.Number);
        byTicket.Remove(attempt.Ticket);
        workloads.Free(attempt.Worker, attempt.Item, isFinished);
    }
}

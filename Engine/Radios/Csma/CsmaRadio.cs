using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// IEEE 802.15.4 for one tile. At each instant the MACs act first, and then frames start and end. A MAC decides on a frame
/// one turnaround before it starts, so other tiles can be told in time. docs/radio.md has the rules.
/// </summary>
internal sealed class CsmaRadio : IRadio
{
    private readonly RadioSite site;
    private readonly Scenario scenario;
    private readonly Propagation propagation;
    private readonly LocalArray<Mac> macs;
    private readonly TimerQueue timers;
    private readonly Receptions receptions;
    private readonly Air air;
    private readonly long jitter;
    private readonly long relayJitter;

    /// <summary>Packets that wait out their jitter.</summary>
    private readonly PriorityQueue<Transmission, (long Time, int SendNumber)> held = new();

    private readonly PriorityQueue<GivenUp, (long Time, SendOrder Order)> notices = new();
    private Draws jitters;

    public CsmaRadio(RadioSite site)
    {
        this.site = site;
        scenario = site.Patch.Rules.Scenario;
        propagation = new Propagation(scenario);
        jitter = RunRules.Nanoseconds(scenario.Get(RadioKeys.Jitter));
        relayJitter = RunRules.Nanoseconds(scenario.Get(RadioKeys.RelayJitter));
        var attributes = MacAttributes.Of(scenario);
        macs = new LocalArray<Mac>(Array.ConvertAll(site.Layout.Own, sensor => new Mac(sensor, attributes, this)));
        timers = new TimerQueue(site.Layout.Own.Length);
        var links = new Links(site.Patch, site.Layout, propagation);
        receptions = new Receptions(site, links, macs);
        air = new Air(site, propagation, links, receptions);
    }

    /// <summary>Null unless this round is traced.</summary>
    public CsmaTrace? Trace { get; private set; }

    public Inboxes Inboxes => receptions.Inboxes;

    public long? NextInstant
    {
        get
        {
            var next = Instants.Earlier(timers.NextDue(), air.NextEdge);
            next = Instants.Earlier(next, NextRelease);
            return Instants.Earlier(next, NextNotice);
        }
    }

    private long? NextRelease => held.TryPeek(out _, out var release) ? release.Time : null;

    private long? NextNotice => notices.TryPeek(out _, out var notice) ? notice.Time : null;

    public void StartRound(int round)
    {
        Trace = site.Patch.Rules.Plan.Traces(round) ? new CsmaTrace(site, propagation) : null;
        air.StartRound(round, Trace);
        receptions.StartRound(round, Trace);
        jitters = new Draws(scenario.Seed, Purpose.Jitter)[round];
        var backoffs = new Draws(scenario.Seed, Purpose.Backoff)[round];
        var sequences = new Draws(scenario.Seed, Purpose.SequenceNumber)[round];
        foreach (var sensor in site.Layout.Own)
        {
            var id = site.Layout.IdOf(sensor).Index;
            macs[sensor].StartRound(backoffs[id], firstSequence: (byte)sequences[id].Below(256));
        }
    }

    public void Send(LocalIndex sender, Transmission sent)
    {
        var wait = JitterOf(sent);
        if (wait > 0)
        {
            held.Enqueue(sent, (sent.SentAt + wait, sent.SendNumber));
        }
        else
        {
            macs[sender].Enqueue(sent, sent.SentAt);
        }
    }

    public void Accept(ISignal signal)
    {
        if (signal is GivenUp notice)
        {
            notices.Enqueue(notice, (notice.Arrival, notice.Of.Order));
        }
        else
        {
            air.Add((Frame)signal);
        }
    }

    public List<Transmission> Land(long now)
    {
        Inboxes.Clear();
        receptions.Landed.Clear();
        while (TakeHeld(now) is { } sent)
        {
            site.Layout.Border?.NoteEvent(sent.Sender, now);
            macs[site.Layout.InTile(sent.Sender)].Enqueue(sent, now);
        }

        while (timers.TakeDue(now) is { } sensor)
        {
            site.Layout.Border?.NoteEvent(site.Layout.InPatch(sensor), now);
            macs[sensor].OnTimer(now);
        }

        air.Advance(now);
        while (TakeNotice(now) is { } notice)
        {
            receptions.OnGivenUp(notice, now);
        }

        Inboxes.Sort();
        return receptions.Landed;
    }

    public IEnumerable<Overrun> TakeLate(long instant, string when)
    {
        var late = air.TakeDue(instant).ConvertAll(airing => (airing.Frame.Sender, Sent: airing.Frame.Of));
        while (timers.TakeDue(instant) is { } sensor)
        {
            late.Add((site.Layout.InPatch(sensor), macs[sensor].Current));
        }

        while ((TakeHeld(instant) ?? TakeNotice(instant)?.Of) is { } sent)
        {
            late.Add((sent.Sender, sent));
        }

        // Only a sender's own tile knows all that it has pending, so only that tile names it.
        return late.Where(entry => site.Layout.Owns(entry.Sender)).Select(entry => OverrunOf(entry.Sender, entry.Sent, when));
    }

    public void CutOff(long now)
    {
        held.Clear();
        notices.Clear();
        timers.Clear();
        air.CutOff(now);
        foreach (var sensor in site.Layout.Own)
        {
            macs[sensor].CutOff();
        }
    }

    public long? BusyTime(LocalIndex sensor) => air.BusyTime(sensor);

    // What follows is for the MACs.
    public bool IsChannelBusy(LocalIndex sensor, long now) => air.IsBusy(sensor, now);

    public void SetTimer(LocalIndex sensor, long? due) => timers.Set(sensor, due);

    public LocalArray<RadioCounts> CountsOf(Transmission sent) => site.Meter!.Of(sent);

    public void SetBusy(LocalIndex sensor, bool isBusy, long now) => site.Neighbourhood.Switches.SetBusy(sensor, isBusy, now);

    public void Transmit(LocalIndex sensor, Frame frame)
    {
        site.Neighbourhood.Switches.NoteSending(sensor, frame.Arrival, frame.End);
        Publish(frame, frame.Sender, propagation.Reach);
    }

    public void Complete(LocalIndex sensor, Transmission sent, long delay)
    {
        ref var counts = ref CountsOf(sent)[sensor];
        counts.Completed++;
        counts.Delay += delay;
        if (!site.Patch.IsInMargin(sent.Sender))
        {
            site.Accounts.Delays.Add(new DelayCount(sent.Packet.Type, DelayHistogram.BinOf(delay), 1));
        }
    }

    /// <summary>The loss counts one turnaround later, which is the soonest that another tile can know.</summary>
    public void GiveUp(Transmission sent, GivingUp why, long now)
    {
        var notice = new GivenUp(sent, why, now + Ieee802154.Turnaround);
        if (sent.Reach == Reach.Addressee)
        {
            Publish(notice, sent.NextHop, reach: 0);
        }
        else
        {
            Publish(notice, sent.Sender, propagation.Reach);
        }
    }

    private Overrun OverrunOf(PatchIndex sender, Transmission sent, string when)
    {
        var queued = Wording.Count(macs[site.Layout.InTile(sender)].Queued, "packet");
        var what = $"its radio, with {queued} in its queue, is still busy with {sent.Packet.Type} {when}. "
            + "Raise round.seconds, lower radio.jitter or radio.relay_jitter, or send less.";
        return new Overrun(sender, what, sent.Event);
    }

    private void Publish(ISignal signal, PatchIndex around, double reach)
    {
        Accept(signal);
        if (site.Layout.HasOtherTiles)
        {
            site.Layout.AddCrossings(signal, site.Layout.Around(around, reach), site.Crossings);
        }
    }

    private long JitterOf(Transmission sent)
    {
        var own = jitters[site.Patch.IdOf(sent.Sender).Index];

        // All that a sensor sends as the round starts waits equally long, and so keeps its order.
        if (sent.SentAt == 0)
        {
            return (long)(own.Unit * jitter);
        }

        var relaysFlood = sent.Flood > 0 && sent.Hops > 1;
        return relaysFlood ? (long)(own[sent.SendNumber].Unit * relayJitter) : 0;
    }

    private Transmission? TakeHeld(long now) => NextRelease == now ? held.Dequeue() : null;

    private GivenUp? TakeNotice(long now) => NextNotice == now ? notices.Dequeue() : null;
}

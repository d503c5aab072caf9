using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>Every sensor of <see cref="Cooperative"/>: it carries its own part of the plan, reports it each round, and follows it until it is given another.</summary>
internal sealed class Member : SensorLogic
{
    private readonly ISensor sensor;
    private readonly Alarms alarms;
    private readonly Pace pace;
    private readonly Group group;
    private readonly MessageRouter router;

    /// <summary>Null without <c>protocol.adaptive</c>.</summary>
    private readonly Adaptation? adaptation;

    /// <summary>Null unless it also pays for listening.</summary>
    private readonly Naps? naps;

    /// <summary>At the cheapest level of range.</summary>
    private readonly double activeJ;
    private readonly double sleepJ;

    /// <summary>Null in a round in which it does not lead.</summary>
    private Leader? leader;

    private Rota rota = Rota.Empty;
    private Outlook outlook;
    private SensorId? planner;
    private double overheadJ;
    private int latestRound;
    private int nextMeeting;
    private bool isQuiet;

    /// <summary>Its charge at the last round's start, if that round brought no order and so cost what most rounds do.</summary>
    private double? energyBeforeUsualRoundJ;

    public Member(ISensor sensor)
    {
        this.sensor = sensor;
        alarms = new Alarms(sensor);
        pace = new Pace(sensor);
        group = new Group(sensor, alarms, pace);
        router = new MessageRouter(sensor, group, alarms, pace);
        adaptation = Adaptation.For(sensor, pace);
        naps = adaptation?.Costs.ListeningCosts == true ? new Naps(sensor, router, alarms, pace) : null;
        activeJ = sensor.Scenario.Modes[^1].EnergyJ;
        sleepJ = sensor.Scenario.Get(Keys.SleepEnergy);

        // Until it has measured a round, it knows only that packets are not free.
        overheadJ = adaptation?.OverheadJ ?? new RadioModel(sensor.Scenario).SendJoules(sensor.Scenario.InfoBits, squaredDistance: 0);
    }

    public override void OnRoundStart()
    {
        // A sensor that harvests may have been drained for some rounds.
        var passed = sensor.Round - latestRound;
        latestRound = sensor.Round;
        if (adaptation is null && energyBeforeUsualRoundJ is { } beforeJ && outlook.Rounds > 0 && passed == 1)
        {
            // A harvest hides what the round has cost.
            var least = sensor.Scenario.Harvests ? overheadJ : 0;
            overheadJ = Math.Max(least, beforeJ - sensor.EnergyJ - (rota.Has(0) ? JoulesIn(rota, round: 0) : sleepJ));
        }

        energyBeforeUsualRoundJ = sensor.EnergyJ;
        rota = passed == 1 ? rota.Next() : Rota.Empty;
        outlook = passed == 1 ? outlook with { Rounds = Math.Max(0, outlook.Rounds - 1) } : default;
        leader = null;
        isQuiet = sensor.Round < nextMeeting;
        if (isQuiet)
        {
            sensor.SetRadio(false);
            return;
        }

        // Unless an order says otherwise.
        nextMeeting = sensor.Round + 1 + (adaptation?.Calendar is { Interval: not null } calendar ? calendar.MostQuietAfter(sensor.Round) : 0);
        rota = Affordable(rota);
        alarms.StartRound();
        router.StartRound();
        naps?.StartRound();
        group.StartRound(wouldBeGuest: adaptation?.WouldLoseTurnByListening == true);
    }

    public override void OnElection()
    {
        if (!isQuiet)
        {
            sensor.Elect(group.Leader.Sensor, sensor.IsTraced ? ElectionDetail() : null);
        }
    }

    public override void OnDecision()
    {
        if (outlook.Rounds > 0 || rota.Length > 0)
        {
            sensor.Take(rota.ModeIn(0), "its plan", planner);
        }

        if (isQuiet)
        {
            return;
        }

        if (adaptation?.Calendar.ExpectsFailures == true)
        {
            // The leader or a relay may just have failed, and its group would be missing from the plan.
            group.StartRound();
            alarms.Set(Math.Min(pace.RollCall, Math.Max(0, pace.Deadline - sensor.Now)), EndRollCall);
        }
        else
        {
            Convene();
        }
    }

    public override void OnPacket(Packet packet, SensorId origin)
    {
        switch (packet)
        {
            case Beacon beacon:
                group.OnBeacon(beacon, origin);
                break;
            case Receipt receipt:
                router.OnReceipt(receipt);
                break;
            case Handover handover:
                TakeHandover(handover.Order, origin);
                break;
            case HandedOver:
                naps!.OnHandedOver(origin);
                break;
            case Envelope envelope when router.Receive(envelope, origin):
                Open(envelope);
                break;
        }

        if (packet is Envelope)
        {
            naps?.OnEnvelope();
        }
    }

    public override void OnTimer() => alarms.OnTimer();

    public override void OnSolved(Decision decision) => leader!.OnSolved();

    private void EndRollCall()
    {
        group.IsSettled = true;
        OnElection();
        Convene();
    }

    private void Convene()
    {
        if (group.Leads)
        {
            leader = new Leader(sensor, router, alarms, pace, adaptation, message => Open(message, sensor.Id));
            leader.Receive(OwnStatus(), trail: []);
        }
        else
        {
            alarms.Set(pace.Jitter(), Report);
        }
    }

    private void Report()
    {
        router.Send(OwnStatus(), [], climbs: true);
        if (group.IsGuest)
        {
            naps!.AwaitOrder();
        }
    }

    private object ElectionDetail()
    {
        var metres = Math.Sqrt(group.Leader.SquaredDistance);
        var whose = group.Leads ? "its own" : "that sensor's";
        var reason = FormattableString.Invariant($"Of all claims that it knows, {whose} is nearest to the subregion's centre: {metres:0.##} m.");
        return new { MetresFromCentre = metres, Through = group.Parent, Reason = reason };
    }

    private void Open(Envelope envelope)
    {
        if (envelope.Message is Order or Deposit)
        {
            Open((RoutedMessage)envelope.Message, envelope.Trail[0]);
        }
        else
        {
            leader?.Receive((RoutedMessage)envelope.Message, envelope.Trail);
        }
    }

    private void Open(RoutedMessage fromLeader, SensorId from)
    {
        if (fromLeader is Order order)
        {
            Obey(order, from);
        }
        else
        {
            naps!.Keep((Deposit)fromLeader);
        }
    }

    private void TakeHandover(Order order, SensorId parent)
    {
        if (pace.IsLossy)
        {
            sensor.Send(parent, new HandedOver());
        }

        Obey(order, group.Leader.Sensor);
    }

    private void Obey(Order order, SensorId from)
    {
        rota = order.Rota;
        outlook = order.Outlook with { Quiet = null };
        nextMeeting = sensor.Round + 1 + (order.Outlook.Quiet ?? 0);
        naps?.OnOrder();
        planner = from;
        energyBeforeUsualRoundJ = null;
        sensor.Take(rota.ModeIn(0), from == sensor.Id ? "its own decision" : "an order", from);
    }

    private MemberStatus OwnStatus()
    {
        var entry = new Entry(sensor.Id, sensor.Position, sensor.EnergyJ, rota)
        {
            Range = OwnDisk.RangeToTell(sensor),
            Heading = OwnDisk.HeadingToTell(sensor),
        };
        var contacts = group.IsGuest ? [] : group.Contacts();
        var bits = entry.SizeOn(sensor.Scenario) + Sizes.Number + Sizes.Outlook + (contacts.Length * ((2 * Sizes.Id) + Sizes.Small));
        return group.IsGuest
            ? new MemberStatus(entry, overheadJ, outlook, contacts, bits + Sizes.Small) { NapsFrom = sensor.Now + pace.Linger }
            : new MemberStatus(entry, overheadJ, outlook, contacts, bits);
    }

    /// <summary>Without the turns that it will be too drained for.</summary>
    private Rota Affordable(Rota planned)
    {
        var spareJ = sensor.EnergyJ - sensor.Scenario.Get(Keys.Threshold);
        var dearerJ = 0.0;
        foreach (var (earlier, round) in planned.Turns.Index())
        {
            dearerJ += JoulesIn(planned, round) - activeJ;
            if ((round * (sleepJ + overheadJ)) + (earlier * (activeJ - sleepJ)) + dearerJ > spareJ + 1e-9)
            {
                return planned.Before(round);
            }
        }

        return planned;
    }

    private double JoulesIn(Rota plan, int round) => sensor.Scenario.Modes[plan.ModeIn(round) - 1].EnergyJ;
}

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

    /// <summary>Its charge at the last round's start, if that round brought no order and so cost what most rounds do.</summary>
    private double? energyBeforeQuietRoundJ;

    public Member(ISensor sensor)
    {
        this.sensor = sensor;
        alarms = new Alarms(sensor);
        pace = new Pace(sensor);
        group = new Group(sensor, alarms, pace);
        router = new MessageRouter(sensor, group, alarms, pace);
        activeJ = sensor.Scenario.Modes[^1].EnergyJ;
        sleepJ = sensor.Scenario.Get(Keys.SleepEnergy);

        // Until it has measured a round, it knows only that packets are not free.
        overheadJ = new RadioModel(sensor.Scenario).SendJoules(sensor.Scenario.InfoBits, squaredDistance: 0);
    }

    public override void OnRoundStart()
    {
        // A sensor that harvests may have been drained for some rounds.
        var passed = sensor.Round - latestRound;
        latestRound = sensor.Round;
        if (energyBeforeQuietRoundJ is { } beforeJ && outlook.Rounds > 0 && passed == 1)
        {
            // A harvest hides what the round has cost.
            var least = sensor.Scenario.Harvests ? overheadJ : 0;
            overheadJ = Math.Max(least, beforeJ - sensor.EnergyJ - (rota.Has(0) ? JoulesIn(rota, round: 0) : sleepJ));
        }

        energyBeforeQuietRoundJ = sensor.EnergyJ;
        rota = Affordable(passed == 1 ? rota.Next() : Rota.Empty);
        outlook = passed == 1 ? outlook with { Rounds = Math.Max(0, outlook.Rounds - 1) } : default;
        leader = null;
        router.StartRound();
        group.StartRound();
    }

    public override void OnElection() => sensor.Elect(group.Leader.Sensor, sensor.IsTraced ? ElectionDetail() : null);

    public override void OnDecision()
    {
        if (outlook.Rounds > 0 || rota.Length > 0)
        {
            sensor.Take(rota.ModeIn(0), "its plan", planner);
        }

        if (group.Leads)
        {
            leader = new Leader(sensor, router, alarms, pace, order => Obey(order, sensor.Id));
            leader.Receive(OwnStatus(), trail: []);
        }
        else
        {
            alarms.Set(pace.Jitter(), () => router.Send(OwnStatus(), [], climbs: true));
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
            case Envelope envelope when router.Receive(envelope, origin):
                Open(envelope);
                break;
        }
    }

    public override void OnTimer() => alarms.OnTimer();

    public override void OnSolved(Decision decision) => leader!.OnSolved();

    private object ElectionDetail()
    {
        var metres = Math.Sqrt(group.Leader.SquaredDistance);
        var whose = group.Leads ? "its own" : "that sensor's";
        var reason = FormattableString.Invariant($"Of all claims that it knows, {whose} is nearest to the subregion's centre: {metres:0.##} m.");
        return new { MetresFromCentre = metres, Through = group.Parent, Reason = reason };
    }

    private void Open(Envelope envelope)
    {
        if (envelope.Message is Order order)
        {
            Obey(order, envelope.Trail[0]);
        }
        else
        {
            leader?.Receive((RoutedMessage)envelope.Message, envelope.Trail);
        }
    }

    private void Obey(Order order, SensorId from)
    {
        rota = order.Rota;
        outlook = order.Outlook;
        planner = from;
        energyBeforeQuietRoundJ = null;
        sensor.Take(rota.ModeIn(0), from == sensor.Id ? "its own decision" : "an order", from);
    }

    private MemberStatus OwnStatus()
    {
        var entry = new Entry(sensor.Id, sensor.Position, sensor.EnergyJ, rota)
        {
            Range = OwnDisk.RangeToTell(sensor),
            Heading = OwnDisk.HeadingToTell(sensor),
        };
        var contacts = group.Contacts();
        var bits = entry.SizeOn(sensor.Scenario) + Sizes.Number + Sizes.Outlook + (contacts.Length * ((2 * Sizes.Id) + Sizes.Small));
        return new MemberStatus(entry, overheadJ, outlook, contacts, bits);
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

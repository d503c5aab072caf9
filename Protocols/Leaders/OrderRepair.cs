using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>A sensor that has no order from its leader asks for it, and the leader sends it again.</summary>
/// <param name="mostAsks">In one round.</param>
internal sealed class OrderRepair(ISensor sensor, int mostAsks)
{
    public static readonly ScenarioKey<int> Asks = ScenarioKey.WholeNumber(
        "protocol.repair", "", 0, 0, 100, "dilco and schedulers: times that a sensor without an order asks its leader for it, before it stays awake.");

    /// <summary>Under contention, about what one order takes in its leader's queue.</summary>
    private const double SecondsForOrder = 0.01;

    /// <summary>An ask and its answer may each be relayed.</summary>
    private const int HopsAllowedFor = 20;

    private readonly Dictionary<SensorId, ActiveSleep> orders = [];
    private readonly List<Sight> active = [];
    private int asks;

    /// <summary>Null where a lost order is to stay lost.</summary>
    public static OrderRepair? For(ISensor sensor) => sensor.Scenario.Get(Asks) is > 0 and var asks ? new OrderRepair(sensor, asks) : null;

    public void StartRound()
    {
        orders.Clear();
        active.Clear();
        asks = 0;
    }

    /// <param name="peers">In its table.</param>
    public void AwaitOrder(int peers)
    {
        var travel = HopsAllowedFor * sensor.Airtime(sensor.Scenario.InfoBits);
        var queueing = sensor.Scenario.PacketsContend ? SecondsForOrder * (peers + HopsAllowedFor) * (1 + sensor.NextRandom()) : 0;
        var deciding = asks == 0 ? new TimeCosts(sensor.Scenario).DecisionSeconds(peers, steps: 0) : 0;
        var wait = deciding + travel + queueing;
        if (asks < mostAsks && sensor.Now + wait < sensor.Scenario.Get(Keys.RoundSeconds) / 2)
        {
            sensor.SetTimer(wait);
        }
    }

    public void Ask(SensorId leader, int peers)
    {
        asks++;
        sensor.Send(leader, new AskForOrder(sensor.Id, sensor.Position, sensor.Scenario.InfoBits));
        AwaitOrder(peers);
    }

    public void Remember(Info member, ActiveSleep order)
    {
        orders[member.Sensor] = order;
        if (order.Active)
        {
            var mode = sensor.Scenario.Modes[(order.PlanWithModes?.ModeIn(0) ?? 1) - 1];
            active.Add(sensor.Scenario.SightOf(OwnDisk.Heard(sensor, member.Position, member.Range, member.Heading), mode));
        }
    }

    /// <param name="best">The best claim that this sensor knows of. If it is another's, the ask goes on to that one.</param>
    public void Answer(AskForOrder ask, Rank best)
    {
        if (best.Sensor == sensor.Id)
        {
            // One whose INFO was lost is in no cover. It sleeps if the cover reaches it, or every target that it may see.
            var scenario = sensor.Scenario;
            var widest = new Disk(ask.Position, scenario.SensingReach);
            var points = sensor.Targets is not { } targets ? [ask.Position]
                : scenario.HasOwnHeadings ? targets.SeenBy([widest])
                : CoveragePoints.SeenBy(widest with { Range = scenario.SensingRange }, scenario, sensor.Field, targets);
            var isCovered = points.All(point => active.Sum(sight => sight.WeightAt(point)) >= CoveragePoints.KOf(point, scenario, sensor.Targets));
            sensor.Send(ask.Sensor, orders.GetValueOrDefault(ask.Sensor) ?? new ActiveSleep(best, !isCovered, sensor.Scenario.OrderBits));
        }
        else if (best.Sensor != ask.Sensor)
        {
            sensor.Send(best.Sensor, ask);
        }
    }
}

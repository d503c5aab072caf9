using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>DiLCO's phases with a leader that plans for lifetime. The sensors carry the plan, so it outlives its leader.</summary>
internal sealed class Planner : Protocol
{
    public static readonly ScenarioKey<double> Target = ScenarioKey.Number("protocol.target", "", 0.95, 0.01, 1, "planner, cooperative and covers: share of the targets, or else of the area, to keep covered for as long as possible.");

    public static readonly ScenarioKey<double> Fallback = ScenarioKey.Number("protocol.fallback", "", 0.5, 0.01, 1, "planner, cooperative and covers: share to keep covered once the target is out of reach.");

    public static readonly ScenarioKey<int> Effort = ScenarioKey.WholeNumber("protocol.effort", "steps", 1_000_000, 1000, int.MaxValue, "planner, cooperative and covers: search steps for a new plan.");

    public override string Name => "planner";

    public override string Description => "The leader plans all remaining rounds, to keep a share of its subregion covered for as long as it can.";

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [Target, Fallback, Effort];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => Model.Keys.OfExactSolver;

    public override SensorLogic CreateLogic(ISensor sensor) => new LeaderLogic(sensor, TaskFor) { CarriesPlan = true };

    public override IEnumerable<double> CoverageLevels(Scenario scenario) => [scenario.Get(Target)];

    public override IEnumerable<string> Warnings(Scenario scenario, int fullestRegion)
    {
        if (FallbackDoubt(scenario) is { } doubt)
        {
            yield return doubt;
        }

        if (scenario.SubregionCount > 1)
        {
            yield return "planner plans each subregion apart. With two it loses a quarter of what cooperative reaches, and with many it is no better than dilco. Use cooperative, or one subregion.";
        }

        if (scenario.LosesPackets)
        {
            yield return "planner does not make up for lost packets: a sensor without an order stays awake, and spoils the plan. cooperative does.";
        }
    }

    /// <summary>Null unless the fallback is above the target.</summary>
    public static string? FallbackDoubt(Scenario scenario)
    {
        var (target, fallback) = (scenario.Get(Target), scenario.Get(Fallback));
        if (fallback <= target)
        {
            return null;
        }

        return $"{Fallback.Name} ({fallback}) is above {Target.Name} ({target}). "
            + "The fallback is the lower share to keep once the target is out of reach."
            + Advice.Line("for a fallback of half the target", (Fallback, Math.Max(target / 2, 0.01)))
            + Advice.Line("if the two are the other way round", (Target, fallback), (Fallback, target));
    }

    /// <summary>What the leader knows of each sensor's battery and plan.</summary>
    public static PlannedSensor[] SensorsOf(ISensor leader, IReadOnlyList<Info> table)
    {
        var (scenario, radio, others) = (leader.Scenario, new RadioModel(leader.Scenario), table.Count - 1);
        var planBits = LeaderLogic.BitsOf(ulong.MaxValue) + (64 * SensorModes.BitsOn(scenario));
        var infoBits = scenario.InfoBits + OwnDisk.BitsOn(scenario) + planBits;
        var costs = new TimeCosts(scenario);
        var orderBits = scenario.OrderBits + planBits;
        var farthest = scenario.Floods ? scenario.RadioRange * scenario.RadioRange : leader.Region.Min.SquaredDistanceTo(leader.Region.Max);
        return [.. table.Select(peer => new PlannedSensor(peer.EnergyJ, OverheadJ(peer), peer.Plan ?? 0) { PlanWithModes = peer.PlanWithModes })];

        // Any sensor may come to lead or to relay every order; only the present leader is charged for deciding.
        double OverheadJ(Info peer) =>
            ((scenario.Floods ? table.Count : 1) * radio.SendJoules(infoBits, farthest))
            + ((scenario.Floods ? table.Count * peer.Neighbours : others) * radio.ReceiveJoules(infoBits))
            + (others * (radio.SendJoules(orderBits, farthest) + radio.ReceiveJoules(orderBits)))
            + (peer.Sensor == leader.Id ? costs.DecisionJ(table.Count, steps: 0) : 0)
            + (costs.ListeningWatts * costs.DecisionSeconds(table.Count, steps: 0));
    }

    private static PlannerTask TaskFor(ISensor leader, IReadOnlyList<Info> table)
    {
        var scenario = leader.Scenario;
        return new PlannerTask(scenario, LeaderLogic.SiteOf(leader, table), SensorsOf(leader, table), scenario.Get(Target), scenario.Get(Fallback), scenario.Get(Effort), leader.Round);
    }
}

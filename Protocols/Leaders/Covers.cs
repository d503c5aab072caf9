using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>DiLCO's phases with a leader that runs a centralized cover-set method. The sensors carry its schedule, as they do the planner's.</summary>
internal sealed class Covers : Protocol
{
    public static readonly ScenarioKey<string> Method = ScenarioKey.Choice("protocol.method", [.. CoversTask.Methods], "covers: how the leader finds its covers.");

    public override string Name => "covers";

    public override string Description => "One leader schedules covers of the targets or the area, by the exact method or a published heuristic.";

    public override bool IsCentralized => true;

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [Method, Planner.Target, Planner.Fallback, Planner.Effort];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => Model.Keys.OfExactSolver;

    public override SensorLogic CreateLogic(ISensor sensor) => new LeaderLogic(sensor, TaskFor) { CarriesPlan = true };

    public override IEnumerable<double> CoverageLevels(Scenario scenario) => [scenario.Get(Planner.Target)];

    public override IEnumerable<string> Warnings(Scenario scenario, int fullestRegion)
    {
        if (Planner.FallbackDoubt(scenario) is { } doubt)
        {
            yield return doubt;
        }

        if (scenario.SubregionCount > 1)
        {
            yield return "covers schedules each subregion apart, with its own sensors alone. Its methods are meant for the whole field: leave field.subregions out for that.";
        }

        if (scenario.LosesPackets)
        {
            yield return "covers does not make up for lost packets: a sensor without an order stays awake, and spoils the schedule.";
        }
    }

    private static CoversTask TaskFor(ISensor leader, IReadOnlyList<Info> table)
    {
        var scenario = leader.Scenario;
        var target = scenario.Get(Planner.Target);
        double[] shares = [target, Math.Min(target, scenario.Get(Planner.Fallback))];
        return new CoversTask(scenario, LeaderLogic.SiteOf(leader, table), Planner.SensorsOf(leader, table), scenario.Get(Method), shares, scenario.Get(Planner.Effort), leader.Round);
    }
}

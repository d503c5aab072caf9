using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>Idrees, Deschinkel, Salomon and Couturier, "Energy-Efficient Activity Scheduling in Heterogeneous Energy Wireless Sensor Networks".</summary>
internal sealed class Dilco : Protocol
{
    private const int SensorsSolvedInSeconds = 350;
    private const int SensorsWeighedInSeconds = 40;

    public override string Name => "dilco";

    public override string Description => "Each subregion elects a leader, which solves the paper's coverage program exactly, every round.";

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [OrderRepair.Asks];

    public override SensorLogic CreateLogic(ISensor sensor) =>
        new LeaderLogic(sensor, static (leader, table) => new CoverageTask(leader.Scenario, LeaderLogic.SiteOf(leader, table)))
        {
            Repair = OrderRepair.For(sensor),
        };

    public override IEnumerable<string> Warnings(Scenario scenario, int fullestRegion) => SlowDecisions(scenario, fullestRegion);

    internal static IEnumerable<string> SlowDecisions(Scenario scenario, int fullestRegion)
    {
        var isHard = scenario.Modes.Count > 1 || scenario.SensingReach > scenario.SensingRange;
        var most = isHard ? SensorsWeighedInSeconds : SensorsSolvedInSeconds;
        if (fullestRegion > most)
        {
            yield return $"With more than {most} {(isHard ? "such " : "")}sensors in one region, an exact decision can take minutes or hours. "
                + "Raise field.subregions, or lower solver.max_nodes.";
        }
    }
}

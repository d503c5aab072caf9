using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>Idrees, Deschinkel, Salomon and Couturier, "Energy-Efficient Activity Scheduling in Heterogeneous Energy Wireless Sensor Networks".</summary>
internal sealed class Dilco : Protocol
{
    private const int SensorsSolvedInSeconds = 350;

    public override string Name => "dilco";

    public override string Description => "Each subregion elects a leader, which solves the paper's coverage program exactly, every round.";

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [OrderRepair.Asks];

    public override SensorLogic CreateLogic(ISensor sensor) =>
        new LeaderLogic(sensor, static (leader, table) => new CoverageTask(leader.Scenario, LeaderLogic.SiteOf(leader, table)))
        {
            Repair = OrderRepair.For(sensor),
        };

    internal static IEnumerable<string> SlowDecisions(int fullestRegion) => fullestRegion > SensorsSolvedInSeconds
        ? [$"With more than {SensorsSolvedInSeconds} sensors in one region, an exact decision can take minutes or hours. Raise field.subregions, or lower solver.max_nodes."]
        : [];

    public override IEnumerable<string> Warnings(Scenario scenario, int fullestRegion) => SlowDecisions(fullestRegion);
}

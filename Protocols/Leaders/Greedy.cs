using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

internal sealed class Greedy : Protocol
{
    public override string Name => "greedy";

    public override string Description => "DiLCO's phases, with a greedy cover of the primary points in place of the optimal one.";

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => Model.Keys.OfExactSolver;

    public override SensorLogic CreateLogic(ISensor sensor) =>
        new LeaderLogic(sensor, static (leader, table) => new GreedyTask(leader.Scenario, LeaderLogic.SiteOf(leader, table)));
}

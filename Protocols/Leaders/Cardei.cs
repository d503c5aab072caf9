using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>The central greedy rule of Cardei, Wu, Lu and Pervaiz, "Maximum Network Lifetime in Wireless Sensor Networks with Adjustable Sensing Ranges".</summary>
internal sealed class Cardei : Protocol
{
    public override string Name => "cardei";

    public override string Description => "One leader picks sensors and ranges, by most new targets or grid points for each added joule.";

    public override bool IsCentralized => true;

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => Model.Keys.OfExactSolver;

    public override SensorLogic CreateLogic(ISensor sensor) => new LeaderLogic(sensor, static (leader, table) =>
        new CardeiTask(leader.Scenario, LeaderLogic.SiteOf(leader, table), leader.Field, [.. table.Select(peer => peer.EnergyJ)]));
}

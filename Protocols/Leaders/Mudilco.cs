using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>Idrees, Deschinkel, Salomon and Couturier's multi-round program.</summary>
internal sealed class Mudilco : Protocol
{
    /// <summary>In costs of a round. The authors' own threshold is a little above one.</summary>
    private const double StarvingThreshold = 1.2;

    public static readonly ScenarioKey<int> Horizon = ScenarioKey.WholeNumber("protocol.horizon", "rounds", 3, 1, 32, "mudilco: rounds that one exchange and decision settle.");

    public override string Name => "mudilco";

    public override string Description => "DiLCO's program for several rounds at once, within each sensor's energy; one exchange for them all.";

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [Horizon];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver.Where(key => key.Name == "solver.objective")];

    public override SensorLogic CreateLogic(ISensor sensor) => new LeaderLogic(sensor, static (leader, table) =>
    {
        var (rounds, thresholdJ) = (leader.Scenario.Get(Horizon), leader.Scenario.Get(Model.Keys.Threshold));
        int[] turns = [.. table.Select(peer => thresholdJ == 0 ? rounds : (int)Math.Min(rounds, peer.EnergyJ / thresholdJ))];
        return new MultiRoundTask(leader.Scenario, LeaderLogic.SiteOf(leader, table), turns, rounds);
    })
    { RoundsPerExchange = sensor.Scenario.Get(Horizon) };

    public override IEnumerable<string> Warnings(Scenario scenario, int fullestRegion)
    {
        var (thresholdJ, activeJ) = (scenario.Get(Model.Keys.Threshold), scenario.Get(Model.Keys.ActiveEnergy));
        var warnings = Dilco.SlowDecisions(scenario, fullestRegion).ToList();
        if (scenario.Get(Horizon) > 1 && thresholdJ > StarvingThreshold * activeJ)
        {
            warnings.Add($"mudilco allows a sensor one turn for each energy.threshold ({thresholdJ} J) that it holds, though a turn costs energy.active ({activeJ} J). "
                + $"It will leave holes that the batteries could pay for.{(activeJ > 0 ? Advice.Line("to count turns at their cost", (Model.Keys.Threshold, activeJ)) : "")}");
        }

        return warnings;
    }
}

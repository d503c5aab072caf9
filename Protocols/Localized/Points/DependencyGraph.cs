using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// Our own negotiation around the ranking of Prasad and Dhawan, "Distributed Algorithms for Lifetime of Wireless Sensor Networks
/// Based on Dependencies Among Cover Sets".
/// </summary>
internal sealed class DependencyGraph : Protocol
{
    private static readonly ScenarioKey<int> MostCovers = ScenarioKey.WholeNumber("protocol.covers", "", 8, 1, 1000, "dependency-graph: the most covers that a sensor lists at a time.");

    public override string Name => "dependency-graph";

    public override string Description => "A sensor ranks its neighbours' covers of its points by how they depend on each other, and wakes the best. Localized.";

    public override bool IsLocalized => true;

    public override CoverageGoals DecidesFor => CoverageGoals.All | CoverageGoals.Terrain;

    public override IReadOnlyList<ScenarioKey> Keys => [MostCovers, DecisionWindow.Key];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, Model.Keys.ComputeEnergy];

    public override int ShortestPacketBits(Scenario scenario) => Math.Min(scenario.InfoBits, scenario.OrderBits);

    public override SensorLogic CreateLogic(ISensor sensor) => sensor.Scenario.KeepsErrorsOf(ReleaseVersion.OneOne)
        ? new OwnCoverFirstLogic(sensor, sensor.Scenario.Get(MostCovers))
        : new CoverChoosingLogic(sensor, sensor.Scenario.Get(MostCovers));

    internal override double UsualMargin(Scenario scenario) => 14;
}

using WsnActors.Model;

namespace BuggyProtocols;

/// <summary>An energy source from a plugin: sensors to the left of a line get half of the harvest.</summary>
public sealed class Shade : EnergySource
{
    private static readonly ScenarioKey<double> Edge = ScenarioKey.Number("energy.shade_edge", "m", 25, -1, 1000, "Where the shade ends.");

    public override string Name => "shade";

    public override IReadOnlyList<ScenarioKey> Keys => [Edge];

    public override double JoulesOffered(Scenario scenario, SensorId sensor, Point position, int round)
    {
        if (scenario.Get(Edge) < 0)
        {
            return double.NaN;
        }

        return scenario.HarvestJ(round) * (position.X < scenario.Get(Edge) ? 0.5 : 1);
    }
}

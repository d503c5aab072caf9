using WsnActors.Model;

namespace BuggyProtocols;

/// <summary>A sensing model from a plugin: a sensor is blind close to itself.</summary>
public sealed class Ring : SensingModel
{
    private static readonly ScenarioKey<double> Blind = ScenarioKey.Number("sensing.blind", "m", 2, -1, 1000, "How far a sensor is blind.");

    public override string Name => "ring";

    public override IReadOnlyList<ScenarioKey> Keys => [Blind];

    public override Func<Disk, Point, double> DetectionIn(Scenario scenario)
    {
        var blind = scenario.Get(Blind);
        return (sensor, point) => blind < 0 ? 7 : sensor.Centre.IsWithin(blind, point) ? 0 : 1;
    }
}

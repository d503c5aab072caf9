using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The load-balancing protocol of Berman, Calinescu, Shah and Zelikovsky, "Power Efficient Monitoring Management in Sensor Networks".</summary>
internal sealed class Lbp : Protocol
{
    public override string Name => "lbp";

    public override string Description => "A sensor sleeps if workers or richer sensors see all its targets or grid points. Localized.";

    public override bool IsLocalized => true;

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [DecisionWindow.Key];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, Model.Keys.ComputeEnergy];

    public override int ShortestPacketBits(Scenario scenario) => Math.Min(scenario.InfoBits, scenario.OrderBits);

    public override SensorLogic CreateLogic(ISensor sensor) => sensor.Scenario.CountsSensors ? new Logic(sensor) : new WeightedLbpLogic(sensor);

    internal override double UsualMargin(Scenario scenario) => 7;

    private sealed class Logic(ISensor sensor) : PointLogic(sensor)
    {
        protected override Switching? Decide()
        {
            if (Points.AreCoveredBy(other => other.Stance == Stance.On || (other.Stance == Stance.Undecided && Points.IsRicher(other))))
            {
                return new Switching(IsOn: false, "workers or richer sensors see all its points");
            }

            var canWait = Points.AreCoveredBy(other => other.Stance != Stance.Off);
            return canWait ? null : new Switching(IsOn: true, "one of its points has nobody else");
        }
    }
}

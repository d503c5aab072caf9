using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Our stand-in for Lu and Suda, "Coverage-Aware Self-Scheduling in Sensor Networks", whose formulas we could not get.</summary>
internal sealed class LuSuda : Protocol
{
    private const double Jitter = 0.1;

    public override string Name => "lu-suda";

    public override string Description => "A stand-in: a sensor waits less the more of its points are uncovered, and wakes if any still is. Localized.";

    public override bool IsLocalized => true;

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [DecisionWindow.Key];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, Model.Keys.ComputeEnergy, Model.Keys.OrderBits];

    public override int ShortestPacketBits(Scenario scenario) => scenario.InfoBits;

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    internal override double UsualMargin(Scenario scenario) => 8;

    private sealed class Logic(ISensor sensor) : WaitingLogic(sensor, Jitter)
    {
        protected override Bid? NextBid()
        {
            var best = Mode == 0 ? Weights.ModeOfMostGain(Lacking) : 0;
            return best == 0 ? null : new Bid(best, 1 - (Weights.GainOf(best, Lacking) / Weights.GainOf(best, Weights.AllNeeds())));
        }
    }
}

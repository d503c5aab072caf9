using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The distributed form of <see cref="Cardei"/>'s rule, from the same paper.</summary>
internal sealed class CardeiDistributed : Protocol
{
    private const double Jitter = 0.03;

    public override string Name => "cardei-distributed";

    public override string Description => "A sensor waits less the more targets or grid points a range adds for its joules, and then takes it. Localized.";

    public override bool IsLocalized => true;

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [DecisionWindow.Key];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, Model.Keys.ComputeEnergy, Model.Keys.OrderBits];

    public override int ShortestPacketBits(Scenario scenario) => scenario.InfoBits;

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    internal override double UsualMargin(Scenario scenario) => 11;

    private sealed class Logic(ISensor sensor) : WaitingLogic(sensor, Jitter)
    {
        private readonly Scenario scenario = sensor.Scenario;
        private readonly double cheapestJ = sensor.Scenario.Modes[^1].EnergyJ;

        /// <summary>The gain for a turn at which it waits half the window: one target, or a square of the area one range wide.</summary>
        private readonly double usualGain = sensor.Targets is null
            ? Squared(sensor.Scenario.SensingRange / sensor.Scenario.GridStep)
            : 1;

        protected override Bid? NextBid()
        {
            var heldGain = Weights.GainOf(Mode, Lacking);
            var held = Mode == 0 ? null : scenario.Modes[Mode - 1];
            var best = (Ratio: 0.0, Mode: 0);

            // Neighbours count on what it has announced, so it may only lengthen its range.
            foreach (var mode in Weights.Affordable.Where(mode => held is null || (mode.Turn == held.Turn && mode.EnergyJ > held.EnergyJ)))
            {
                var ratio = (Weights.GainOf(mode.Number, Lacking) - heldGain) / (TurnsOf(mode) - TurnsOf(held));
                best = ratio > best.Ratio ? (ratio, mode.Number) : best;
            }

            return best.Mode == 0 ? null : new Bid(best.Mode, usualGain / (usualGain + best.Ratio));
        }

        private static double Squared(double number) => number * number;

        /// <summary>Its cost, in rounds of the cheapest level.</summary>
        private double TurnsOf(SensingMode? mode) => mode is null ? 0 : mode.EnergyJ == cheapestJ ? 1 : mode.EnergyJ / cheapestJ;
    }
}

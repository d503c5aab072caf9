using WsnActors.Model;

namespace Examples;

/// <summary>How unevenly the batteries drain: the gap between the richest and the poorest sensor that is alive.</summary>
public sealed class EnergySpread : FieldMetric
{
    public override Quantity Quantity { get; } = new("energy_spread_j", Unit: "J", Label: "Richest minus poorest battery");

    public override double? Measure(FieldRound round)
    {
        var batteries = round.RemainingJ.Where((_, sensor) => round.IsAlive[sensor]).ToList();
        return batteries.Count == 0 ? null : batteries.Max() - batteries.Min();
    }
}

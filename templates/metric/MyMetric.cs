using WsnActors.Model;

namespace MyPlugin;

/// <summary>
/// A metric of the field is measured in each round of each run, under every protocol.
/// This one tells how unevenly the batteries drain: the gap between the richest and the poorest sensor that is alive.
/// </summary>
public sealed class MyMetric : FieldMetric
{
    // It appears under this name in the summary, the report, the table "metrics" and the debugger.
    // A run's value is made from its rounds' values by Mean, Sum, Minimum or Maximum.
    public override Quantity Quantity { get; } = new("energy_spread_j", Unit: "J", Label: "Spread of the batteries")
    {
        OverRounds = Statistic.Mean,
    };

    // Change no field here, since many runs call this at once. round.Previous has the round before.
    // Return null if this round has no value.
    public override double? Measure(FieldRound round)
    {
        var batteries = round.RemainingJ.Where((_, sensor) => round.IsAlive[sensor]).ToList();
        return batteries.Count == 0 ? null : batteries.Max() - batteries.Min();
    }
}

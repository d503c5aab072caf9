namespace WsnActors.Model;

/// <summary>One run's values of a quantity that its protocol has recorded, or that a <see cref="FieldMetric"/> has measured.</summary>
public sealed class OwnMetric
{
    /// <param name="byRound">With at least one value.</param>
    internal OwnMetric(Quantity quantity, double?[] byRound, bool isRecorded)
    {
        Quantity = quantity;
        ByRound = byRound;
        IsRecorded = isRecorded;
        var rounds = byRound.OfType<double>().Select(value => QuantityTally.Of(quantity, value));
        OfRun = rounds.Aggregate((all, round) => all.Plus(round)).ValueBy(quantity.OverRounds);
    }

    public Quantity Quantity { get; }

    /// <summary>The field's value in each round, round 1 first; null where it has none.</summary>
    public IReadOnlyList<double?> ByRound { get; }

    /// <summary>Made of the rounds' values by <see cref="Quantity.OverRounds"/>.</summary>
    public double OfRun { get; }

    /// <summary>Its values come from sensors, and not from a <see cref="FieldMetric"/>.</summary>
    internal bool IsRecorded { get; }
}

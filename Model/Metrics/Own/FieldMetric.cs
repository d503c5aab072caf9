namespace WsnActors.Model;

/// <summary>A metric of the whole field. A plugin's is measured in every round of every run, whatever the protocol.</summary>
public abstract class FieldMetric
{
    public abstract Quantity Quantity { get; }

    /// <summary>One instance serves many runs at once, so it must keep no state. <see cref="FieldRound.Previous"/> has the round before.</summary>
    /// <returns>Null where this round has no value.</returns>
    public abstract double? Measure(FieldRound round);
}

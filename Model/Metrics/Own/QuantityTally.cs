using MessagePack;

namespace WsnActors.Model;

/// <summary>Some values of one quantity, as far as any <see cref="Statistic"/> needs them.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record QuantityTally(
    [property: Key(0)] Quantity Quantity,
    [property: Key(1)] long Count,
    [property: Key(2)] double Sum,
    [property: Key(3)] double Minimum,
    [property: Key(4)] double Maximum)
{
    public static QuantityTally Of(Quantity quantity, double value) => new(quantity, Count: 1, value, value, value);

    /// <summary>One tally for each quantity.</summary>
    /// <param name="values">In the order of their names.</param>
    public static QuantityTally[] Of(RecordedValue[] values) =>
        values.Length == 0 ? [] : Merged(values.Select(value => Of(value.Quantity, value.Value)));

    /// <summary>One tally for each quantity, in the order of their names.</summary>
    public static QuantityTally[] Add(QuantityTally[] some, QuantityTally[] more) =>
        more.Length == 0 ? some : Merged(some.Concat(more).OrderBy(tally => tally.Quantity.Name, StringComparer.Ordinal));

    public QuantityTally Plus(QuantityTally other) =>
        new(Quantity, Count + other.Count, Sum + other.Sum, Math.Min(Minimum, other.Minimum), Math.Max(Maximum, other.Maximum));

    public double ValueBy(Statistic statistic) => statistic switch
    {
        Statistic.Sum => Sum,
        Statistic.Minimum => Minimum,
        Statistic.Maximum => Maximum,
        _ => Sum / Count,
    };

    private static QuantityTally[] Merged(IEnumerable<QuantityTally> byName)
    {
        var merged = new List<QuantityTally>();
        foreach (var tally in byName)
        {
            if (merged is [.., var last] && last.Quantity.Name == tally.Quantity.Name)
            {
                QuantityRules.CheckSame(last.Quantity, tally.Quantity);
                merged[^1] = last.Plus(tally);
            }
            else
            {
                merged.Add(tally);
                QuantityRules.CheckCount(merged.Count, tally.Quantity);
            }
        }

        return [.. merged];
    }
}

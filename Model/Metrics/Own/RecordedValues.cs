using MessagePack;

namespace WsnActors.Model;

/// <param name="Sensor">The one that it is about, as an index in the deployment.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RecordedValue([property: Key(0)] Quantity Quantity, [property: Key(1)] int Sensor, [property: Key(2)] double Value);

/// <summary>What has been recorded in one round. For each quantity and sensor, the last value counts.</summary>
internal sealed class RecordedValues
{
    private readonly Dictionary<string, Quantity> quantities = [];
    private readonly Dictionary<(string Name, int Sensor), RecordedValue> values = [];

    /// <exception cref="InputException">It breaks one of the <see cref="QuantityRules"/>.</exception>
    public void Set(RecordedValue value)
    {
        QuantityRules.Add(quantities, value.Quantity);
        QuantityRules.CheckValue(value.Quantity, value.Value);
        values[(value.Quantity.Name, value.Sensor)] = value;
    }

    /// <summary>By name, and then in deployment order.</summary>
    public RecordedValue[] InOrder()
    {
        RecordedValue[] ordered = [.. values.Values];
        Array.Sort(ordered, static (a, b) =>
        {
            var byName = string.CompareOrdinal(a.Quantity.Name, b.Quantity.Name);
            return byName != 0 ? byName : a.Sensor.CompareTo(b.Sensor);
        });
        return ordered;
    }
}

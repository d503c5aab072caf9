using MessagePack;

namespace WsnActors.Model;

/// <summary>A subregion's members at the end of each round. It is kept only for a plugin's metric of the field.</summary>
/// <param name="IsAlive">It took part, and did not fail.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SensorHistory([property: Key(0)] List<double[]> RemainingJ, [property: Key(1)] List<bool[]> IsAlive)
{
    /// <exception cref="InputException">It would be too large.</exception>
    public static void CheckSize(long sensors, long rounds)
    {
        if (sensors * rounds > Limits.SensorRoundsWithFieldMetric)
        {
            throw new InputException(
                $"A plugin's metric of the field needs every battery in every round. {sensors:N0} sensors for {rounds:N0} rounds is past "
                + $"the limit of {Limits.SensorRoundsWithFieldMetric:N0} sensor-rounds. Deploy fewer, or set stop.max_rounds.");
        }
    }
}

using MessagePack;

namespace WsnActors.Model;

/// <summary>How radios spent one round, in seconds summed over sensors.</summary>
/// <param name="Deciding">From the round's start to the end of the decision phase.</param>
/// <param name="Busy">Of that, the time in which the channel was busy where the sensor is. Null on the ideal radio.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RadioTime(
    [property: Key(0)] double Sending,
    [property: Key(1)] double Receiving,
    [property: Key(2)] double Listening,
    [property: Key(3)] double Off,
    [property: Key(4)] double Deciding,
    [property: Key(5)] double? Busy)
{
    public static RadioTime? Sum(RadioTime? a, RadioTime? b) => a is null || b is null
        ? a ?? b
        : new(a.Sending + b.Sending, a.Receiving + b.Receiving, a.Listening + b.Listening, a.Off + b.Off, a.Deciding + b.Deciding, a.Busy + b.Busy);
}

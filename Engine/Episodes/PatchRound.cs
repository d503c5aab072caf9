using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>A patch between two rounds of an episode.</summary>
/// <param name="Tally">Of the round that has just ended; null before the first.</param>
/// <param name="Fingerprints">Of its regions so far, in their order.</param>
internal sealed record PatchRound(RoundTally? Tally, SensorRound[] Sensors, ulong[] Fingerprints)
{
    /// <summary>Whether it has another round.</summary>
    public bool GoesOn { get; init; }
}

/// <param name="WasDelivered">It was active, and its report reached the sink.</param>
/// <param name="CanTakePart">In the next round, if its patch has one.</param>
internal readonly record struct SensorRound(SensorId Id, bool WasActive, bool WasDelivered, double RemainingJ, bool CanTakePart)
{
    /// <summary>The number of its mode, if it was active.</summary>
    public int Mode { get; init; }
}

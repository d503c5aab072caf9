using MessagePack;

namespace WsnActors.Model;

/// <summary>What the sensors did in one round, in a subregion or the whole field.</summary>
/// <param name="WithoutOrder">Sensors that stayed awake because nothing decided their state.</param>
/// <param name="EnergyJ">Drawn in this round.</param>
/// <param name="TimeToDecisionSeconds">Simulated time from the round's start until the last sensor knew its state.</param>
[MessagePackObject(AllowPrivate = true)]
public sealed record RoundTally(
    [property: Key(0)] int Participants,
    [property: Key(1)] int Active,
    [property: Key(2)] int Failed,
    [property: Key(3)] int Leaders,
    [property: Key(4)] int WithoutOrder,
    [property: Key(5)] double EnergyJ,
    [property: Key(6)] double TimeToDecisionSeconds,
    [property: Key(7)] SolverTally Solver,
    [property: Key(8)] IReadOnlyList<TrafficTally> Traffic)
{
    internal static RoundTally Empty { get; } = new(0, 0, 0, 0, 0, 0, 0, default, []);

    /// <summary>Null on the ideal radio when it pays by the bit.</summary>
    [Key(9)]
    internal RadioTime? Radio { get; init; }

    /// <summary>Null without a sink.</summary>
    [Key(10)]
    public DeliveryTally? Delivered { get; init; }

    /// <summary>What the protocol has recorded, in the order of the names.</summary>
    [Key(11)]
    internal QuantityTally[] Recorded { get; set; } = [];

    /// <summary>What its sensors have used or stored of this round's harvest, and drawn from the mains.</summary>
    [Key(12)]
    public double HarvestedJ { get; init; }

    internal RoundTally Plus(RoundTally other) => new(
        Participants + other.Participants, Active + other.Active, Failed + other.Failed, Leaders + other.Leaders,
        WithoutOrder + other.WithoutOrder, EnergyJ + other.EnergyJ, Math.Max(TimeToDecisionSeconds, other.TimeToDecisionSeconds),
        Solver.Plus(other.Solver), TrafficTally.Sum(Traffic.Concat(other.Traffic)))
    {
        Radio = RadioTime.Sum(Radio, other.Radio),
        Delivered = DeliveryTally.Sum(Delivered, other.Delivered),
        Recorded = QuantityTally.Add(Recorded, other.Recorded),
        HarvestedJ = HarvestedJ + other.HarvestedJ,
    };
}

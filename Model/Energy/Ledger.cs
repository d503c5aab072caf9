using System.Text.Json.Serialization;
using MessagePack;

namespace WsnActors.Model;

/// <summary>Where a battery's charge went, in joules, and what is left. The parts add up to the initial charge plus <see cref="HarvestedJ"/>.</summary>
[MessagePackObject]
public readonly record struct Ledger(
    [property: Key(0)] double RemainingJ,
    [property: Key(1)] double TxJ,
    [property: Key(2)] double RxJ,
    [property: Key(3)] double ComputeJ,
    [property: Key(4)] double ActiveJ,
    [property: Key(5)] double SleepJ)
{
    /// <summary>The radio while it neither sends nor receives: listening, or switched off.</summary>
    [Key(6)]
    public double ListenJ { get; init; }

    /// <summary>What was really used or stored of the harvest, or drawn from the mains.</summary>
    [Key(7)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double HarvestedJ { get; init; }

    [IgnoreMember]
    internal double RadioJ => TxJ + RxJ + ListenJ;

    internal Ledger Plus(Ledger other) => new(
        RemainingJ + other.RemainingJ, TxJ + other.TxJ, RxJ + other.RxJ,
        ComputeJ + other.ComputeJ, ActiveJ + other.ActiveJ, SleepJ + other.SleepJ)
    { ListenJ = ListenJ + other.ListenJ, HarvestedJ = HarvestedJ + other.HarvestedJ };
}

using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>A claim to lead: most neighbours, then most energy, then largest index.</summary>
internal readonly record struct Rank(SensorId Sensor, int Neighbours, double EnergyJ) : IComparable<Rank>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareTo(Rank other) =>
        Neighbours != other.Neighbours ? Neighbours.CompareTo(other.Neighbours)
        : EnergyJ != other.EnergyJ ? EnergyJ.CompareTo(other.EnergyJ)
        : Sensor.Index.CompareTo(other.Sensor.Index);

    public bool Beats(Rank other) => CompareTo(other) > 0;
}

/// <summary>A participant introduces itself to its subregion.</summary>
/// <param name="Plan">With the planner: its turns, a bit a round from this one on.</param>
internal sealed record Info(SensorId Sensor, Point Position, double EnergyJ, int Neighbours, int Bits, ulong? Plan = null) : Packet("INFO", Bits)
{
    /// <summary>Its sensing range, where each has its own.</summary>
    public double? Range { get; init; }

    /// <summary>Where each has a fixed one of its own.</summary>
    public double? Heading { get; init; }

    /// <summary>The plan with its modes, where there are several.</summary>
    [JsonIgnore]
    public Rota? PlanWithModes { get; init; }

    /// <summary>That of the last order that it obeyed.</summary>
    [JsonIgnore]
    public SchedulerMemory? Memory { get; init; }
}

/// <summary>A leader's order to one sensor.</summary>
/// <param name="Leader">Lets a sensor that gets several orders obey the best-ranked leader.</param>
/// <param name="Later">With protocols that decide ahead: its turns, a bit a round from the next one on.</param>
internal sealed record ActiveSleep(Rank Leader, bool Active, int Bits, ulong? Later = null) : Packet("ACTIVE_SLEEP", Bits)
{
    /// <summary>Its turns from this round on with their modes, where there are several.</summary>
    [JsonIgnore]
    public Rota? PlanWithModes { get; init; }

    [JsonIgnore]
    public SchedulerMemory? Memory { get; init; }
}

/// <summary>A scheduler's state, as its decision of one round left it. Nobody changes it: the next decision gets a copy.</summary>
internal sealed record SchedulerMemory(int Round, object State);

/// <summary>With <c>protocol.repair</c>: a sensor has had no order.</summary>
internal sealed record AskForOrder(SensorId Sensor, Point Position, int Bits) : Packet("ASK_FOR_ORDER", Bits);

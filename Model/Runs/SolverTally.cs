using MessagePack;

namespace WsnActors.Model;

/// <summary>The solver's work.</summary>
/// <param name="Unproven">Decisions that reached solver.max_nodes before their cover was proven best.</param>
/// <param name="WorstGap">The largest share by which an unproven objective may exceed the optimum.</param>
/// <param name="Seconds">Wall time: the one figure that differs between repeats of a run.</param>
[MessagePackObject]
public readonly record struct SolverTally(
    [property: Key(0)] int Decisions,
    [property: Key(1)] int Unproven,
    [property: Key(2)] double WorstGap,
    [property: Key(3)] double Seconds)
{
    /// <summary>Decisions by a method that proves nothing, such as a greedy cover.</summary>
    [Key(4)]
    public int Heuristic { get; init; }

    /// <summary>Decisions that were still being computed when their round ended, and were given up.</summary>
    [Key(5)]
    public int Late { get; init; }

    /// <summary>The simulated time that sensors have spent computing, by <c>compute.seconds</c>.</summary>
    [Key(6)]
    public double ComputeSeconds { get; init; }

    internal SolverTally Plus(SolverTally other) =>
        new(Decisions + other.Decisions, Unproven + other.Unproven, Math.Max(WorstGap, other.WorstGap), Seconds + other.Seconds)
        {
            Heuristic = Heuristic + other.Heuristic,
            Late = Late + other.Late,
            ComputeSeconds = ComputeSeconds + other.ComputeSeconds,
        };
}

namespace WsnActors.Solver;

/// <summary>What is known of a decision's quality.</summary>
public enum Proof
{
    /// <summary>The method does not try to prove anything.</summary>
    Heuristic,

    Optimal,

    /// <summary>An exact method ran out of its budget.</summary>
    Unproven,
}

/// <summary>Who stays awake.</summary>
/// <param name="Turns">For each sensor of the task, a bit a round: bit 0 is this round, bit 1 the next.</param>
/// <param name="Method">A word for traces, such as the engine's name.</param>
/// <param name="Gap">When unproven, the share by which the objective may exceed the optimum.</param>
/// <param name="Nodes">Work done, in the method's own steps.</param>
public sealed record Decision(IReadOnlyList<ulong> Turns, string Method, double Objective = 0, Proof Proof = Proof.Heuristic, double Gap = 0, long Nodes = 0)
{
    /// <summary>The steps that a price in <c>compute.seconds</c> charges for. Unless they are set, they are the <see cref="Nodes"/>.</summary>
    public long Steps { get => Math.Max(field, Nodes); init; }

    /// <summary>The turns with their modes; null where each is in the first mode.</summary>
    internal IReadOnlyList<Rota>? Rotas { get; init; }

    /// <summary>Whether the sensor at this place in the task is awake in this round.</summary>
    public bool IsActive(int place) => (Turns[place] & 1) != 0;

    /// <summary>The number of that sensor's mode in this round, or 0 if it sleeps.</summary>
    public int ModeOf(int place) => RotaOf(place).ModeIn(0);

    /// <summary>That sensor's turns, with their modes.</summary>
    public Rota RotaOf(int place) => Rotas?[place] ?? Rota.Of(Turns[place]);

    /// <summary>A decision for this round alone.</summary>
    /// <param name="modes">By sensor, the number of its mode in this round, or 0 if it sleeps.</param>
    public static Decision OfModes(int[] modes, string method) => Array.TrueForAll(modes, mode => mode <= 1)
        ? new Decision(Array.ConvertAll(modes, mode => (ulong)mode), method)
        : OfRotas(Array.ConvertAll(modes, mode => Rota.OfModes([mode])), method);

    internal static Decision OfRotas(Rota[] rotas, string method) => new(Array.ConvertAll(rotas, rota => rota.FirstWord), method) { Rotas = rotas };

    internal static Decision OfSearch(IReadOnlyList<ulong> turns, string method, double objective, double lowerBound, bool proven, long nodes) =>
        proven || objective <= Math.Max(lowerBound, 0)
            ? new Decision(turns, method, objective, Proof.Optimal, 0, nodes)
            : new Decision(turns, method, objective, Proof.Unproven, (objective - Math.Max(lowerBound, 0)) / objective, nodes);
}

namespace WsnActors.Model;

/// <summary>The whole field in one round. Each list has an item for each sensor, in deployment order.</summary>
public sealed class FieldRound
{
    private readonly Network network;

    internal FieldRound(Network network, RoundResult result, Disk[] disks, bool[] isAlive, bool[] isActive, double[] remainingJ)
    {
        this.network = network;
        Result = result;
        Disks = disks.AsReadOnly();
        IsAlive = isAlive.AsReadOnly();
        IsActive = isActive.AsReadOnly();
        RemainingJ = remainingJ.AsReadOnly();
    }

    public Scenario Scenario => network.Scenario;

    /// <summary>The round's number, counts and built-in metrics.</summary>
    public RoundResult Result { get; }

    /// <summary>Its lower left corner is (0, 0), as for all positions here.</summary>
    public Rect Field => network.Field.Bounds;

    /// <summary>Empty where the area is to be covered.</summary>
    public IReadOnlyList<Point> Targets => (network.Targets?.Positions ?? []).AsReadOnly();

    /// <summary>Null without one.</summary>
    public Point? Sink => network.Sink;

    /// <summary>Each sensor's position and sensing range.</summary>
    public IReadOnlyList<Disk> Disks { get; }

    /// <summary>It took part in this round, and did not fail.</summary>
    public IReadOnlyList<bool> IsAlive { get; }

    public IReadOnlyList<bool> IsActive { get; }

    /// <summary>The mode of each active sensor; null for any other. <see cref="Scenario.SightOf(Disk, SensingMode)"/> tells what it sees.</summary>
    public IReadOnlyList<SensingMode?> Modes { get; internal init; } = [];

    /// <summary>The battery's charge at the end of the round.</summary>
    public IReadOnlyList<double> RemainingJ { get; }

    /// <summary>The round before; null in round 1. It has no <see cref="Previous"/> itself.</summary>
    public FieldRound? Previous { get; internal set; }

    internal Network Network => network;
}

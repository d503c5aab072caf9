namespace WsnActors.Model;

/// <summary>All that is counted of a field's points, or of one strip's.</summary>
internal sealed class FieldCounts(Network network, int rounds)
{
    public CoveredCounts Primary { get; } = new(network, rounds);

    public CoveredCounts Area { get; } = new(network, rounds);

    public CoveredCounts Targets { get; } = new(network, network.Targets is null ? 0 : rounds);

    /// <summary>The targets, or else the area, as covered by the sensors whose reports arrived.</summary>
    public CoveredCounts Delivered { get; } = new(network, network.Sink is null ? 0 : rounds);

    public LifetimeBound AreaBound { get; } = new();

    public LifetimeBound TargetBound { get; } = new();

    public void Add(FieldCounts other)
    {
        Primary.Add(other.Primary);
        Area.Add(other.Area);
        Targets.Add(other.Targets);
        Delivered.Add(other.Delivered);
        AreaBound.Add(other.AreaBound);
        TargetBound.Add(other.TargetBound);
    }

    public void Finish()
    {
        Primary.Finish();
        Area.Finish();
        Targets.Finish();
        Delivered.Finish();
    }
}

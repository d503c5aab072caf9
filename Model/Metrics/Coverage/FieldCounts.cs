namespace WsnActors.Model;

/// <summary>All that is counted of a field's points, or of one strip's.</summary>
internal sealed class FieldCounts(Network network, int rounds)
{
    /// <summary>For the metrics that the network has.</summary>
    public Dictionary<CoverageMetric, CoveredCounts> Covered { get; } = CoverageMetric.All
        .Where(metric => metric.PointsIn(network) is not null)
        .ToDictionary(metric => metric, _ => new CoveredCounts(network, rounds));

    public LifetimeBound AreaBound { get; } = new();

    public LifetimeBound TargetBound { get; } = new();

    public void Add(FieldCounts other)
    {
        foreach (var (metric, counts) in Covered)
        {
            counts.Add(other.Covered[metric]);
        }

        AreaBound.Add(other.AreaBound);
        TargetBound.Add(other.TargetBound);
    }

    public void Finish()
    {
        foreach (var counts in Covered.Values)
        {
            counts.Finish();
        }
    }
}

namespace WsnActors.Model;

/// <summary>Does the work once for each part, numbered from 0, in any order and on any threads.</summary>
internal delegate void ForEach(int parts, Action<int> work);

/// <summary>
/// Coverage and connectivity of every round, for the whole field and, in full detail, each subregion.
/// Coverage is counted strip by strip and connectivity round by round, in whole numbers, so threads change nothing.
/// </summary>
internal sealed class FieldCoverage
{
    private readonly Network network;
    private readonly ActivityLog activity;
    private readonly FieldCounts counts;
    private readonly Dictionary<CoverageMetric, double[]> sharesOfField;
    private readonly bool[] connected;

    public FieldCoverage(Network network, RunActivity activity, int rounds, ForEach forEach)
    {
        this.network = network;
        this.activity = activity.Active;
        var strips = new Strips(network);
        counts = new FieldCounts(network, rounds);
        forEach(rounds == 0 ? 0 : strips.Count, strip =>
        {
            var part = new StripCoverage(network, strips, strip, activity, rounds);
            lock (counts)
            {
                counts.Add(part.Counts);
            }
        });
        counts.Finish();
        sharesOfField = counts.Covered.ToDictionary(entry => entry.Key, entry => Arrays.Of(rounds, i => entry.Value.Share(i + 1)));
        NetworkBound95 = BoundBy(counts.AreaBound);
        TargetBound95 = network.Targets is null ? null : BoundBy(counts.TargetBound);

        connected = new bool[rounds];
        var parts = Math.Min(strips.Count, rounds);
        forEach(parts, part =>
        {
            for (var round = part + 1; round <= rounds; round += parts)
            {
                connected[round - 1] = AreConnected(strips.Sensors, round);
            }
        });

        int BoundBy(LifetimeBound bound) => rounds == 0 ? 0 : bound.RoundsAt(RunResult.HighCoverage);
    }

    public int NetworkBound95 { get; }

    public int? TargetBound95 { get; }

    /// <param name="subregion">Null for the whole field.</param>
    /// <returns>Null where the run lacks the metric, or the subregion has no target or no part of the site.</returns>
    public double? Share(CoverageMetric metric, int round, int? subregion = null)
    {
        if (!counts.Covered.TryGetValue(metric, out var covered))
        {
            return null;
        }

        if (subregion is not { } part)
        {
            return sharesOfField[metric][round - 1];
        }

        var mayLackPoints = metric.PointsIn(network) == PointSet.Targets || network.Scenario.Terrain is not null;
        return mayLackPoints && !covered.HasPointsIn(part) ? null : covered.Share(part, round);
    }

    /// <summary>The rounds before it first falls below this level; null where the run lacks the metric.</summary>
    public int? Lifetime(CoverageMetric metric, double level) => sharesOfField.GetValueOrDefault(metric)?.TakeWhile(share => share >= level).Count();

    /// <param name="subregion">Null for the whole field.</param>
    public RoundMetrics MetricsOf(int round, int? subregion = null)
    {
        var isConnected = subregion is { } part ? AreConnected(network.MembersOf(part), round) : connected[round - 1];
        return RoundMetrics.Of(metric => Share(metric, round, subregion), isConnected);
    }

    private bool AreConnected(ReadOnlySpan<int> sensors, int round)
    {
        var active = new List<Point>();
        foreach (var sensor in sensors)
        {
            if (activity.IsActive(sensor, round))
            {
                active.Add(network.Positions[sensor]);
            }
        }

        return DisjointSets.OfPointsWithin(network.Scenario.RadioRange, [.. active]).Count == 1;
    }
}

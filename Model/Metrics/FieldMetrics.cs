namespace WsnActors.Model;

/// <summary>Does the work once for each part, numbered from 0, in any order and on any threads.</summary>
internal delegate void ForEach(int parts, Action<int> work);

/// <summary>
/// Coverage and connectivity of every round, for the whole field and, in full detail, each subregion.
/// Coverage is counted strip by strip and connectivity round by round, in whole numbers, so threads change nothing.
/// </summary>
internal sealed class FieldMetrics
{
    private readonly Network network;
    private readonly ActivityLog activity;
    private readonly FieldCounts counts;
    private readonly bool[] connected;

    /// <param name="delivered">Whose reports reached the sink; null without one.</param>
    public FieldMetrics(Network network, ActivityLog activity, ActivityLog? delivered, int rounds, ForEach forEach)
    {
        this.network = network;
        this.activity = activity;

        // Made now, since several threads will read them.
        activity.Page(rounds / ActivityLog.RoundsInPage);
        delivered?.Page(rounds / ActivityLog.RoundsInPage);
        var strips = new Strips(network);
        counts = new FieldCounts(network, rounds);
        forEach(rounds == 0 ? 0 : strips.Count, strip =>
        {
            var part = new StripCoverage(network, strips, strip, activity, delivered, rounds);
            lock (counts)
            {
                counts.Add(part.Counts);
            }
        });
        counts.Finish();
        NetworkBound95 = rounds == 0 ? 0 : counts.AreaBound.RoundsAt(RunResult.HighCoverage);
        TargetBound95 = network.Targets is null ? null : rounds == 0 ? 0 : counts.TargetBound.RoundsAt(RunResult.HighCoverage);

        connected = new bool[rounds];
        var parts = Math.Min(strips.Count, rounds);
        forEach(parts, part =>
        {
            for (var round = part + 1; round <= rounds; round += parts)
            {
                connected[round - 1] = AreConnected(strips.Sensors, round);
            }
        });
    }

    public int NetworkBound95 { get; }

    public int? TargetBound95 { get; }

    public RoundMetrics OfField(int round) => new(counts.Primary.Share(round), counts.Area.Share(round), connected[round - 1])
    {
        TargetCoverageRatio = network.Targets is null ? null : counts.Targets.Share(round),
        DeliveredCoverageRatio = network.Sink is null ? null : counts.Delivered.Share(round),
    };

    public RoundMetrics OfSubregion(int subregion, int round) =>
        new(counts.Primary.Share(subregion, round), counts.Area.Share(subregion, round), AreConnected(network.MembersOf(subregion), round))
        {
            TargetCoverageRatio = counts.Targets.HasPointsIn(subregion) ? counts.Targets.Share(subregion, round) : null,
            DeliveredCoverageRatio = HasDeliveryIn(subregion) ? counts.Delivered.Share(subregion, round) : null,
        };

    private bool HasDeliveryIn(int subregion) => network.Sink is not null && (network.Targets is null || counts.Targets.HasPointsIn(subregion));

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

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
    private readonly CoveredCounts primary;
    private readonly CoveredCounts area;
    private readonly bool[] connected;

    public FieldMetrics(Network network, ActivityLog activity, int rounds, ForEach forEach)
    {
        this.network = network;
        this.activity = activity;

        // Made now, since several threads will read them.
        activity.Page(rounds / ActivityLog.RoundsInPage);
        var strips = new Strips(network);
        primary = new CoveredCounts(network, rounds);
        area = new CoveredCounts(network, rounds);
        var bound = new LifetimeBound();
        forEach(rounds == 0 ? 0 : strips.Count, strip =>
        {
            var part = new StripCoverage(network, strips, strip, activity, rounds);
            lock (bound)
            {
                primary.Add(part.Primary);
                area.Add(part.Area);
                bound.Add(part.Bound);
            }
        });
        primary.Finish();
        area.Finish();
        NetworkBound95 = rounds == 0 ? 0 : bound.RoundsAt(RunResult.HighCoverage);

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

    public RoundMetrics OfField(int round) => new(primary.Share(round), area.Share(round), connected[round - 1]);

    public RoundMetrics OfSubregion(int subregion, int round) => new(
        primary.Share(subregion, round), area.Share(subregion, round), AreConnected(network.MembersOf(subregion), round));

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

using System.Numerics;

namespace WsnActors.Model;

/// <summary>Coverage and connectivity of every round, for the whole field and, if asked, each subregion.</summary>
internal sealed class FieldMetrics
{
    private readonly Network network;
    private readonly ActivityLog activity;
    private readonly CoveredCounts primary;
    private readonly CoveredCounts area;

    public FieldMetrics(Network network, ActivityLog activity, int rounds, bool bySubregion)
    {
        this.network = network;
        this.activity = activity;
        var index = new SpatialIndex(network.Positions, network.Scenario.SensingRange);
        var (thresholdJ, activeJ) = (network.Scenario.Get(Keys.Threshold), network.Scenario.Get(Keys.ActiveEnergy));
        var turns = Array.ConvertAll(network.EnergiesJ, joules => LifetimeBound.TurnsOf(joules, thresholdJ, activeJ));
        var areaBound = new LifetimeBound();
        primary = Count(network.Scenario.PrimaryPoints.Of(index.InCellOrder, network.Field.Bounds), null);
        area = Count(network.Grid.Points(), areaBound);
        NetworkBound95 = rounds == 0 ? 0 : areaBound.RoundsAt(RunResult.HighCoverage);

        CoveredCounts Count(IEnumerable<Point> points, LifetimeBound? bound)
        {
            var counts = new CoveredCounts(bySubregion ? network.Field.Subregions : 1, rounds);
            for (var page = 0; page * ActivityLog.RoundsInPage < rounds; page++)
            {
                var masks = activity.Page(page);
                foreach (var point in points)
                {
                    var (covered, turnsInReach) = (0UL, 0L);
                    foreach (var sensor in index.Near(point))
                    {
                        covered |= masks[sensor];
                        turnsInReach += bound is null ? 0 : turns[sensor];
                    }

                    if (page == 0)
                    {
                        bound?.AddPoint(turnsInReach);
                    }

                    counts.Add(bySubregion ? network.Field.SubregionOf(point) : 0, page, covered);
                }
            }

            counts.Finish();
            return counts;
        }
    }

    public int NetworkBound95 { get; }

    public RoundMetrics OfField(int round) => new(
        primary.Share(round), area.Share(round),
        AreConnected(Enumerable.Range(0, network.Field.Subregions).SelectMany(subregion => network.MembersOf(subregion)), round));

    public RoundMetrics OfSubregion(int subregion, int round) => new(
        primary.Share(subregion, round), area.Share(subregion, round), AreConnected(network.MembersOf(subregion), round));

    private bool AreConnected(IEnumerable<int> sensors, int round) => DisjointSets.OfPointsWithin(
        network.Scenario.RadioRange, [.. sensors.Where(sensor => activity.IsActive(sensor, round)).Select(sensor => network.Positions[sensor])]).Count == 1;

    /// <summary>Covered points by region and round.</summary>
    private sealed class CoveredCounts(int regions, int rounds)
    {
        private readonly long[] points = new long[regions];
        private readonly int[][] covered = [.. Enumerable.Range(0, regions).Select(_ => new int[rounds + 1])];

        /// <summary>Records only the rounds in which the point's state changes, which are few; <see cref="Finish"/> sums them up.</summary>
        public void Add(int region, int page, ulong roundsCovered)
        {
            points[region] += page == 0 ? 1 : 0;
            for (var changes = roundsCovered ^ (roundsCovered << 1); changes != 0; changes &= changes - 1)
            {
                var bit = BitOperations.TrailingZeroCount(changes);
                covered[region][(page * ActivityLog.RoundsInPage) + bit] += (2 * (int)((roundsCovered >> bit) & 1)) - 1;
            }
        }

        public void Finish()
        {
            foreach (var counts in covered)
            {
                for (var i = 1; i < rounds; i++)
                {
                    counts[i] += i % ActivityLog.RoundsInPage == 0 ? 0 : counts[i - 1];
                }
            }
        }

        public double Share(int round) => Ratio(covered.Sum(counts => (long)counts[round - 1]), points.Sum());

        public double Share(int region, int round) => Ratio(covered[region][round - 1], points[region]);

        private static double Ratio(long part, long whole) => whole == 0 ? 0 : (double)part / whole;
    }
}

using System.Numerics;

namespace WsnActors.Model;

/// <summary>
/// Measures one round at a time, for a run that waits after each. <see cref="FieldCoverage"/> gives the same figures,
/// but looks for each point's sensors again whenever it is asked. Here they are found once.
/// </summary>
internal sealed class RoundCoverage(Network network)
{
    private readonly Dictionary<PointSet, Coverers> coverersBySet = [];
    private readonly Dictionary<PointSet, ModeWeight[][]> weightsBySet = [];
    private readonly DiskIndex index = network.NewDiskIndex();

    /// <param name="covers">For each sensor, whether it counts in this round.</param>
    /// <param name="modes">For each sensor, the number of its mode.</param>
    /// <returns>Null where the network lacks the metric.</returns>
    public double? Share(CoverageMetric metric, bool[] covers, int[] modes)
    {
        if (metric.PointsIn(network) is not { } set)
        {
            return null;
        }

        if (!network.Scenario.CountsSensors)
        {
            return WeightedShare(set, covers, modes);
        }

        if (!coverersBySet.TryGetValue(set, out var coverers))
        {
            coverers = new Coverers(PointsOf(set), index, network.Count);
            coverersBySet[set] = coverers;
        }

        return coverers.CoveredShare(covers, network.Scenario.CoverageK);
    }

    public bool AreConnected(bool[] isActive)
    {
        Point[] active = [.. network.Positions.Where((_, sensor) => isActive[sensor])];
        return DisjointSets.OfPointsWithin(network.Scenario.RadioRange, active).Count == 1;
    }

    private double WeightedShare(PointSet set, bool[] covers, int[] modes)
    {
        if (!weightsBySet.TryGetValue(set, out var weightsByPoint))
        {
            weightsByPoint = [.. PointsOf(set).Select(point => index.Weighing(point).ToArray())];
            weightsBySet[set] = weightsByPoint;
        }

        var covered = 0;
        var k = network.Scenario.CoverageK;
        for (var point = 0; point < weightsByPoint.Length; point++)
        {
            var sum = 0.0;
            foreach (var (sensor, mode, weight) in weightsByPoint[point])
            {
                sum += covers[sensor] && modes[sensor] == mode ? weight : 0;
            }

            covered += sum >= (set == PointSet.Targets ? network.Targets!.Ks[point] : k) ? 1 : 0;
        }

        return covered == 0 ? 0 : (double)covered / weightsByPoint.Length;
    }

    private IEnumerable<Point> PointsOf(PointSet set) => set switch
    {
        PointSet.Primary => network.Scenario.PrimaryPoints.Of(index.InCellOrder, network.Field.Bounds),
        PointSet.Grid => network.AreaPoints,
        _ => network.Targets!.Positions,
    };

    /// <summary>Which sensor sees which points, in blocks of 64 points, so that a block is counted at once.</summary>
    private sealed class Coverers
    {
        private const int PointsInBlock = 64;

        private readonly List<Sighting[]> blocks = [];
        private readonly int pointCount;

        public Coverers(IEnumerable<Point> points, DiskIndex index, int sensors)
        {
            var seenBy = new ulong[sensors];
            var seers = new List<int>();
            foreach (var block in points.Chunk(PointsInBlock))
            {
                for (var bit = 0; bit < block.Length; bit++)
                {
                    foreach (var sensor in index.Covering(block[bit]))
                    {
                        if (seenBy[sensor] == 0)
                        {
                            seers.Add(sensor);
                        }

                        seenBy[sensor] |= 1UL << bit;
                    }
                }

                blocks.Add(Arrays.Of(seers.Count, place => new Sighting(seers[place], seenBy[seers[place]])));
                seers.ForEach(sensor => seenBy[sensor] = 0);
                seers.Clear();
                pointCount += block.Length;
            }
        }

        public double CoveredShare(bool[] covers, int k)
        {
            var covered = 0;

            // At place i, the points that more than i sensors see.
            Span<ulong> seenAbove = stackalloc ulong[k];
            foreach (var block in blocks)
            {
                seenAbove.Clear();
                foreach (var sighting in block)
                {
                    var seen = sighting.Points * (covers[sighting.Sensor] ? 1UL : 0UL);
                    for (var count = k - 1; count > 0; count--)
                    {
                        seenAbove[count] |= seenAbove[count - 1] & seen;
                    }

                    seenAbove[0] |= seen;
                }

                covered += BitOperations.PopCount(seenAbove[k - 1]);
            }

            return pointCount == 0 ? 0 : (double)covered / pointCount;
        }
    }

    /// <param name="Points">A bit for each point of a block that the sensor sees.</param>
    private readonly record struct Sighting(int Sensor, ulong Points);
}

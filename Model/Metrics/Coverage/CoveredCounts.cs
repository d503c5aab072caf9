using System.Numerics;

namespace WsnActors.Model;

/// <summary>Covered points by round, and in full detail by subregion.</summary>
internal sealed class CoveredCounts
{
    private readonly Field? divided;
    private readonly long[] points;
    private readonly int[][] covered;

    public CoveredCounts(Network network, int rounds)
    {
        divided = network.HasFullDetail ? network.Field : null;
        points = new long[divided?.Subregions ?? 1];
        covered = Array.ConvertAll(points, _ => new int[rounds + 1]);
    }

    /// <summary>Records only the rounds in which the point's state changes, which are few; <see cref="Finish"/> sums them up.</summary>
    public void Add(Point point, int page, ulong roundsCovered)
    {
        var region = divided?.SubregionOf(point) ?? 0;
        points[region] += page == 0 ? 1 : 0;
        var counts = covered[region];
        for (var changes = roundsCovered ^ (roundsCovered << 1); changes != 0; changes &= changes - 1)
        {
            var bit = BitOperations.TrailingZeroCount(changes);
            counts[(page * ActivityLog.RoundsInPage) + bit] += (2 * (int)((roundsCovered >> bit) & 1)) - 1;
        }
    }

    public void Add(CoveredCounts other)
    {
        for (var region = 0; region < points.Length; region++)
        {
            points[region] += other.points[region];
            for (var i = 0; i < covered[region].Length; i++)
            {
                covered[region][i] += other.covered[region][i];
            }
        }
    }

    public void Finish()
    {
        foreach (var counts in covered)
        {
            for (var i = 1; i < counts.Length; i++)
            {
                counts[i] += i % ActivityLog.RoundsInPage == 0 ? 0 : counts[i - 1];
            }
        }
    }

    public double Share(int round) => Ratio(covered.Sum(counts => (long)counts[round - 1]), points.Sum());

    public double Share(int region, int round) => Ratio(covered[region][round - 1], points[region]);

    public bool HasPointsIn(int region) => points[region] > 0;

    private static double Ratio(long part, long whole) => whole == 0 ? 0 : (double)part / whole;
}

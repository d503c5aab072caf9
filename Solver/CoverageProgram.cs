using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>The data of the paper's program: which sensors cover each primary point of a region, and the two weights.</summary>
internal sealed class CoverageProgram
{
    public CoverageProgram(Scenario scenario, Rect region, IReadOnlyList<Point> sensors)
    {
        Point[] points = [.. scenario.PrimaryPoints.Of(sensors, region)];
        Coverers = Cover(points, sensors, scenario.SensingRange);
        OverWeight = scenario.Get(Keys.OverWeight);
        UnderWeight = scenario.Get(Keys.UnderWeight).For(points.Length);
    }

    /// <summary>A row for each point, a column for each sensor.</summary>
    public BitMatrix Coverers { get; }

    public int Points => Coverers.Rows;

    public int Sensors => Coverers.Columns;

    public double OverWeight { get; }

    public double UnderWeight { get; }

    /// <summary>With these weights no optimum leaves a point uncovered, and the program is a weighted set cover.</summary>
    public bool IsSetCover => OverWeight > 0 && UnderWeight >= OverWeight * Points;

    /// <summary>The objective of a schedule over some rounds, counted from the definition rather than taken from an engine.</summary>
    public double Objective(IReadOnlyList<ulong> turns, int rounds = 1)
    {
        var (surplus, uncovered) = (0L, 0L);
        for (var round = 0; round < rounds; round++)
        {
            var active = ActiveIn(turns, round);
            for (var point = 0; point < Points; point++)
            {
                var count = Bits.CountBoth(Coverers[point], active);
                (surplus, uncovered) = count == 0 ? (surplus, uncovered + 1) : (surplus + count - 1, uncovered);
            }
        }

        return (OverWeight * surplus) + (UnderWeight * uncovered);
    }

    /// <summary>Summed over the sensors that are awake in the first round, so that a point counts for each that covers it.</summary>
    public int PointsCovered(IReadOnlyList<ulong> turns)
    {
        var active = ActiveIn(turns, round: 0);
        return Enumerable.Range(0, Points).Sum(point => Bits.CountBoth(Coverers[point], active));
    }

    private ulong[] ActiveIn(IReadOnlyList<ulong> turns, int round)
    {
        var active = new ulong[Coverers.Words];
        for (var sensor = 0; sensor < Sensors; sensor++)
        {
            active[sensor >> 6] |= ((turns[sensor] >> round) & 1) << sensor;
        }

        return active;
    }

    // Point.IsWithin, four sensors at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BitMatrix Cover(Point[] points, IReadOnlyList<Point> sensors, double range)
    {
        const int Lanes = 4;
        var xs = new double[(sensors.Count + Lanes - 1) / Lanes * Lanes];
        var ys = new double[xs.Length];
        Array.Fill(xs, double.PositiveInfinity);
        for (var j = 0; j < sensors.Count; j++)
        {
            (xs[j], ys[j]) = sensors[j];
        }

        var coverers = new BitMatrix(points.Length, sensors.Count);
        var reach = Vector256.Create(Point.SquaredReach(range));
        for (var p = 0; p < points.Length; p++)
        {
            var row = coverers[p];
            var (x, y) = (Vector256.Create(points[p].X), Vector256.Create(points[p].Y));
            for (var j = 0; j < xs.Length; j += Lanes)
            {
                var (dx, dy) = (Vector256.Create(xs, j) - x, Vector256.Create(ys, j) - y);
                row[j >> 6] |= (ulong)Vector256.LessThanOrEqual((dx * dx) + (dy * dy), reach).ExtractMostSignificantBits() << j;
            }
        }

        return coverers;
    }
}

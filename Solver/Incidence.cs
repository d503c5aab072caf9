using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using WsnActors.Model;

namespace WsnActors.Solver;

internal static class Incidence
{
    /// <summary>Who sees what, in any mode: a row for each point, a column for each sensor.</summary>
    public static BitMatrix Of(Point[] points, IReadOnlyList<Disk> sensors, Scenario scenario)
    {
        var rules = scenario.Sensing;
        var coverers = OfDisks(points, rules.IsGraded ? [.. sensors.Select(disk => disk with { Range = rules.ReachOf(disk.Range) })] : sensors);
        for (var sensor = 0; sensor < sensors.Count && !scenario.SeesWholeDisks; sensor++)
        {
            if (scenario.SightOf(sensors[sensor]) is { IsWholeDisk: false } sight)
            {
                StrikeOutHidden(coverers, points, sensor, sight);
            }
        }

        return coverers;
    }

    private static void StrikeOutHidden(BitMatrix coverers, Point[] points, int sensor, Sight sight)
    {
        for (var point = 0; point < points.Length; point++)
        {
            if (Bits.Has(coverers[point], sensor) && !sight.Sees(points[point]))
            {
                Bits.Remove(coverers[point], sensor);
            }
        }
    }

    /// <summary><see cref="Disk.Covers"/>, four sensors at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BitMatrix OfDisks(Point[] points, IReadOnlyList<Disk> sensors)
    {
        const int Lanes = 4;
        var xs = new double[(sensors.Count + Lanes - 1) / Lanes * Lanes];
        var ys = new double[xs.Length];
        var reaches = new double[xs.Length];
        Array.Fill(xs, double.PositiveInfinity);
        for (var j = 0; j < sensors.Count; j++)
        {
            (xs[j], ys[j]) = sensors[j].Centre;
            reaches[j] = Point.SquaredReach(sensors[j].Range);
        }

        var coverers = new BitMatrix(points.Length, sensors.Count);
        for (var p = 0; p < points.Length; p++)
        {
            var row = coverers[p];
            var (x, y) = (Vector256.Create(points[p].X), Vector256.Create(points[p].Y));
            for (var j = 0; j < xs.Length; j += Lanes)
            {
                var (dx, dy) = (Vector256.Create(xs, j) - x, Vector256.Create(ys, j) - y);
                row[j >> 6] |= (ulong)Vector256.LessThanOrEqual((dx * dx) + (dy * dy), Vector256.Create(reaches, j)).ExtractMostSignificantBits() << j;
            }
        }

        return coverers;
    }
}

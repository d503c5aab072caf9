using System.Runtime.CompilerServices;
using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Makes the <see cref="Disks"/> of a <see cref="LocalArea"/>, and finds each point's nearest sensor on the way.</summary>
internal sealed class DiskDrawing
{
    private readonly Point[]? targets;
    private readonly Terrain? terrain;
    private readonly bool seesWholeDisks;
    private readonly Window[] windows = [];
    private readonly int secondStart;
    private readonly (double SquaredDistance, int Sensor)[] nearest;
    private readonly List<(int Word, ulong Bits)> parts = [];
    private readonly (int Start, int Length)[] ranges;
    private (int Word, ulong Bits) open;

    /// <param name="own">Holds the leader's own sensors. Only points within range of it are drawn.</param>
    public DiskDrawing(FieldSample sample, Rect own, Scenario scenario, int sensors)
    {
        var range = scenario.SensingReach;
        seesWholeDisks = scenario.SeesWholeDisks;
        terrain = scenario.Terrain;
        targets = sample.Targets?.In(own.WidenedBy(Targets.Reach(range)));
        if (targets is null)
        {
            windows = [new Window(sample.First, own.WidenedBy(range)), new Window(sample.Second, own.WidenedBy(range))];
        }

        secondStart = 64 * Bits.WordsFor(targets?.Length ?? windows[0].Points);
        nearest = new (double, int)[secondStart + (64 * Bits.WordsFor(targets?.Length ?? windows[1].Points))];
        Array.Fill(nearest, (double.MaxValue, int.MaxValue));
        ranges = new (int, int)[sensors];
    }

    /// <summary>Of two sensors at one distance from a point, the one added first is its nearest.</summary>
    public void Add(int sensor, Sight sight)
    {
        var start = parts.Count;
        for (var grid = 0; grid < 2; grid++)
        {
            if (targets is null)
            {
                DrawOn(windows[grid], grid * secondStart, sensor, sight);
            }
            else
            {
                DrawOn(targets, grid * secondStart, sensor, sight);
            }
        }

        CloseWord();
        ranges[sensor] = (start, parts.Count - start);
    }

    public Disks Finish(int planned, int k) => new([.. parts], ranges, planned, nearest.Length / 64, secondStart / 64, k);

    /// <summary>By their places in the words; null where no sensor sees one.</summary>
    public Point?[] SeenPoints() => Arrays.Of<Point?>(nearest.Length, place =>
    {
        var (grid, point) = place < secondStart ? (0, place) : (1, place - secondStart);
        return nearest[place].Sensor == int.MaxValue ? null : targets?[point] ?? windows[grid][point];
    });

    public ulong[] PointsNearestToFirst(int sensors)
    {
        var points = new ulong[nearest.Length / 64];
        for (var point = 0; point < nearest.Length; point++)
        {
            points[point / 64] |= nearest[point].Sensor < sensors ? 1UL << point : 0;
        }

        return points;
    }

    private void DrawOn(Point[] points, int start, int sensor, Sight sight)
    {
        for (var point = 0; point < points.Length; point++)
        {
            if (sight.Sees(points[point]))
            {
                Mark(start + point, sensor, sight.Disk.Centre.SquaredDistanceTo(points[point]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawOn(Window window, int start, int sensor, Sight sight)
    {
        var disk = sight.Disk with { Range = sight.Reach };
        var squaredReach = Point.SquaredReach(disk.Range);
        var (left, right, bottom, top) = window.Within(new Rect(disk.Centre, disk.Centre).WidenedBy(disk.Range));
        var xs = window.Xs;
        for (var row = bottom; row <= top; row++)
        {
            var y = window.Ys[row];
            for (var column = left; column <= right; column++)
            {
                var point = new Point(xs[column], y);
                var squaredDistance = disk.Centre.SquaredDistanceTo(point);
                if (squaredDistance <= squaredReach && terrain?.Contains(point) != false && (seesWholeDisks || sight.Sees(point)))
                {
                    Mark(start + (row * xs.Length) + column, sensor, squaredDistance);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int point, int sensor, double squaredDistance)
    {
        if (open.Word != point >> 6)
        {
            CloseWord();
            open.Word = point >> 6;
        }

        open.Bits |= 1UL << point;
        if (squaredDistance < nearest[point].SquaredDistance)
        {
            nearest[point] = (squaredDistance, sensor);
        }
    }

    private void CloseWord()
    {
        if (open.Bits != 0)
        {
            parts.Add(open);
            open.Bits = 0;
        }
    }

    /// <summary>The points of one grid in a rectangle, numbered row by row.</summary>
    private sealed class Window
    {
        private readonly AreaGrid grid;
        private readonly int left;
        private readonly int bottom;

        public Window(AreaGrid grid, Rect area)
        {
            this.grid = grid;
            (left, var right, bottom, var top) = grid.IndicesAround(area);
            Xs = [.. Enumerable.Range(left, right - left + 1).Select(column => grid[column, 0].X)];
            Ys = [.. Enumerable.Range(bottom, top - bottom + 1).Select(row => grid[0, row].Y)];
        }

        public double[] Xs { get; }

        public double[] Ys { get; }

        public int Points => Xs.Length * Ys.Length;

        public Point this[int point] => new(Xs[point % Xs.Length], Ys[point / Xs.Length]);

        /// <summary>Its own columns and rows that may lie in the area.</summary>
        public (int Left, int Right, int Bottom, int Top) Within(Rect area)
        {
            var all = grid.IndicesAround(area);
            return (Math.Max(all.Left - left, 0), Math.Min(all.Right - left, Xs.Length - 1), Math.Max(all.Bottom - bottom, 0), Math.Min(all.Top - bottom, Ys.Length - 1));
        }
    }
}

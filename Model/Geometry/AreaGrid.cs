namespace WsnActors.Model;

/// <summary>Evenly spaced points over a rectangle, both edges included, at most one step apart.</summary>
internal readonly struct AreaGrid(Rect bounds, double step)
{
    public int Columns { get; } = (int)PointsAlong(bounds.Width, step);

    public int Rows { get; } = (int)PointsAlong(bounds.Height, step);

    public long Count => (long)Columns * Rows;

    public Point this[int column, int row] => new(
        bounds.Min.X + (Columns == 1 ? 0 : bounds.Width * column / (Columns - 1)),
        bounds.Min.Y + (Rows == 1 ? 0 : bounds.Height * row / (Rows - 1)));

    public static double PointsAlong(double length, double step) => Math.Ceiling((length / step) - Point.Tolerance) + 1;

    /// <summary>The columns and rows that hold all its points in this rectangle, and perhaps one more on each side.</summary>
    public (int Left, int Right, int Bottom, int Top) IndicesAround(Rect area) => (
        IndexAt(area.Min.X - bounds.Min.X, bounds.Width, Columns, 0), IndexAt(area.Max.X - bounds.Min.X, bounds.Width, Columns, 1),
        IndexAt(area.Min.Y - bounds.Min.Y, bounds.Height, Rows, 0), IndexAt(area.Max.Y - bounds.Min.Y, bounds.Height, Rows, 1));

    /// <summary>The first column of a row that a disk covers, and the one after the last. They are equal if it covers none.</summary>
    public (int First, int End) ColumnsIn(Disk disk, int row)
    {
        var rise = this[0, row].Y - disk.Centre.Y;
        var halfChord = Math.Sqrt(Math.Max(0, Point.SquaredReach(disk.Range) - (rise * rise)));

        // The root only tells where to look. The one test for "covers" decides.
        var first = IndexAt(disk.Centre.X - halfChord - bounds.Min.X, bounds.Width, Columns, -1);
        var last = IndexAt(disk.Centre.X + halfChord - bounds.Min.X, bounds.Width, Columns, 2);
        while (first <= last && !disk.Covers(this[first, row]))
        {
            first++;
        }

        while (first <= last && !disk.Covers(this[last, row]))
        {
            last--;
        }

        return (first, last + 1);
    }

    public IEnumerable<Point> Points() => PointsInRows(0, Rows - 1);

    public IEnumerable<Point> PointsInRows(int first, int last) => PointsBetween((0, Columns - 1, first, last));

    /// <summary>Those of <see cref="IndicesAround"/>.</summary>
    public IEnumerable<Point> PointsAround(Rect area) => PointsBetween(IndicesAround(area));

    private IEnumerable<Point> PointsBetween((int Left, int Right, int Bottom, int Top) indices)
    {
        for (var row = indices.Bottom; row <= indices.Top; row++)
        {
            for (var column = indices.Left; column <= indices.Right; column++)
            {
                yield return this[column, row];
            }
        }
    }

    private static int IndexAt(double offset, double length, int count, int plus) =>
        count == 1 ? 0 : (int)Math.Clamp(Math.Floor(offset / length * (count - 1)) + plus, 0, count - 1);
}

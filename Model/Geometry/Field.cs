using System.Globalization;

namespace WsnActors.Model;

/// <summary>
/// The field and its subregions, which are indexed from 0, row by row from the lower left.
/// All geometry is relative to <paramref name="Origin"/>, so UTM coordinates lose no precision.
/// </summary>
internal sealed record Field(Point Origin, double Width, double Height, int Columns, int Rows)
{
    public int Subregions => Columns * Rows;

    public Rect Bounds => new(default, new Point(Width, Height));

    public Rect BoundsOf(int subregion)
    {
        var (row, column) = Math.DivRem(subregion, Columns);
        return new Rect(
            new Point(Width * column / Columns, Height * row / Rows),
            new Point(Width * (column + 1) / Columns, Height * (row + 1) / Rows));
    }

    public int SubregionOf(Point point) => (Cell(point.Y, Height, Rows) * Columns) + Cell(point.X, Width, Columns);

    public Point ToLocal(Point world) => new(Difference(world.X, Origin.X), Difference(world.Y, Origin.Y));

    /// <summary>Subtracts the numbers as they were written, so that a shifted file gives the same result to the bit.</summary>
    public static double Difference(double value, double origin) =>
        origin == 0 ? value : double.Parse((AsWritten(value) - AsWritten(origin)).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static decimal AsWritten(double value) =>
        decimal.Parse(value.ToString("R", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

    // A point on an inner border belongs to the higher cell, also when the border is not a round number.
    public static int Cell(double position, double length, int cells) =>
        length == 0 ? cells - 1 : Math.Clamp((int)((position * cells / length) + Point.Tolerance), 0, cells - 1);
}

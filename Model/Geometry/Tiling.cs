using MessagePack;

namespace WsnActors.Model;

/// <summary>A field cut into equal rectangles that are simulated side by side. They are numbered row by row, and no result depends on them.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Tiling([property: Key(0)] Point Size, [property: Key(1)] int Columns, [property: Key(2)] int Rows)
{
    public static Tiling Single { get; } = new(default, 1, 1);

    [IgnoreMember]
    public int Count => Columns * Rows;

    /// <summary>That many tiles, with the shortest borders between them.</summary>
    public static Tiling Of(Field field, int count)
    {
        var columns = Enumerable.Range(1, count)
            .Where(columns => count % columns == 0)
            .MinBy(columns => (columns * field.Height) + (count / columns * field.Width));
        return new Tiling(field.Bounds.Max, columns, count / columns);
    }

    public int TileOf(Point point) => (Field.Cell(point.Y, Size.Y, Rows) * Columns) + Field.Cell(point.X, Size.X, Columns);

    public Rect BoundsOf(int tile)
    {
        var (row, column) = Math.DivRem(tile, Columns);
        return new Rect(Corner(column, row), Corner(column + 1, row + 1));

        Point Corner(int across, int up) => new(Size.X * across / Columns, Size.Y * up / Rows);
    }

    /// <summary>Puts into <paramref name="tiles"/> each tile that a point of the rectangle belongs to.</summary>
    public void FindTouching(Rect area, List<int> tiles)
    {
        tiles.Clear();
        var (left, right) = (Field.Cell(area.Min.X, Size.X, Columns), Field.Cell(area.Max.X, Size.X, Columns));
        var top = Field.Cell(area.Max.Y, Size.Y, Rows);
        for (var row = Field.Cell(area.Min.Y, Size.Y, Rows); row <= top; row++)
        {
            for (var column = left; column <= right; column++)
            {
                tiles.Add((row * Columns) + column);
            }
        }
    }
}

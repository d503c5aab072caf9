using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace WsnActors.Model;

/// <summary>
/// Tells whether points lie in some polygons. A run asks millions of times, and the library's test is too slow for that.
/// So the polygons' box is cut into cells, and one answer serves all points of a cell that no edge touches. For any threads.
/// </summary>
internal sealed class InsideTest
{
    private const int CellsAcross = 256;

    private readonly IndexedPointInAreaLocator locator;
    private readonly Rect box;
    private readonly double side;
    private readonly Cell[] cells = new Cell[CellsAcross * CellsAcross];

    public InsideTest(Geometry polygons)
    {
        var envelope = polygons.EnvelopeInternal;
        locator = new IndexedPointInAreaLocator(polygons);
        box = new Rect(new Point(envelope.MinX, envelope.MinY), new Point(envelope.MaxX, envelope.MaxY));
        side = Math.Max(box.Width, box.Height) / CellsAcross;
        foreach (var edge in Edge.Of(polygons))
        {
            MarkCellsAlong(edge);
        }
    }

    private enum Cell : byte
    {
        Unasked,
        Inside,
        Outside,
        OnEdge,
    }

    public bool Contains(Point point)
    {
        if (!box.Contains(point))
        {
            return false;
        }

        ref var cell = ref cells[(RowOf(point) * CellsAcross) + ColumnOf(point)];
        if (cell is Cell.Inside or Cell.Outside)
        {
            return cell == Cell.Inside;
        }

        var isInside = locator.Locate(Polygons.CoordinateOf(point)) != Location.Exterior;
        if (cell == Cell.Unasked)
        {
            cell = isInside ? Cell.Inside : Cell.Outside;
        }

        return isInside;
    }

    private int ColumnOf(Point point) => Math.Clamp((int)((point.X - box.Min.X) / side), 0, CellsAcross - 1);

    private int RowOf(Point point) => Math.Clamp((int)((point.Y - box.Min.Y) / side), 0, CellsAcross - 1);

    private void MarkCellsAlong(Edge edge)
    {
        var pieces = 1 + (int)(Math.Sqrt(edge.From.SquaredDistanceTo(edge.To)) / side);
        for (var piece = 0; piece < pieces; piece++)
        {
            var ends = new[] { edge.At((double)piece / pieces), edge.At((piece + 1.0) / pieces) };
            var around = Rect.Around(ends).WidenedBy(side / 100);
            for (var row = RowOf(around.Min); row <= RowOf(around.Max); row++)
            {
                var left = (row * CellsAcross) + ColumnOf(around.Min);
                cells.AsSpan(left, ColumnOf(around.Max) - ColumnOf(around.Min) + 1).Fill(Cell.OnEdge);
            }
        }
    }
}

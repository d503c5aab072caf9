using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace WsnActors.Model;

/// <summary>
/// What a round leaves uncovered, as polygons. Each point of the area grid stands for the square around it,
/// so the polygons agree with the measured coverage under any model of sensing.
/// </summary>
internal sealed class UncoveredGround(Network network)
{
    private readonly AreaGrid grid = network.Grid;
    private readonly DiskIndex index = network.NewDiskIndex();
    private readonly Geometry ground = network.Scenario.Terrain?.OpenGround ?? Polygons.Of(network.Field.Bounds);

    /// <param name="modes">By sensor, the number of its mode, or 0 if it sleeps.</param>
    public Shape[] When(int[] modes)
    {
        var strips = new List<Geometry>();
        for (var row = 0; row < grid.Rows; row++)
        {
            var start = 0;
            for (var column = 0; column <= grid.Columns; column++)
            {
                if (column < grid.Columns && IsUncovered(grid[column, row], modes))
                {
                    continue;
                }

                if (start < column)
                {
                    strips.Add(Polygons.Of(new Rect(CornerBefore(start, row), CornerBefore(column, row + 1))));
                }

                start = column + 1;
            }
        }

        return strips.Count == 0 ? [] : Polygons.ShapesIn(Polygons.Shared(OverlayNGRobust.Union(strips), ground));
    }

    private Point CornerBefore(int column, int row) => default(Point).Shifted(grid[column - 1, row - 1], 0.5).Shifted(grid[column, row], 0.5);

    private bool IsUncovered(Point point, int[] modes) =>
        network.Scenario.Terrain?.Contains(point) != false && index.TimesCovered(point, modes) < network.Scenario.CoverageK;
}

using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Draws the site and what sensors see on a map whose axes have the user's metres.</summary>
/// <param name="origin">Of the field.</param>
internal sealed class MapShapes(PlotModel plot, Point origin)
{
    private static readonly OxyColor Ground = OxyColor.FromRgb(0xF4, 0xF1, 0xE4);
    private static readonly OxyColor Obstacle = OxyColor.FromRgb(0xB4, 0xB4, 0xB4);
    private static readonly OxyColor Seen = OxyColor.FromAColor(28, PlotStyle.Palette[0]);
    private static readonly OxyColor RimOfSeen = OxyColor.FromAColor(70, PlotStyle.Palette[0]);

    public void AddTerrain(Terrain terrain)
    {
        Add(terrain.Boundary, "boundary", Ground, OxyColors.Black, AnnotationLayer.BelowAxes);
        Add(terrain.Obstacles, "obstacle", Obstacle, OxyColors.DimGray, AnnotationLayer.BelowSeries);
    }

    public void AddSight(Sight sight)
    {
        var centre = OnMap(sight.Disk.Centre);
        var diameter = 2 * sight.Disk.Range;
        ShapeAnnotation shape = sight.IsWholeDisk
            ? new EllipseAnnotation { X = centre.X, Y = centre.Y, Width = diameter, Height = diameter }
            : PolygonOf(SightOutline.Of(sight));
        shape.Fill = Seen;
        shape.Stroke = RimOfSeen;
        shape.StrokeThickness = 0.6;
        shape.Layer = AnnotationLayer.BelowAxes;
        plot.Annotations.Add(shape);
    }

    private void Add(IReadOnlyList<Shape> shapes, string title, OxyColor fill, OxyColor rim, AnnotationLayer layer)
    {
        if (shapes.Count > 0)
        {
            // A series without points, since only series have a place in the legend.
            plot.Series.Add(new RectangleBarSeries { Title = title, FillColor = fill, StrokeColor = rim });
        }

        foreach (var shape in shapes)
        {
            // OxyPlot has no holes. So the path goes out to each, around it the other way, and back.
            var start = shape.Corners[0][0];
            var inside = PolygonOf(shape.Corners.SelectMany(ring => ring.Append(ring[0]).Append(start)));
            inside.Fill = fill;
            inside.Layer = layer;
            plot.Annotations.Add(inside);
            foreach (var edge in shape.Corners.Select(PolygonOf))
            {
                edge.Fill = OxyColors.Undefined;
                edge.Stroke = rim;
                edge.StrokeThickness = 1;
                edge.Layer = AnnotationLayer.BelowSeries;
                plot.Annotations.Add(edge);
            }
        }
    }

    private PolygonAnnotation PolygonOf(IEnumerable<Point> corners)
    {
        var polygon = new PolygonAnnotation { MinimumSegmentLength = 0.2, LineJoin = LineJoin.Round };
        polygon.Points.AddRange(corners.Select(OnMap));
        return polygon;
    }

    private DataPoint OnMap(Point inField) => new(origin.X + inField.X, origin.Y + inField.Y);
}

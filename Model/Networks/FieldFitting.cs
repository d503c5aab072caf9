namespace WsnActors.Model;

/// <summary>Finds the field: the rectangle that is cut into subregions, and that holds the area grid.</summary>
internal static class FieldFitting
{
    public static Field OfRandom(Scenario scenario, StatedSite? site, int columns, int rows)
    {
        if (site?.Boundary is not null)
        {
            return Around(site.BoundaryBox, columns, rows);
        }

        // Metres from the corner of some obstacles mean nothing to a user, so the default field would not either.
        if (site?.Projection is not null)
        {
            return AsStated(scenario, site.ObstacleBox, site.Projection, columns, rows);
        }

        var size = scenario.RandomFieldSize;
        return new Field(StatedPlace.Origin.InMetres(scenario, projection: null) ?? default, size.X, size.Y, columns, rows);
    }

    public static Field OfFile(Scenario scenario, StatedSite? site, Deployment sensors, int columns, int rows)
    {
        var box = Rect.Around(sensors.Positions);
        return site?.Boundary is null
            ? AsStated(scenario, box, sensors.Projection, columns, rows)
            : Around(Rect.Around([box.Min, box.Max, site.BoundaryBox.Min, site.BoundaryBox.Max]), columns, rows);
    }

    private static Field Around(Rect box, int columns, int rows) =>
        new(box.Min, Field.Difference(box.Max.X, box.Min.X), Field.Difference(box.Max.Y, box.Min.Y), columns, rows);

    /// <param name="box">Decides what the field's keys leave open.</param>
    private static Field AsStated(Scenario scenario, Rect box, Projection? projection, int columns, int rows)
    {
        var width = scenario.Get(Keys.FieldWidth);
        var height = scenario.Get(Keys.FieldHeight);
        var origin = StatedPlace.Origin.InMetres(scenario, projection) ?? new Point(width is null ? box.Min.X : 0, height is null ? box.Min.Y : 0);
        width ??= Math.Max(0, Field.Difference(box.Max.X, origin.X));
        height ??= Math.Max(0, Field.Difference(box.Max.Y, origin.Y));
        return new Field(origin, width.Value, height.Value, columns, rows);
    }
}

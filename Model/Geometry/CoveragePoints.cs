namespace WsnActors.Model;

/// <summary>The points that results are measured on, for protocols that decide about points. They heed the site, sectors and the sensing model.</summary>
public static class CoveragePoints
{
    /// <summary>Looking for alike points among fewer than these would cost more than it saves.</summary>
    private const int MostLeftUnmerged = 1024;

    /// <summary>The targets that a sensor sees, or without targets the points of the area grid.</summary>
    public static Point[] SeenBy(Disk sensor, Scenario scenario, Rect field, Targets? targets)
    {
        if (targets is not null)
        {
            return targets.SeenBy([sensor], scenario);
        }

        var sight = scenario.SightOf(sensor);
        var around = new AreaGrid(field, scenario.GridStep).PointsAround(sight.Bounds);
        return [.. scenario.OnOpenGround(around.Where(sight.Sees))];
    }

    /// <summary>What the weights at a point must add up to: a target's own k, or else <c>coverage.k</c>.</summary>
    public static int KOf(Point point, Scenario scenario, Targets? targets) => targets?.OwnKAt(point) ?? scenario.CoverageK;

    /// <summary>
    /// The points that a region's leader has to care for. With targets, these are the region's, and any other that one of its sensors sees.
    /// Without them, they are the region's part of the area grid. A grid point on a border belongs to the higher region.
    /// </summary>
    /// <exception cref="InputException">The points, or their pairs with the sensors, are too many to list.</exception>
    public static Point[] OfRegion(Rect region, IReadOnlyList<Disk> sensors, Scenario scenario, Rect field, Targets? targets)
    {
        if (targets is not null)
        {
            var own = targets.Of(region);
            CheckSize(sensors.Count, own.Length);
            var isOwn = own.ToHashSet();
            return [.. own, .. targets.SeenBy(sensors, scenario).Where(target => !isOwn.Contains(target))];
        }

        var grid = new AreaGrid(field, scenario.GridStep);
        var (left, right, bottom, top) = grid.IndicesAround(region);
        var columns = Between(left, right).FindAll(column => Holds(region.Min.X, region.Max.X, field.Max.X, grid[column, 0].X));
        var rows = Between(bottom, top).FindAll(row => Holds(region.Min.Y, region.Max.Y, field.Max.Y, grid[0, row].Y));
        CheckSize(sensors.Count, (long)columns.Count * rows.Count);
        return [.. scenario.OnOpenGround(rows.SelectMany(row => columns.Select(column => grid[column, row])))];
    }

    /// <summary>
    /// The points of <see cref="SeenBy"/>, in the same order. Where they are many, the first point stands for all that exactly the
    /// same neighbours see. Neighbours that cover the result therefore cover every point, however fine the grid is.
    /// </summary>
    public static Point[] Representatives(Disk sensor, IReadOnlyList<Disk> neighbours, Scenario scenario, Rect field, Targets? targets)
    {
        if (targets is not null || scenario.Terrain is not null || !scenario.SeesWholeDisks || !scenario.CountsSensors)
        {
            var seen = SeenBy(sensor, scenario, field, targets);
            return seen.Length <= MostLeftUnmerged || !scenario.CountsSensors ? seen : new AlikePoints(neighbours).FirstOfEachKind(seen, scenario);
        }

        var grid = new AreaGrid(field, scenario.GridStep);
        var (left, right, bottom, top) = grid.IndicesAround(sensor.Bounds);
        return (right - left + 1L) * (top - bottom + 1L) <= MostLeftUnmerged
            ? SeenBy(sensor, scenario, field, targets)
            : new AlikePoints(neighbours).FirstOfEachKind(grid, sensor);
    }

    private static List<int> Between(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];

    /// <summary>Whether a coordinate lies in a region's stretch of one axis. The last stretch includes its end.</summary>
    private static bool Holds(double start, double end, double endOfField, double coordinate)
    {
        var isLast = end >= endOfField * (1 - Point.Tolerance);
        return coordinate >= start && (coordinate < end || isLast);
    }

    private static void CheckSize(long sensors, long points)
    {
        if (points > Limits.Targets || sensors * points > Limits.PairsInCovers)
        {
            throw new InputException(
                $"A region with {Wording.Count(sensors, "sensor")} and {Wording.Count(points, "point")} is past the limits of "
                + $"{Limits.Targets:N0} points and {Limits.PairsInCovers:N0} pairs. "
                + "Raise field.subregions or metrics.grid_step, or use fewer targets.");
        }
    }
}

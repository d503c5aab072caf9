using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The points at which the circles of two workers meet.</summary>
internal static class Crossings
{
    /// <summary>Of those in the field and in the sensor's disk that no third worker covers, the nearest.</summary>
    /// <returns>With the unit vector that leads away from its two workers.</returns>
    public static (Point At, Point Outward)? NearestOpen(ISensor sensor, List<Point> workers)
    {
        var range = sensor.Scenario.SensingRange;
        var open =
            from first in Enumerable.Range(0, workers.Count)
            from second in Enumerable.Range(0, first)
            from crossing in Of(workers[first], workers[second], range)
            where crossing.At.IsWithin(range, sensor.Position)
            where sensor.Field.Contains(crossing.At)
            where !workers.Where((_, third) => third != first && third != second).Any(worker => worker.IsWithin(range, crossing.At))
            select ((Point At, Point Outward)?)crossing;
        return open.MinBy(crossing => crossing!.Value.At.SquaredDistanceTo(sensor.Position));
    }

    private static (Point At, Point Outward)[] Of(Point one, Point other, double range)
    {
        if (one == other || !HeardDisks.Overlap(one, other, range))
        {
            return [];
        }

        var distance = Math.Sqrt(one.SquaredDistanceTo(other));
        var height = Math.Sqrt(Math.Max(0, (range * range) - (distance * distance / 4)));
        var across = new Point((one.Y - other.Y) / distance, (other.X - one.X) / distance);
        return [Toward(across), Toward(new Point(-across.X, -across.Y))];

        (Point, Point) Toward(Point side) => (new Point(((one.X + other.X) / 2) + (side.X * height), ((one.Y + other.Y) / 2) + (side.Y * height)), side);
    }
}

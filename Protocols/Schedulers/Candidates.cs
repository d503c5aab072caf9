using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>The sensors that a scheduler chooses from.</summary>
/// <param name="FindSightings">Is called only if the scheduler asks about points.</param>
internal sealed record Candidates(SensorId[] Ids, double[] EnergiesJ, Func<Sightings> FindSightings)
{
    /// <summary>Null for an instance file, which has no geometry.</summary>
    public Site? Site { get; init; }
}

/// <summary>Which sensor sees which point.</summary>
/// <param name="Points">Null for an instance file.</param>
internal sealed record Sightings(Point[]? Points, int PointCount, int[][] PointsOfSensor)
{
    public int[][] SensorsOfPoint => field ??= Transposed();

    public static Sightings Of(Site site, ISensor leader)
    {
        var points = CoveragePoints.OfRegion(site.Region, site.Sensors, leader.Scenario, leader.Field, site.Targets);
        return Of(site.Sensors.Select(leader.Scenario.SightOf), points);
    }

    public static Sightings Of(IEnumerable<Sight> sensors, Point[] points) =>
        new(points, points.Length, [.. sensors.Select(sensor => SeenBy(sensor, points))]);

    private static int[] SeenBy(Sight sensor, Point[] points)
    {
        var seen = new List<int>();
        for (var point = 0; point < points.Length; point++)
        {
            if (sensor.Sees(points[point]))
            {
                seen.Add(point);
            }
        }

        return [.. seen];
    }

    private int[][] Transposed()
    {
        var sensors = Enumerable.Range(0, PointCount).Select(_ => new List<int>()).ToArray();
        for (var sensor = 0; sensor < PointsOfSensor.Length; sensor++)
        {
            foreach (var point in PointsOfSensor[sensor])
            {
                sensors[point].Add(sensor);
            }
        }

        return Array.ConvertAll(sensors, list => list.ToArray());
    }
}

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
/// <param name="PointsOfSensor">Those to which it gives a whole weight in its first mode.</param>
internal sealed record Sightings(Point[]? Points, int PointCount, int[][] PointsOfSensor)
{
    /// <summary>By sensor, and within that by mode. Null where each weight is 1 and there is one mode.</summary>
    private (int Point, double Weight)[][][]? weights;

    public int[][] SensorsOfPoint => field ??= Transposed();

    public static Sightings Of(Point[] points, Site site, Scenario scenario)
    {
        int[][] inSight = [.. site.Sensors.Select(sensor => SeenBy(scenario.SightOf(sensor), points))];
        if (scenario.CountsSensors)
        {
            return new Sightings(points, points.Length, inSight);
        }

        var weights = site.Sensors.Zip(inSight, (disk, near) => scenario.Modes.Select(mode => Weigh(scenario.SightOf(disk, mode), near)).ToArray()).ToArray();
        var coveredAlone = Array.ConvertAll(weights, modes => modes[0].Where(seen => seen.Weight == 1).Select(seen => seen.Point).ToArray());
        return new Sightings(points, points.Length, coveredAlone) { weights = weights };

        (int Point, double Weight)[] Weigh(Sight sight, int[] near) =>
            [.. near.Select(point => (Point: point, Weight: sight.WeightAt(points[point]))).Where(seen => seen.Weight > 0)];
    }

    public IReadOnlyList<(int Point, double Weight)> WeightsOf(int sensor, SensingMode mode) =>
        weights?[sensor][mode.Number - 1] ?? Array.ConvertAll(PointsOfSensor[sensor], point => (point, 1.0));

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

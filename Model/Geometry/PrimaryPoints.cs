namespace WsnActors.Model;

/// <summary>The points that stand for a sensor's disk, as offsets in sensing ranges.</summary>
internal sealed record PrimaryPoints(Point[] Offsets, Scenario Scenario)
{
    public static readonly long[] StandardCounts = [5, 9, 13, 17, 21, 25];

    public static Point[] Standard(int count)
    {
        // Square roots only: they round alike on every platform, which sines do not.
        var h = Math.Sqrt(2) / 2;
        var cos30 = Math.Sqrt(3) / 2;
        var cos15 = (Math.Sqrt(6) + Math.Sqrt(2)) / 4;
        var sin15 = (Math.Sqrt(6) - Math.Sqrt(2)) / 4;
        Point[] all =
        [
            default, .. OnAxes(1), .. Mirrored(h, h), .. OnAxes(h),
            .. Mirrored(cos30, 0.5), .. Mirrored(0.5, cos30), .. Mirrored(cos15, sin15),
        ];
        return all[..count];

        static Point[] OnAxes(double r) => [new(r, 0), new(-r, 0), new(0, r), new(0, -r)];
        static Point[] Mirrored(double x, double y) => [new(x, y), new(-x, y), new(x, -y), new(-x, -y)];
    }

    /// <summary>
    /// The primary points of these sensors that lie in the closed rectangle and on the site. Coinciding points each count.
    /// One that its own sensor cannot see is left out, since it stands for nothing that the sensor covers.
    /// </summary>
    public IEnumerable<Point> Of(IEnumerable<Disk> sensors, Rect bounds)
    {
        var terrain = Scenario.Terrain;
        var seesWholeDisks = Scenario.SeesWholeDisks;
        foreach (var sensor in sensors)
        {
            var sight = seesWholeDisks ? null : Scenario.SightOf(sensor);
            foreach (var offset in Offsets)
            {
                var point = sensor.Centre.Shifted(offset, sensor.Range);
                if (bounds.Contains(point, sensor.Range * Point.Tolerance) && terrain?.IsOnSite(point) != false && sight?.Sees(point) != false)
                {
                    yield return point;
                }
            }
        }
    }
}

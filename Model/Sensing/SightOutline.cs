namespace WsnActors.Model;

/// <summary>The rim of what a sensor sees within its range, for maps only: its last bits differ between platforms.</summary>
internal static class SightOutline
{
    private const int EvenRays = 72;

    /// <summary>In radians: a ray passes on each side of a corner.</summary>
    private const double BesideCorner = 1e-4;

    public static Point[] Of(Sight sight)
    {
        var centre = sight.Disk.Centre;
        if (!sight.Sees(centre))
        {
            return [centre];
        }

        var opening = double.DegreesToRadians(sight.Angle);
        var first = (Math.PI / 2) - double.DegreesToRadians(sight.Disk.Heading) - (opening / 2);
        var rays = (int)Math.Ceiling(EvenRays * opening / Math.Tau);
        var turns = Enumerable.Range(0, rays + 1).Select(ray => opening * ray / rays).ToList();
        foreach (var wall in sight.Walls)
        {
            var turn = Math.IEEERemainder(Math.Atan2(wall.From.Y - centre.Y, wall.From.X - centre.X) - first - Math.PI, Math.Tau) + Math.PI;
            if (sight.Disk.Covers(wall.From) && turn < opening)
            {
                turns.AddRange(turn - BesideCorner, turn + BesideCorner);
            }
        }

        var rim = turns.Order().Select(turn => EndOfRay(sight, first + turn));
        return sight.Angle < SensingKeys.FullCircle ? [centre, .. rim] : [.. rim];
    }

    private static Point EndOfRay(Sight sight, double angle)
    {
        var centre = sight.Disk.Centre;
        var ray = new Edge(centre, centre.Shifted(new Point(Math.Cos(angle), Math.Sin(angle)), sight.Disk.Range));
        var free = 1.0;
        foreach (var wall in sight.Walls)
        {
            if (wall.Crosses(ray))
            {
                free = Math.Min(free, ray.ShareBefore(wall));
            }
        }

        return ray.At(free);
    }
}

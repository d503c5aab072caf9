namespace WsnActors.Model;

/// <summary>The rim of what a sensor sees, for maps only: its last bits differ between platforms.</summary>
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

        var angles = Enumerable.Range(0, EvenRays).Select(ray => (Math.Tau * ray / EvenRays) - Math.PI).ToList();
        foreach (var wall in sight.Walls)
        {
            if (sight.Disk.Covers(wall.From))
            {
                var angle = Math.Atan2(wall.From.Y - centre.Y, wall.From.X - centre.X);
                angles.AddRange(angle - BesideCorner, angle + BesideCorner);
            }
        }

        return [.. angles.Order().Select(angle => EndOfRay(sight, angle))];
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

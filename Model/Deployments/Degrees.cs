namespace WsnActors.Model;

/// <summary>Turns degrees into metres east and north of a corner.</summary>
/// <param name="Meridian">Longitudes are taken relative to it, so that a site on the date line stays in one piece.</param>
/// <param name="Span">Of the sensors, in degrees.</param>
internal sealed record Projection(double Meridian, Point Corner, Point Span, Point MetresPerDegree)
{
    public const double TellingDistortion = 0.01;

    /// <summary>A sink or a target this near to a small site can still belong to it.</summary>
    private const double NearMetres = 10_000;

    /// <summary>Of the sensors, in metres.</summary>
    public Point Size => new(Span.X * MetresPerDegree.X, Span.Y * MetresPerDegree.Y);

    /// <summary>The largest share by which a distance from the west edge to the east edge is wrong.</summary>
    public double Distortion => Span.X == 0 ? 0 : Math.Max(DistortionAt(Corner.Y), DistortionAt(Corner.Y + Span.Y));

    public static Point Unwrapped(Point place, double meridian) => place with { X = Math.IEEERemainder(place.X - meridian, 360) };

    public Point[] Apply(Point[] places) => Array.ConvertAll(places, Apply);

    public Point Apply(Point place)
    {
        var near = Unwrapped(place, Meridian);
        return new Point(Math.Round((near.X - Corner.X) * MetresPerDegree.X, 3), Math.Round((near.Y - Corner.Y) * MetresPerDegree.Y, 3));
    }

    /// <summary>Back to degrees. Nine decimals are a tenth of a millimetre.</summary>
    public Point Undo(Point metres) => new(
        Math.Round(Math.IEEERemainder(Meridian + Corner.X + (metres.X / MetresPerDegree.X), 360), 9),
        Math.Round(Corner.Y + (metres.Y / MetresPerDegree.Y), 9));

    /// <summary>Whether it names a place near the sensors, in either order, or is given to less than a millimetre.</summary>
    public bool CouldBeDegrees(Point pair)
    {
        var isFine = Math.Round(pair.X, 3) != pair.X && Math.Round(pair.Y, 3) != pair.Y;
        var isOnEarth = Degrees.IsValid(pair) || Degrees.IsValid(Degrees.Swapped(pair));
        return pair != default && (IsNear(pair) || IsNear(Degrees.Swapped(pair)) || (isFine && isOnEarth));
    }

    /// <summary>Whether it names a place near the sensors only as latitude, longitude.</summary>
    public bool IsSwapped(Point pair) => !IsNear(pair) && IsNear(Degrees.Swapped(pair));

    private bool IsNear(Point place)
    {
        var margin = Math.Max(NearMetres, Math.Max(Size.X, Size.Y));
        return Degrees.IsValid(place) && new Rect(default, Size).Contains(Apply(place), margin);
    }

    private double DistortionAt(double latitude) => Math.Abs((Size.X / Math.Max(Degrees.MetresBetween(latitude, Span.X), 1e-3)) - 1);
}

/// <summary>Longitude (X) and latitude (Y), and their projection to metres.</summary>
internal static class Degrees
{
    private const double EquatorRadiusM = 6_378_137;
    private const double SquaredEccentricity = 6.69437999014e-3;

    public static bool IsValid(Point place) => Math.Abs(place.X) <= 180 && Math.Abs(place.Y) <= 90;

    /// <summary>As metres these sensors would share one small box well away from the origin, which no real deployment does.</summary>
    public static bool AreSuspected(Point[] positions) => FitInBox(positions, side: 1);

    /// <summary>The same for a box that as degrees is a country, and as metres could still be a test bench.</summary>
    public static bool ArePossible(Point[] positions) =>
        FitInBox(positions, side: 10) && positions.Count(p => !double.IsInteger(p.X) && !double.IsInteger(p.Y)) > positions.Length / 2;

    public static Point Swapped(Point place) => new(place.Y, place.X);

    /// <summary>Metres east and north of the south-west corner, at the WGS 84 scale of the middle latitude.</summary>
    public static Projection ProjectionOf(Point[] places)
    {
        var box = Rect.Around([.. places.Select(place => Projection.Unwrapped(place, places[0].X))]);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians((box.Min.Y + box.Max.Y) / 2));
        var w = 1 - (SquaredEccentricity * sin * sin);

        // Sines differ in their last bit between platforms; rounding the scales keeps results the same on all.
        var east = Math.Round(double.DegreesToRadians(EquatorRadiusM * cos / Math.Sqrt(w)), 3);
        var north = Math.Round(double.DegreesToRadians(EquatorRadiusM * (1 - SquaredEccentricity) / (w * Math.Sqrt(w))), 3);
        return new Projection(places[0].X, box.Min, new Point(box.Width, box.Height), new Point(east, north));
    }

    /// <summary>
    /// The shortest way between two places of one latitude. Only for messages, since its last bit differs between platforms.
    /// </summary>
    public static double MetresBetween(double latitude, double degreesApart)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        var radius = EquatorRadiusM / Math.Sqrt(1 - (SquaredEccentricity * sin * sin));
        return 2 * radius * Math.Asin(cos * Math.Sin(double.DegreesToRadians(degreesApart / 2)));
    }

    private static bool FitInBox(Point[] positions, double side)
    {
        var box = Rect.Around(positions);
        var extent = Math.Max(box.Width, box.Height);
        return extent > 0 && extent < side
            && Math.Max(Math.Abs(box.Min.X), Math.Abs(box.Min.Y)) > 5 * extent
            && (positions.All(IsValid) || positions.Select(Swapped).All(IsValid));
    }
}

using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>A seeded site with whole-numbered corners, and its geometry worked out without the product's code or its library.</summary>
/// <param name="Obstacles">Convex, anticlockwise, and apart from each other.</param>
internal sealed record SiteOracle(Point[] Outline, Point[]? Hole, Point[][] Obstacles)
{
    private const double Tiny = 1e-7;

    /// <summary>Its box is always 24 × 16 m from (0, 0).</summary>
    public static SiteOracle Draw(Random random)
    {
        Point[] outline =
        [
            new(0, random.Next(1, 15)), new(random.Next(2, 8), random.Next(0, 3)), new(random.Next(9, 15), 0), new(random.Next(16, 22), random.Next(0, 6)),
            new(24, random.Next(7, 15)), new(random.Next(17, 22), 16), new(random.Next(10, 15), random.Next(11, 17)), new(random.Next(2, 8), 16),
        ];
        Point[] hole = [new(10, 6), new(13, 6), new(12, 9)];
        var obstacles = Enumerable.Range(0, 3).Where(_ => random.Next(4) > 0).Select(place =>
        {
            var corner = new Point(2 + (8 * place), random.Next(1, 10));
            var (width, height) = (random.Next(1, 6), random.Next(1, 6));
            Point[] box = [corner, new(corner.X + width, corner.Y), new(corner.X + width, corner.Y + height), new(corner.X, corner.Y + height)];
            return random.Next(2) == 0 ? box : box[..3];
        });
        return new SiteOracle(outline, random.Next(2) == 0 ? hole : null, [.. obstacles]);
    }

    public string[] Keys =>
    [
        $"field.boundary={Toml(Hole is null ? [Outline] : [Outline, Hole])}",
        $"field.obstacles={(Obstacles.Length == 0 ? "none" : Toml(Obstacles))}",
    ];

    public bool Counts(Point point) =>
        (IsOnEdge(Outline, point) || Winds(Outline, point)) && (Hole is null || !IsDeepIn(Hole, point)) && !Obstacles.Any(each => IsDeepIn(each, point));

    public bool Sees(Disk sensor, Point point) => Oracle.Reaches(sensor.Centre, point, sensor.Range) && IsClear(sensor.Centre, point);

    public bool IsClear(Point from, Point to) => !Obstacles.Any(obstacle => RunsThrough(obstacle, from, to));

    private static string Toml(Point[][] rings) =>
        $"[{string.Join(',', rings.Select(ring => $"[{string.Join(',', ring.Select(corner => $"[{corner.X},{corner.Y}]"))}]"))}]";

    private static IEnumerable<(Point A, Point B)> Edges(Point[] ring) => ring.Zip([.. ring[1..], ring[0]]);

    private static double Left(Point a, Point b, Point p) => ((b.X - a.X) * (p.Y - a.Y)) - ((b.Y - a.Y) * (p.X - a.X));

    private static bool IsDeepIn(Point[] convex, Point point) => Edges(convex).All(edge => Left(edge.A, edge.B, point) > Tiny);

    private static bool IsOnEdge(Point[] ring, Point p) => Edges(ring).Any(edge =>
        Math.Abs(Left(edge.A, edge.B, p)) < Tiny && ((edge.A.X - p.X) * (edge.B.X - p.X)) + ((edge.A.Y - p.Y) * (edge.B.Y - p.Y)) < Tiny);

    /// <summary>Seen from inside, the edges add up to a full turn.</summary>
    private static bool Winds(Point[] ring, Point p) => Math.Abs(Edges(ring).Sum(edge =>
        Math.Atan2(Left(p, edge.A, edge.B), ((edge.A.X - p.X) * (edge.B.X - p.X)) + ((edge.A.Y - p.Y) * (edge.B.Y - p.Y))))) > Math.PI;

    /// <summary>Cuts the line down to its part that is inside every edge.</summary>
    private static bool RunsThrough(Point[] convex, Point from, Point to)
    {
        var (first, last) = (0.0, 1.0);
        foreach (var (a, b) in Edges(convex))
        {
            var (atStart, atEnd) = (Left(a, b, from) - Tiny, Left(a, b, to) - Tiny);
            if (atStart <= 0 && atEnd <= 0)
            {
                return false;
            }

            first = atStart < 0 ? Math.Max(first, atStart / (atStart - atEnd)) : first;
            last = atEnd < 0 ? Math.Min(last, atStart / (atStart - atEnd)) : last;
        }

        return first < last;
    }
}

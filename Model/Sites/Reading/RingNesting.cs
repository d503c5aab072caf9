namespace WsnActors.Model;

/// <summary>Makes polygons of rings that do not say which of them are holes.</summary>
internal static class RingNesting
{
    /// <summary>A ring that lies inside a polygon is a hole in it. Any other is a polygon of its own.</summary>
    /// <returns>Each polygon, with the place of its outer ring among those given.</returns>
    public static List<(int Place, Point[][] Rings)> Of(Point[][] rings)
    {
        var boxes = Array.ConvertAll(rings, ring => Rect.Around(ring));
        var polygons = new List<(int Place, List<Point[]> Rings)>();
        foreach (var place in Enumerable.Range(0, rings.Length).OrderByDescending(place => boxes[place].Width * boxes[place].Height))
        {
            var box = boxes[place];

            // The last is the smallest, as an island in a lake is.
            var around = polygons.FindLastIndex(polygon =>
                boxes[polygon.Place].Contains(box.Min) && boxes[polygon.Place].Contains(box.Max) && Encloses(polygon.Rings, rings[place]));
            if (around >= 0)
            {
                polygons[around].Rings.Add(rings[place]);
            }
            else
            {
                polygons.Add((place, [rings[place]]));
            }
        }

        return [.. polygons.OrderBy(polygon => polygon.Place).Select(polygon => (polygon.Place, polygon.Rings.ToArray()))];
    }

    private static bool Encloses(List<Point[]> polygon, Point[] ring) =>
        IsInside(ring, polygon[0]) && !polygon.Skip(1).Any(hole => IsInside(ring, hole));

    /// <summary>It may touch the other ring in a corner. One that crosses it is not inside.</summary>
    private static bool IsInside(Point[] ring, Point[] other) =>
        ring.Length >= 3 && other.Length >= 3 && Rect.Around(other).Contains(ring[0]) && Polygons.Of(new Shape([other, ring])).IsValid;
}

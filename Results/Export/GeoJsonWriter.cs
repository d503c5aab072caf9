using System.Text.Json;
using WsnActors.Model;

namespace WsnActors.Results;

internal static class GeoJsonWriter
{
    /// <param name="system">The name of a coordinate system in metres, which GIS programs heed; null for none.</param>
    public static void Write(IEnumerable<Feature> features, string? system, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        if (system is not null)
        {
            json.WritePropertyName("crs");
            JsonSerializer.Serialize(json, new { type = "name", properties = new { name = system } });
        }

        json.WriteStartArray("features");
        foreach (var feature in features)
        {
            JsonSerializer.Serialize(json, new { type = "Feature", properties = feature.Properties.ToDictionary(), geometry = GeometryOf(feature) });
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static object GeometryOf(Feature feature) => feature.Point is { } point
        ? new { type = "Point", coordinates = PairOf(point) }
        : new { type = "MultiPolygon", coordinates = feature.Area!.Select(shape => shape.Corners.Select(RingOf)) };

    /// <summary>The standard has outer rings run anticlockwise, and holes clockwise.</summary>
    private static IEnumerable<double[]> RingOf(Point[] corners, int place)
    {
        Point[] closed = [.. corners, corners[0]];
        if (Polygons.IsAnticlockwise(closed) != (place == 0))
        {
            Array.Reverse(closed);
        }

        return closed.Select(PairOf);
    }

    private static double[] PairOf(Point point) => [point.X, point.Y];
}

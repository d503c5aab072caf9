using System.Text.Json;
using WsnActors.Model;

namespace WsnActors.Bridge;

/// <summary>Writes the things that several messages hold. Each method writes a member with this name.</summary>
internal static class JsonWriting
{
    public static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            writeItem(item);
        }

        json.WriteEndArray();
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> numbers) =>
        json.WriteList(name, numbers, json.WriteNumberValue);

    /// <summary>As a text of 0 and 1, which every language turns into an array at once.</summary>
    public static void WriteFlags(this Utf8JsonWriter json, string name, IReadOnlyList<bool> flags) =>
        json.WriteString(name, Arrays.Of(flags.Count, place => flags[place] ? (byte)'1' : (byte)'0'));

    /// <summary>For each sensor, a text with a flag for each point.</summary>
    public static void WriteCovers(this Utf8JsonWriter json, string name, IEnumerable<IReadOnlyList<int>> pointsOfSensor, int points)
    {
        var row = new byte[points];
        json.WriteList(name, pointsOfSensor, seen =>
        {
            Array.Fill(row, (byte)'0');
            foreach (var point in seen)
            {
                row[point] = (byte)'1';
            }

            json.WriteStringValue(row);
        });
    }

    public static void WritePoint(this Utf8JsonWriter json, string name, Point? point)
    {
        json.WritePropertyName(name);
        if (point is { } known)
        {
            json.WritePointValue(known);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void WritePoints(this Utf8JsonWriter json, string name, IEnumerable<Point> points) =>
        json.WriteList(name, points, json.WritePointValue);

    /// <summary>Its lower left and its upper right corner.</summary>
    public static void WriteRect(this Utf8JsonWriter json, string name, Rect rect) => json.WritePoints(name, [rect.Min, rect.Max]);

    /// <summary>The boundary and the obstacles, each as a list of polygons. A polygon is a list of rings.</summary>
    public static void WriteTerrain(this Utf8JsonWriter json, string name, Terrain? terrain)
    {
        json.WriteStartObject(name);
        json.WriteList("boundary", terrain?.Boundary ?? [], WriteShape);
        json.WriteList("obstacles", terrain?.Obstacles ?? [], WriteShape);
        json.WriteEndObject();

        void WriteShape(Shape shape) =>
            JsonSerializer.Serialize(json, shape.Rings.Select(ring => ring.Select(corner => new[] { corner.X, corner.Y })));
    }

    /// <summary>What energy.harvest offers in each round, up to the last; nothing without a harvest.</summary>
    public static void WriteHarvest(this Utf8JsonWriter json, string name, Scenario scenario) =>
        json.WriteNumbers(name, Enumerable.Range(1, scenario.Harvests ? scenario.Get(Keys.MaxRounds) ?? 0 : 0).Select(scenario.HarvestJ));

    /// <summary>The modes, and whether counting sensors tells the coverage.</summary>
    public static void WriteSensing(this Utf8JsonWriter json, string name, Scenario scenario)
    {
        json.WriteStartObject(name);
        json.WriteBoolean("counts_sensors", scenario.CountsSensors);
        json.WriteList("modes", scenario.Modes, mode =>
        {
            var extraJ = mode.EnergyJ - scenario.Sensing.CheapestJ;
            json.WriteStartObject();
            json.WriteNumber("number", mode.Number);
            json.WriteNumber("range_share", mode.RangeShare);
            json.WriteNumber("turn", mode.Turn);
            json.WriteNumber("energy_j", mode.EnergyJ);
            json.WriteNumber("least_battery_j", scenario.Get(Keys.Threshold) + extraJ);
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    /// <summary>For each sensor and mode, the points that it sees and their weights.</summary>
    public static void WriteWeights(this Utf8JsonWriter json, string name, IEnumerable<IEnumerable<IEnumerable<(int Point, double Weight)>>> bySensor) =>
        json.WriteList(name, bySensor, modes => JsonSerializer.Serialize(json, modes.Select(seen =>
            new { points = seen.Select(each => each.Point), weights = seen.Select(each => each.Weight) })));

    /// <summary>Every key that has a value, defaults included.</summary>
    public static void WriteKeys(this Utf8JsonWriter json, string name, Scenario scenario)
    {
        json.WriteStartObject(name);
        foreach (var key in scenario.KnownKeys)
        {
            if (scenario.ValueOf(key.Name) is { } value)
            {
                // A word is accepted in any case, and given as it was declared.
                json.WritePropertyName(key.Name);
                json.WriteValue(value is string ? key.Read(value) as string ?? value : value);
            }
        }

        json.WriteEndObject();
    }

    /// <param name="value">A setting's value, or a table's cell or row.</param>
    public static void WriteValue(this Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case int whole:
                json.WriteNumberValue(whole);
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case double number when TomlValue.AsInteger(number) is { } whole:
                // A reader tells a column of whole numbers from one of reals by how the numbers are written.
                json.WriteRawValue($"{whole}.0", skipInputValidation: true);
                break;
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case IReadOnlyList<object?> items:
                json.WriteListValue(items);
                break;
            case Dictionary<string, object> table:
                json.WriteTableValue(table);
                break;
            default:
                json.WriteNullValue();
                break;
        }
    }

    private static void WriteListValue(this Utf8JsonWriter json, IReadOnlyList<object?> items)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            json.WriteValue(item);
        }

        json.WriteEndArray();
    }

    private static void WriteTableValue(this Utf8JsonWriter json, Dictionary<string, object> table)
    {
        json.WriteStartObject();
        foreach (var (name, item) in table)
        {
            json.WritePropertyName(name);
            json.WriteValue(item);
        }

        json.WriteEndObject();
    }

    private static void WritePointValue(this Utf8JsonWriter json, Point point)
    {
        json.WriteStartArray();
        json.WriteNumberValue(point.X);
        json.WriteNumberValue(point.Y);
        json.WriteEndArray();
    }
}

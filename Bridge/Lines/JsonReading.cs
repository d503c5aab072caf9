using System.Text.Json;
using WsnActors.Model;

namespace WsnActors.Bridge;

/// <summary>Reads the parts of a message, and says which part is wrong. Each <c>what</c> is the part's name for that.</summary>
internal static class JsonReading
{
    private const int LongestShown = 80;

    /// <returns>Null if it is missing or null.</returns>
    public static JsonElement? Optional(this JsonElement table, string name)
    {
        if (table.ValueKind != JsonValueKind.Object)
        {
            throw Unexpected(table, $"what holds {name}", "an object");
        }

        return table.TryGetProperty(name, out var member) ? member.OrNull() : null;
    }

    public static JsonElement? OrNull(this JsonElement value) => value.ValueKind == JsonValueKind.Null ? null : value;

    public static JsonElement Required(this JsonElement table, string name) =>
        table.Optional(name) ?? throw new BadMessage($"{name} is missing in {Shown(table)}.");

    public static string Text(this JsonElement table, string name) => table.Required(name).AsText(name);

    public static string? OptionalText(this JsonElement table, string name) => table.Optional(name)?.AsText(name);

    public static double? OptionalNumber(this JsonElement table, string name) => table.Optional(name)?.AsNumber(name);

    public static bool Flag(this JsonElement table, string name) => table.Optional(name)?.AsFlag(name) ?? false;

    /// <summary>Empty if it is missing.</summary>
    public static JsonElement[] Items(this JsonElement table, string name) => table.Optional(name)?.AsItems() ?? [];

    public static string[] Texts(this JsonElement table, string name) => Array.ConvertAll(table.Items(name), item => item.AsText(name));

    public static JsonElement[] ItemsForSensors(this JsonElement table, string name, int sensors)
    {
        var items = table.Required(name).AsItems();
        return items.Length == sensors
            ? items
            : throw new BadMessage($"{name} needs an item for each of the {sensors} sensors, and has {items.Length}.");
    }

    /// <summary>A flag for each sensor, as a text of 0 and 1 or as a list.</summary>
    public static bool[] Flags(this JsonElement table, string name, int sensors)
    {
        var value = table.Required(name);
        if (value.ValueKind != JsonValueKind.String)
        {
            var what = $"Each item of {name}";
            return Array.ConvertAll(table.ItemsForSensors(name, sensors), flag => flag.AsFlag(what));
        }

        var flags = value.AsText(name);
        return flags.Length == sensors && !flags.AsSpan().ContainsAnyExcept('0', '1')
            ? Arrays.Of(sensors, sensor => flags[sensor] == '1')
            : throw Unexpected(value, name, $"a text with 0 or 1 for each of the {sensors} sensors");
    }

    /// <summary>For each sensor the number of its mode, or 0 for sleep. It is read from "modes", or else from the flags of "awake".</summary>
    public static int[] Choice(this JsonElement table, int sensors, Scenario scenario)
    {
        if (table.Optional("modes") is null)
        {
            return Array.ConvertAll(table.Flags("awake", sensors), isAwake => isAwake ? 1 : 0);
        }

        return Array.ConvertAll(table.ItemsForSensors("modes", sensors), mode => mode.AsMode(scenario, least: 0));
    }

    /// <param name="least">0 where it may stand for sleep.</param>
    public static int AsMode(this JsonElement value, Scenario scenario, int least = 1) =>
        value.AsWhole("A mode") is var mode && mode >= least && mode <= scenario.Modes.Count
            ? mode
            : throw Unexpected(value, "A mode", $"a whole number from {least} to {scenario.Modes.Count}");

    /// <summary>MATLAB writes a list of one item as that item.</summary>
    public static JsonElement[] AsItems(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];

    public static string AsText(this JsonElement value, string what)
    {
        try
        {
            return value.GetString() ?? throw Unexpected(value, what, "text");
        }
        catch (InvalidOperationException)
        {
            throw Unexpected(value, what, "text in UTF-8");
        }
    }

    public static double AsNumber(this JsonElement value, string what) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw Unexpected(value, what, "a number");

    public static int AsWhole(this JsonElement value, string what) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && (int)number == number
            ? (int)number
            : throw Unexpected(value, what, "a whole number");

    public static Point AsPoint(this JsonElement value, string what) => value.AsItems() is [var x, var y]
        ? new Point(x.AsNumber(what), y.AsNumber(what))
        : throw Unexpected(value, what, "[x, y]");

    public static bool AsFlag(this JsonElement value, string what) => value.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        JsonValueKind.Number when value.TryGetDouble(out var number) && number is 0 or 1 => number == 1,
        _ => throw Unexpected(value, what, "true, false, 1 or 0"),
    };

    /// <summary>The item at this place of a list; null if the list is shorter, or has null there.</summary>
    public static JsonElement? OptionalAt(this JsonElement list, int place)
    {
        if (list.ValueKind != JsonValueKind.Array)
        {
            throw Unexpected(list, "this", "a list");
        }

        return place < list.GetArrayLength() ? list[place].OrNull() : null;
    }

    public static JsonElement At(this JsonElement list, int place) =>
        list.OptionalAt(place) ?? throw new BadMessage($"Item {place + 1} is missing in {Shown(list)}.");

    /// <summary>As TOML would give it.</summary>
    public static object AsSetting(this JsonElement value, string key) => value.ValueKind switch
    {
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        JsonValueKind.Number when value.TryGetInt64(out var whole) => whole,
        JsonValueKind.Number => value.AsNumber(key),
        JsonValueKind.Array => Array.ConvertAll(value.AsItems(), item => item.AsSetting(key)),
        JsonValueKind.Object => value.Members().ToDictionary(member => member.Name, member => member.Value.AsSetting(key)),
        _ => value.AsText(key),
    };

    /// <summary>Of a name that stands twice, the last value counts.</summary>
    public static IEnumerable<(string Name, JsonElement Value)> Members(this JsonElement table)
    {
        if (table.ValueKind != JsonValueKind.Object)
        {
            throw Unexpected(table, "this", "an object");
        }

        return table.EnumerateObject().Select(NameOf).Distinct().Select(name => (name, table.GetProperty(name)));
    }

    public static BadMessage Unexpected(JsonElement value, string what, string expected) => new($"{what} must be {expected}, and is {Shown(value)}.");

    private static string NameOf(JsonProperty member)
    {
        try
        {
            return member.Name;
        }
        catch (InvalidOperationException)
        {
            throw new BadMessage("A name must be text in UTF-8.");
        }
    }

    private static string Shown(JsonElement value)
    {
        var bytes = System.Runtime.InteropServices.JsonMarshal.GetRawUtf8Value(value);
        var text = System.Text.Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, LongestShown)]);
        return Wording.Printable(bytes.Length > LongestShown ? $"{text}…" : text);
    }
}

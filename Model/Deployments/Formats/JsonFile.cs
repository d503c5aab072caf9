using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace WsnActors.Model;

/// <summary>A JSON file whose values know their lines. Comments, trailing commas and one value a line are allowed.</summary>
internal sealed partial class JsonFile
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly byte[] bytes;
    private readonly int[] lineEnds;

    private JsonFile(byte[] bytes)
    {
        this.bytes = bytes;
        var ends = new List<int>();
        for (var at = Array.IndexOf(bytes, (byte)'\n'); at >= 0; at = Array.IndexOf(bytes, (byte)'\n', at + 1))
        {
            ends.Add(at);
        }

        lineEnds = [.. ends];
    }

    public static bool IsJson(string text)
    {
        var start = text.AsSpan(LeadingComments().Match(text).Length);
        return start is ['{', ..] || (start is ['[', .. var rest] && rest.TrimStart() is ['{' or '[' or ']' or '/' or '#', ..]);
    }

    public static RawTable Read(DeploymentSource source, string text) => Read(
        source,
        text,
        expected: "an array such as [{\"id\": 1, \"x\": 2.5, \"y\": 4}]",
        (file, root) => !source.IsAsFirstRelease && GeoJson.IsGeoJson(root)
            ? new GeoJson(source, file).Read(root)
            : new JsonLists(source, file).Read(root));

    /// <param name="expected">For the message if it is no JSON.</param>
    public static T Read<T>(InputFile source, string text, string expected, Func<JsonFile, JsonElement, T> readRoot)
    {
        try
        {
            var file = new JsonFile(AsOneValue(Encoding.UTF8.GetBytes(WithoutHashLines(source, text))));
            using var document = JsonDocument.Parse(file.bytes, Lenient);
            return readRoot(file, document.RootElement);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var line = (int?)(e as JsonException)?.LineNumber + 1 ?? 1;
            throw source.Problem(line, $"not valid JSON. {Wording.Printable(e.Message.Split(" LineNumber")[0])} Expected {expected}.");
        }
    }

    /// <summary>{"position": {"x": 1}} gives position_x, and {"position": [1, 2]} gives position_1 and position_2.</summary>
    public static IEnumerable<(string Name, string Cell)> PropertiesOf(JsonElement entry)
    {
        return entry.ValueKind == JsonValueKind.Object ? entry.EnumerateObject().SelectMany(Flattened) : [];

        static IEnumerable<(string, string)> Flattened(JsonProperty property)
        {
            var value = property.Value;
            if (value.ValueKind == JsonValueKind.Object)
            {
                return PropertiesOf(value).Select(inner => ($"{property.Name}_{inner.Name}", inner.Cell));
            }

            return IsTuple(value) && ColumnName.Parse(property.Name).Role == ColumnRole.Other
                ? value.EnumerateArray().Select((part, i) => ($"{property.Name}_{i + 1}", CellOf(part)))
                : [(property.Name, CellOf(value))];
        }
    }

    public static string CellOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!.Trim(),
        JsonValueKind.Null or JsonValueKind.Undefined => "",
        _ => value.GetRawText(),
    };

    /// <summary>Undefined where there is no such member.</summary>
    public static JsonElement Member(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out var member) ? member : default;

    public static List<JsonElement> Items(JsonElement value) => value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [];

    public int LineOf(JsonElement value)
    {
        bytes.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(value), out var offset);
        return ~Array.BinarySearch(lineEnds, offset) + 1;
    }

    private static bool IsTuple(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() is 2 or 3 && value.EnumerateArray().All(part => part.ValueKind == JsonValueKind.Number);

    // No JSON text can span lines, so a # that starts one is never inside a value.
    private static string WithoutHashLines(InputFile source, string text)
    {
        if (HashLine().Match(text) is not { Success: true } first)
        {
            return text;
        }

        source.Note($"line {text.AsSpan(0, first.Index).Count('\n') + 1}", "lines that start with # were passed over as comments.");
        return HashLine().Replace(text, "");
    }

    /// <summary>Several values become an array of them, each on the line that it had.</summary>
    private static byte[] AsOneValue(byte[] json)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowMultipleValues = true });
        var ends = new List<int>();
        while (reader.Read())
        {
            reader.Skip();
            ends.Add((int)reader.BytesConsumed);
        }

        if (ends.Count < 2)
        {
            return json;
        }

        using var array = new MemoryStream();
        array.Write("["u8);
        foreach (var (start, end) in ends.Prepend(0).Zip(ends))
        {
            array.Write(json, start, end - start);
            array.Write(","u8);
        }

        array.Write("]"u8);
        return array.ToArray();
    }

    [GeneratedRegex(@"\A(?>\s+|(//|#)[^\n]*|/\*(?s:.*?)\*/)*")]
    private static partial Regex LeadingComments();

    [GeneratedRegex("^[ \t]*#.*", RegexOptions.Multiline)]
    private static partial Regex HashLine();
}

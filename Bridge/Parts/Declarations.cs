using System.Text.Json;
using WsnActors.Actors;
using WsnActors.Model;

namespace WsnActors.Bridge;

/// <summary>Reads what a plugin declares: its parts, their keys, and quantities.</summary>
internal static class Declarations
{
    private const int LongestName = 64;
    private const double LargestNumber = 1e12;
    private const int LargestWholeNumber = 1_000_000_000;

    public static List<object> PartsIn(JsonElement hello, RemotePlugin plugin)
    {
        List<object> parts =
        [
            .. hello.Items("schedulers").Select(declared => new RemoteScheduler(plugin, declared)),
            .. hello.Items("protocols").Select(declared => new RemoteProtocol(plugin, declared)),
            .. hello.Items("metrics").Select(declared => new RemoteMetric(plugin, declared)),
        ];
        return parts.Count > 0 ? parts : throw new BadMessage("It declares no scheduler, protocol or metric.");
    }

    public static string NameOf(JsonElement part) => Word(part.Required("name"), "The name");

    /// <summary>A name that tables, messages and commands can show as it is.</summary>
    public static string Word(JsonElement value, string what)
    {
        var word = value.AsText(what);
        var isPlain = word.Length is > 0 and <= LongestName && word.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.');
        return isPlain ? word : throw JsonReading.Unexpected(value, what, $"up to {LongestName} letters, digits, hyphens, underscores and dots");
    }

    public static string? DescriptionOf(JsonElement part) => part.OptionalText("description") is { } text ? Wording.Printable(text) : null;

    public static ScenarioKey[] KeysOf(JsonElement part) => Array.ConvertAll(part.Items("keys"), KeyOf);

    public static CoverageGoals GoalsOf(JsonElement part)
    {
        var goals = CoverageGoals.None;
        foreach (var goal in part.Items("decides_for"))
        {
            goals |= goal.AsText("decides_for") switch
            {
                "targets" => CoverageGoals.Targets,
                "k" => CoverageGoals.KCoverage,
                "ranges" => CoverageGoals.OwnRanges,
                "terrain" => CoverageGoals.Terrain,
                "sensing" => CoverageGoals.Sensing,
                "modes" => CoverageGoals.Modes,
                _ => throw JsonReading.Unexpected(goal, "An item of decides_for", "targets, k, ranges, terrain, sensing or modes"),
            };
        }

        return goals;
    }

    public static Quantity QuantityOf(JsonElement declared) =>
        new(declared.Text("name"), declared.OptionalText("unit") ?? "", declared.OptionalText("label") ?? "")
        {
            OverSensors = StatisticOf(declared, "over_sensors"),
            OverRounds = StatisticOf(declared, "over_rounds"),
        };

    private static Statistic StatisticOf(JsonElement quantity, string name) => quantity.OptionalText(name) switch
    {
        null or "mean" => Statistic.Mean,
        "sum" => Statistic.Sum,
        "minimum" => Statistic.Minimum,
        "maximum" => Statistic.Maximum,
        _ => throw JsonReading.Unexpected(quantity.Required(name), name, "mean, sum, minimum or maximum"),
    };

    private static ScenarioKey KeyOf(JsonElement key)
    {
        var name = NameOf(key);
        try
        {
            return KeyOf(name, key, Wording.Printable(key.OptionalText("unit") ?? ""), Wording.Printable(key.OptionalText("help") ?? ""));
        }
        catch (ArgumentException)
        {
            throw new BadMessage($"The default of {name} is not among the values that the key allows.");
        }
    }

    private static ScenarioKey KeyOf(string name, JsonElement key, string unit, string help)
    {
        var fallback = key.Required("default");
        var what = $"The default of {name}";
        if (fallback.ValueKind is JsonValueKind.True or JsonValueKind.False)
        {
            return new ScenarioKey<bool>(name, unit, "true or false", fallback.GetBoolean(), help, value => value as bool?);
        }

        if (fallback.ValueKind == JsonValueKind.String)
        {
            var word = fallback.AsText(what);
            var choices = key.Texts("choices");
            return choices.Contains(word)
                ? ScenarioKey.Choice(name, [word, .. choices.Except([word])], help)
                : throw new BadMessage($"{what} is a word, so the key needs choices, and the default must be one of them.");
        }

        if (key.Flag("whole"))
        {
            var leastWhole = key.Optional("least")?.AsWhole("least") ?? -LargestWholeNumber;
            var mostWhole = key.Optional("most")?.AsWhole("most") ?? LargestWholeNumber;
            return ScenarioKey.WholeNumber(name, unit, fallback.AsWhole(what), leastWhole, mostWhole, help);
        }

        var least = key.OptionalNumber("least") ?? -LargestNumber;
        var most = key.OptionalNumber("most") ?? LargestNumber;
        return ScenarioKey.Number(name, unit, fallback.AsNumber(what), least, most, help);
    }
}

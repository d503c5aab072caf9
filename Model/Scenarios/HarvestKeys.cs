using static WsnActors.Model.ScenarioKey;

namespace WsnActors.Model;

/// <summary>The value of energy.harvest. At most one of its parts is set.</summary>
/// <param name="Watts">Round by round; it starts again after the last.</param>
internal sealed record HarvestValue(double[]? Watts, string? Path)
{
    public const double MostWatts = 1e6;

    public bool Exists => Watts is not null || Path is not null;

    /// <returns>Null if it is not allowed.</returns>
    public static HarvestValue? Read(object value)
    {
        if (value is string text)
        {
            var isNone = text.Equals("none", StringComparison.OrdinalIgnoreCase);
            return text == "" || text.Contains('\0') ? null : new HarvestValue(Watts: null, isNone ? null : text);
        }

        var items = value as object[] ?? [value];
        double[] watts = [.. items.Select(item => NumberIn(item, 0, MostWatts)).OfType<double>()];
        return watts.Length > 0 && watts.Length == items.Length ? new HarvestValue(watts, Path: null) : null;
    }
}

/// <summary>The keys of energy that comes in. docs/energy.md explains them.</summary>
internal static class HarvestKeys
{
    public const double SecondsInDay = 86_400;

    public static readonly ScenarioKey<HarvestValue> Harvest = new(
        "energy.harvest",
        "W",
        "\"none\", a number from 0 to 1,000,000, a list of such numbers, or the path of a PVGIS, EPW, TMY3 or NSRDB file",
        "none",
        "The power that each sensor harvests: always the same, round by round, or from a file of sunlight and a panel.",
        HarvestValue.Read);

    public static readonly ScenarioKey<double> PanelArea = Number(
        "energy.panel_area", "m²", 0.01, 0, 100, "With a file of sunlight: the size of each sensor's panel. 0.01 is 10 × 10 cm.");

    public static readonly ScenarioKey<double> PanelEfficiency = Number(
        "energy.panel_efficiency", "", 0.15, 0, 1, "With a file of sunlight: the share of the light that the panel turns into power.");

    public static readonly ScenarioKey<double> Start = Number(
        "energy.harvest_start", "days", 0, 0, 100_000, "With a file of sunlight: how long after its first row round 1 begins.");

    public static readonly ScenarioKey<Charges?> Capacity = new(
        "energy.capacity",
        "J",
        "a number from 0 to 1,000,000,000,000, or a text with a unit such as \"225 mAh\"",
        null,
        "With a harvest: the most that a battery holds.",
        value => value is not object[] _ ? Charges.Read(value) : null)
    { WhenUnset = "its initial charge" };

    public static readonly ScenarioKey<double> Efficiency = Number(
        "energy.efficiency", "", 0.75, 0.01, 1, "With a harvest: the share of a round's surplus that reaches the battery.");

    public static readonly ScenarioKey<string> Source = new(
        "energy.source",
        "",
        $"\"{EvenHarvest.Word}\", or the name of a plugin's source",
        EvenHarvest.Word,
        $"Who decides what each sensor harvests. With {EvenHarvest.Word}, all get energy.harvest.",
        value => value as string);

    public static readonly ScenarioKey<string[]> Mains = new(
        "energy.mains",
        "",
        "a list of sensors' ids",
        Array.Empty<object>(),
        $"The sensors on mains power. A file may also have \"{Model.Mains.Word}\" in its energy column.",
        ReadIds);

    public static IReadOnlyList<ScenarioKey> OfPanel { get; } = [PanelArea, PanelEfficiency, Start];

    public static IReadOnlyList<ScenarioKey> All { get; } = [Harvest, .. OfPanel, Capacity, Efficiency, Source, Mains];

    private static string[]? ReadIds(object value)
    {
        var items = value as object[] ?? [value];
        string[] ids = [.. items.Select(item => item is long ? TomlValue.Format(item) : item as string).OfType<string>()];
        return ids.Length == items.Length ? ids : null;
    }
}

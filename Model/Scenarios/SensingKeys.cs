using static WsnActors.Model.ScenarioKey;

namespace WsnActors.Model;

/// <summary>One of sensing.levels.</summary>
internal sealed record SensingLevel(double Range, double EnergyJ);

/// <summary>The value of sensing.headings.</summary>
internal sealed record Headings(int Count, bool AreFromFile);

/// <summary>The keys of sensors that see more, or less, than one disk. docs/sensing.md explains them.</summary>
internal static class SensingKeys
{
    public const double FullCircle = 360;

    public static readonly ScenarioKey<string> Model = new(
        "sensing.model",
        "",
        "\"disk\", \"elfes\", or the name of a plugin's model",
        DiskModel.Word,
        "Whether a sensor detects all within its range and nothing beyond, or less and less with the distance.",
        value => value as string);

    public static readonly ScenarioKey<double?> Uncertainty = OptionalNumber(
        "sensing.uncertainty", "m", "0.6 × the range", 0, Keys.MostMetres, "elfes: detection fades from this far inside the range to this far outside.");

    public static readonly ScenarioKey<double> Lambda = Number("sensing.lambda", "", 0.5, 0, 1e6, "elfes: λ in the probability exp(−λ·a^β).");

    public static readonly ScenarioKey<double> Beta = Number(
        "sensing.beta", "", 0.5, 0.01, 10, "elfes: β in that probability, where a is the metres since the fading began.");

    public static readonly ScenarioKey<double> Probability = Number(
        "coverage.probability", "", 0.7, 0.01, 0.999999, "Unless sensors see disks: a point is covered when it is detected with this probability.");

    public static readonly ScenarioKey<SensingLevel[]> Levels = new(
        "sensing.levels",
        "",
        $"a list of up to {Limits.Modes} [metres, joules] or {{ range, energy }}, such as [[3, 4], [5, 12]]. A longer range must cost more",
        Array.Empty<object>(),
        "Ranges that a sensor can choose from in each round, each with its cost of a round. They take the place of sensing.range and energy.active.",
        ReadLevels);

    public static readonly ScenarioKey<double> Angle = Number(
        "sensing.angle", "degrees", FullCircle, 1, FullCircle, "The opening of the sector that a sensor sees.");

    public static readonly ScenarioKey<Headings?> Headings = new(
        "sensing.headings",
        "",
        $"the number of headings, from 1 to {Limits.Modes}, or \"file\"",
        null,
        "How many directions a sector can take, evenly spaced from north. With 1 it has a fixed random one, and with \"file\" the file's.",
        value => (value as string)?.ToLowerInvariant() == "file"
            ? new Headings(1, AreFromFile: true)
            : IntegerIn(value, 1, Limits.Modes) is { } count ? new Headings(count, AreFromFile: false) : null)
    { WhenUnset = "enough to reach all around" };

    public static IReadOnlyList<ScenarioKey> OfElfes => [Uncertainty, Lambda, Beta];

    public static IReadOnlyList<ScenarioKey> All => [Model, .. OfElfes, Probability, Levels, Angle, Headings];

    /// <returns>The longest first.</returns>
    private static SensingLevel[]? ReadLevels(object value)
    {
        if (value is not object[] { Length: <= Limits.Modes } items)
        {
            return null;
        }

        SensingLevel[] levels = [.. items.Select(ReadLevel).OfType<SensingLevel>().OrderByDescending(level => level.Range)];
        var areInOrder = levels.Zip(levels.Skip(1)).All(pair => pair.First.Range > pair.Second.Range && pair.First.EnergyJ > pair.Second.EnergyJ);
        return levels.Length == items.Length && areInOrder ? levels : null;
    }

    private static SensingLevel? ReadLevel(object item)
    {
        if (item is Dictionary<string, object> { Count: 2 } table && table.TryGetValue("range", out var range) && table.TryGetValue("energy", out var energy))
        {
            item = new[] { range, energy };
        }

        return TomlValue.AsPair(item) is { X: >= Keys.LeastMetres and <= Keys.MostMetres, Y: > 0 and <= Keys.MostJoules } pair
            ? new SensingLevel(pair.X, pair.Y)
            : null;
    }
}

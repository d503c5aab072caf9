using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Keys, measures and values in the words of an axis or a table's head.</summary>
internal static class Words
{
    private const string Difference = "_difference";

    /// <summary>Those whose names do not read well as they are.</summary>
    private static readonly Dictionary<string, string> Known = new()
    {
        ["deployment.sensors"] = "Number of sensors",
        ["deployment.clusters"] = "Number of clusters",
        ["field.subregions"] = "Subregions",
        ["targets.count"] = "Number of targets",
        ["coverage.k"] = "Sensors that must see a point",
        ["energy.initial"] = "Initial energy",
        ["energy.active"] = "Energy of an active round",
        ["energy.sleep"] = "Energy of a round asleep",
        ["energy.compute"] = "Energy of a decision",
        ["compute.seconds"] = "Time of a decision",
        ["compute.watts"] = "Power while deciding",
        ["energy.harvest"] = "Harvest",
        ["energy.capacity"] = "Capacity of a battery",
        ["energy.panel_area"] = "Size of a panel",
        ["area_availability95"] = "Share of rounds at area 95%",
        ["area_outage95"] = "Longest outage",
        ["target_availability95"] = "Share of rounds at targets 95%",
        ["target_outage95"] = "Longest outage",
        ["round.seconds"] = "Length of a round",
        ["radio.loss"] = "Probability of packet loss",
        ["radio.jitter"] = "Jitter",
        ["radio.mac"] = "Medium access",
        ["radio.power"] = "Transmit power",
        ["radio.min_be"] = "Least backoff exponent",
        ["radio.max_be"] = "Greatest backoff exponent",
        ["data.bits"] = "Size of a report",
        ["failures.probability"] = "Probability of failure in a round",
        ["protocol.name"] = "Protocol",
        ["protocol.horizon"] = "Rounds planned at once",
        ["protocol.target"] = "Coverage planned for",
        ["protocol.method"] = "Method",
        ["radio_j"] = "Radio energy (J)",
    };

    /// <summary>A table has less room than an axis.</summary>
    private static readonly Dictionary<string, string> ShortHeads = new()
    {
        ["deployment.sensors"] = "Sensors",
        ["targets.count"] = "Targets",
        ["coverage.k"] = "k",
        ["radio.loss"] = "Loss",
        ["failures.probability"] = "Failures",
        ["protocol.horizon"] = "Horizon",
    };

    /// <summary>With its unit.</summary>
    public static string OfKey(string key) => OfName(key) + UnitOf(key);

    /// <summary>Such as " (m)"; empty for a key without one.</summary>
    public static string UnitOf(string key) => Keys.All.FirstOrDefault(known => known.Name == key) is { Unit: not "" and var unit } ? $" ({unit})" : "";

    public static string OfColumn(string column)
    {
        if (column.EndsWith(Difference, StringComparison.Ordinal))
        {
            return $"{OfColumn(column[..^Difference.Length])}, gain";
        }

        if (CoverageOf(column) is { } coverage)
        {
            return $"{coverage.OneWord} {LevelOf(coverage, column)}";
        }

        return ShortHeads.GetValueOrDefault(column) ?? OfKey(column);
    }

    /// <summary>What must hold in the rounds that a lifetime counts.</summary>
    /// <param name="lifetime">A column of runs.</param>
    public static string ConditionOf(string lifetime)
    {
        if (CoverageOf(lifetime) is { } coverage)
        {
            return coverage.ConditionAt(LevelOf(coverage, lifetime));
        }

        return lifetime == "rounds" ? "until the run ends" : "before the first disconnection";
    }

    public static string OfValue(string key, string value) => key == Keys.Subregions.Name ? value.Trim('[', ']').Replace(", ", " × ") : value;

    private static CoverageMetric? CoverageOf(string lifetime) =>
        CoverageMetric.All.FirstOrDefault(metric => metric.Lifetimes.Contains(lifetime));

    private static string LevelOf(CoverageMetric coverage, string lifetime) => lifetime == coverage.Lifetime95 ? "95%" : "50%";

    private static string OfName(string name) => Known.GetValueOrDefault(name) ?? char.ToUpperInvariant(name[0]) + name[1..].Replace('.', ' ').Replace('_', ' ');
}

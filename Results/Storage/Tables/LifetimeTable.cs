using System.Globalization;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Lifetimes at any level, from the table of rounds. They are stored for those who read the file with SQL.</summary>
internal static class LifetimeTable
{
    public const string MetaKey = "levels";

    public const string Definition =
        "CREATE TABLE lifetimes (run INTEGER, measure TEXT, level REAL, rounds INTEGER, cut_short INTEGER, hours REAL, PRIMARY KEY (run, measure, level)) WITHOUT ROWID";

    public static string TextOf(IEnumerable<double> levels) => string.Join(' ', levels.Select(level => level.ToString("R", CultureInfo.InvariantCulture)));

    public static List<double> LevelsFrom(string text) => [.. text.Split(' ').Select(NumberFormat.PlainValue).OfType<double>()];

    /// <summary>These levels, and the target of every stored scenario that has one.</summary>
    public static List<double> WithTargets(Database database, IEnumerable<double> levels)
    {
        const string Target = "protocol.target = ";
        var targets = database.Query("SELECT toml FROM main.scenarios")
            .SelectMany(row => row.Text("toml").Split('\n'))
            .Where(line => line.StartsWith(Target, StringComparison.Ordinal))
            .Select(line => NumberFormat.PlainValue(line[Target.Length..]))
            .OfType<double>();
        return [.. levels.Concat(targets).Distinct().OrderDescending()];
    }

    public static IEnumerable<Row> Compute(Database database, IReadOnlyList<double> levels, string condition) =>
        database.Query($"{Select(levels, condition)} ORDER BY run, measure DESC, level DESC", [.. levels.Cast<object>()]);

    /// <param name="condition">Picks the runs.</param>
    public static void Add(Database database, IReadOnlyList<double> levels, string condition) =>
        database.Execute($"INSERT INTO lifetimes {Select(levels, condition)}", [.. levels.Cast<object>()]);

    public static void Refill(Database database, IReadOnlyList<double> levels)
    {
        database.Execute("DELETE FROM lifetimes; INSERT OR REPLACE INTO meta VALUES (@1, @2)", MetaKey, TextOf(levels));
        Add(database, levels, "1");
    }

    // The levels are bound, since SQLite's own reading of a decimal may differ from ours in the last bit.
    private static string Select(IReadOnlyList<double> levels, string condition)
    {
        var firstMisses = CoverageMetric.All.Select(metric => $"""
            SELECT r.*, '{metric.Name}' AS measure, level,
                COALESCE((SELECT MIN(round) - 1 FROM rounds WHERE run = r.run AND {metric.Name} < level), r.rounds) AS lasted
            FROM chosen r, levels WHERE r.{metric.Lifetime95} IS NOT NULL
            """);
        var marksOfMetrics = string.Join(", ", CoverageMetric.All.Select(metric => metric.Lifetime95));
        return $"""
            WITH levels (level) AS (VALUES {string.Join(", ", levels.Select((_, i) => $"(@{i + 1})"))}),
                chosen AS MATERIALIZED (SELECT run, rounds, stopped_early, round_s, {marksOfMetrics} FROM runs WHERE {condition}),
                found AS MATERIALIZED ({string.Join(" UNION ALL ", firstMisses)})
            SELECT run, measure, level, lasted AS rounds, stopped_early AND lasted = rounds AS cut_short, lasted * round_s / 3600 AS hours FROM found
            """;
    }
}

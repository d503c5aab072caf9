using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Brings a file of format 1 up to date: for reading through temporary views, which leave it as it is, and for writing in place.</summary>
internal static class Format1
{
    private const string ScenarioText = $"toml || 'compatibility = \"{Keys.FirstRelease}\"' || char(10)";

    private static readonly string MetStopRule =
        $"(old.rounds = {Number(Keys.MaxRounds)} OR (old.connected_rounds < old.rounds AND lower({TextFrom(Keys.StopWhen)}) LIKE '\"disconnected%'))";

    // Without rows for the sensors this cannot be told, and is assumed: a lower bound stays true.
    private static readonly string CouldGoOn = $"""
        (NOT EXISTS (SELECT 1 FROM main.sensors WHERE run = old.run) OR EXISTS (
            SELECT 1 FROM main.sensors WHERE run = old.run AND remaining_j >= {Number(Keys.Threshold)}
            AND place NOT IN (SELECT place FROM main.schedule WHERE run = old.run AND state = 'failed')))
        """;

    private static readonly (string Name, string Type, string Value)[] NewRunColumns =
    [
        ("stopped_early", "INTEGER", $"CASE WHEN {MetStopRule} THEN {CouldGoOn} ELSE 0 END"),
        ("first_death_round", "INTEGER", "COALESCE((SELECT MIN(round) FROM main.rounds WHERE run = old.run AND (participants < old.sensors OR failed > 0)), old.rounds + 1)"),
        ("network_bound95", "INTEGER", $"CASE WHEN old.lifetime_bound95 = {Number(Keys.MaxRounds)} THEN NULL ELSE old.lifetime_bound95 END"),
        ("heuristic_decisions", "INTEGER", "CASE WHEN old.protocol IN ('greedy', 'planner') THEN old.decisions WHEN old.protocol IN ('dilco', 'mudilco') OR old.decisions = 0 THEN 0 END"),
        ("round_s", "REAL", Number(Keys.RoundSeconds)),
    ];

    public static void ShowAsCurrent(Database database) => database.Execute($"""
        CREATE TEMP VIEW runs AS SELECT old.*, {string.Join(", ", NewRunColumns.Select(column => $"{column.Value} AS {column.Name}"))} FROM main.runs old;
        CREATE TEMP VIEW scenarios AS SELECT combination, {ScenarioText} AS toml FROM main.scenarios
        """);

    /// <summary>The default levels, and every planner's target.</summary>
    public static List<double> LevelsIn(Database database) => LifetimeTable.WithTargets(database, Keys.Levels.Default);

    /// <summary>Within a transaction.</summary>
    public static void Migrate(Database database)
    {
        foreach (var (name, type, value) in NewRunColumns)
        {
            database.Execute($"ALTER TABLE runs ADD COLUMN {name} {type}; UPDATE runs AS old SET {name} = {value}");
        }

        database.Execute($"""
            UPDATE scenarios SET toml = {ScenarioText};
            ALTER TABLE traces ADD COLUMN subregions INTEGER;
            {LifetimeTable.Definition};
            UPDATE meta SET value = '{Schema.FormatVersion}' WHERE key = 'format_version';
            PRAGMA user_version = {Schema.FormatVersion}
            """);
        LifetimeTable.Refill(database, LevelsIn(database));
    }

    /// <summary>The run's scenario from this key's value on, or null. Format 1 wrote one key a line, the seed first.</summary>
    private static string TextFrom(ScenarioKey key) =>
        $"(SELECT substr(toml, NULLIF(instr(toml, char(10) || '{key.Name} = '), 0) + {key.Name.Length + 4}, 30) FROM main.scenarios WHERE combination = old.combination)";

    private static string Number(ScenarioKey key) => $"CAST({TextFrom(key)} AS REAL)";
}

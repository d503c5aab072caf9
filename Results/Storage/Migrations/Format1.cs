using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>From format 1 to 2. It comes first in the chain, so its SQL reads the file's own tables.</summary>
internal sealed class Format1 : IMigration
{
    private const string ScenarioText = "toml || 'compatibility = \"1.0\"' || char(10)";
    private const string CombinationOfRun = "(SELECT combination FROM main.runs WHERE run = old.run)";

    private static readonly string MetStopRule =
        $"(old.rounds = {Number(Keys.MaxRounds)} OR (old.connected_rounds < old.rounds AND lower({TextFrom(Keys.StopWhen)}) LIKE '\"disconnected%'))";

    // Without rows for the sensors this cannot be told, and is assumed: a lower bound stays true.
    private static readonly string CouldGoOn = $"""
        (NOT EXISTS (SELECT 1 FROM main.sensors WHERE run = old.run) OR EXISTS (
            SELECT 1 FROM main.sensors WHERE run = old.run AND remaining_j >= {Number(Keys.Threshold)}
            AND place NOT IN (SELECT place FROM main.schedule WHERE run = old.run AND state = 'failed')))
        """;

    private static readonly (string Name, string Type, string Value) NoListening = ("listen_j", "REAL", "0.0");

    private static readonly (string Name, string Type, string Value)[] NoReports = [("reports_delivered", "INTEGER", "NULL"), ("report_delay_s", "REAL", "NULL")];

    private static readonly (string Name, string Type, string Value)[] NewRoundColumns =
        [("target_coverage_ratio", "REAL", "NULL"), ("delivered_coverage_ratio", "REAL", "NULL"), .. NoReports];

    private static readonly (string Name, string Type, string Value)[] NewRunColumns =
    [
        ("stopped_early", "INTEGER", $"CASE WHEN {MetStopRule} THEN {CouldGoOn} ELSE 0 END"),
        ("first_death_round", "INTEGER", "COALESCE((SELECT MIN(round) FROM main.rounds WHERE run = old.run AND (participants < old.sensors OR failed > 0)), old.rounds + 1)"),
        ("network_bound95", "INTEGER", $"CASE WHEN old.lifetime_bound95 = {Number(Keys.MaxRounds)} THEN NULL ELSE old.lifetime_bound95 END"),
        ("heuristic_decisions", "INTEGER", "CASE WHEN old.protocol IN ('greedy', 'planner') THEN old.decisions WHEN old.protocol IN ('dilco', 'mudilco') OR old.decisions = 0 THEN 0 END"),
        ("round_s", "REAL", Number(Keys.RoundSeconds)),
        NoListening,
        ("targets", "INTEGER", "NULL"),
        ("target_lifetime95", "INTEGER", "NULL"),
        ("target_lifetime50", "INTEGER", "NULL"),
        ("target_bound95", "INTEGER", "NULL"),
        ("delivered_lifetime95", "INTEGER", "NULL"),
        ("delivered_lifetime50", "INTEGER", "NULL"),
        .. NoReports,
        ("sensors_near_sink", "INTEGER", "NULL"),
        ("radio_near_sink_j", "REAL", "NULL"),
    ];

    private static readonly (string Name, string Type, string Value)[] NewTrafficColumns =
    [
        ("collided", "INTEGER", "0"),
        ("access_failures", "INTEGER", "0"),
        ("retries", "INTEGER", "0"),
        ("mean_delay_s", "REAL", $"1.0 * old.bits_sent / old.sent / {Number(Keys.BitRate, CombinationOfRun)}"),
        ("completed", "INTEGER", "old.sent"),
    ];

    private static readonly NewColumns Widened = new(
    [
        ("runs", NewRunColumns),
        ("sensors", [NoListening, ("range_m", "REAL", Number(Keys.SensingRange, CombinationOfRun))]),
        ("rounds", NewRoundColumns),
        ("subregions", NewRoundColumns),
        ("traffic", NewTrafficColumns),
        ("subregion_traffic", NewTrafficColumns),
        ("sensor_traffic", NewTrafficColumns),
    ]);

    /// <summary>The default levels, and every planner's target.</summary>
    public static List<double> LevelsIn(Database database) => LifetimeTable.WithTargets(database, Keys.Levels.Default);

    public Dictionary<string, string> Views(Func<string, string> source) => new(Widened.Views(source))
    {
        ["scenarios"] = $"SELECT combination, {ScenarioText} AS toml FROM {source("scenarios")}",
    };

    public void Apply(Database database)
    {
        Widened.AddTo(database);
        database.Execute($"""
            UPDATE scenarios SET toml = {ScenarioText};
            ALTER TABLE traces ADD COLUMN subregions INTEGER;
            {LifetimeTable.Definition}
            """);
        LifetimeTable.Refill(database, LevelsIn(database));
    }

    /// <summary>The run's scenario from this key's value on, or null. Format 1 wrote one key a line, the seed first.</summary>
    private static string TextFrom(ScenarioKey key, string combination = "old.combination") =>
        $"(SELECT substr(toml, NULLIF(instr(toml, char(10) || '{key.Name} = '), 0) + {key.Name.Length + 4}, 30) FROM main.scenarios WHERE combination = {combination})";

    private static string Number(ScenarioKey key, string combination = "old.combination") => $"CAST({TextFrom(key, combination)} AS REAL)";
}

namespace WsnActors.Results;

/// <summary>The tables of results.db. docs/results-format.md describes each column. Subregions and places count from 1.</summary>
internal static class Schema
{
    public const int FormatVersion = 3;

    /// <summary>"WSNA", in SQLite's header field for the application that owns a file.</summary>
    public const int ApplicationId = 0x57534E41;

    public const string Fixed = """
        CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
        CREATE TABLE scenarios (combination INTEGER PRIMARY KEY, toml TEXT NOT NULL);
        CREATE TABLE deployment_files (path TEXT PRIMARY KEY, content BLOB NOT NULL);
        CREATE TABLE failed_runs (run INTEGER PRIMARY KEY, combination INTEGER NOT NULL, seed INTEGER NOT NULL, cause TEXT NOT NULL);
        """;

    /// <summary>The tables that each run adds rows to, apart from runs itself.</summary>
    public static IReadOnlyList<IRunTable> RunTables { get; } =
    [
        RoundTables.Rounds,
        SensorTables.Sensors,
        SensorTables.Schedule,
        TrafficTables.Traffic,
        RoundTables.Subregions,
        TrafficTables.SubregionTraffic,
        TrafficTables.SensorTraffic,
        TrafficTables.RadioTimes,
        TrafficTables.Delays,
        SensorTables.Targets,
        MetricTables.ByRound,
        MetricTables.ByRun,
        MetricTables.BySensor,
        SensorTables.Modes,
    ];

    /// <summary>The declared tables that are the same for every study.</summary>
    public static IEnumerable<ITable> Tables => [.. RunTables, OutdatedRuns.Table];
}

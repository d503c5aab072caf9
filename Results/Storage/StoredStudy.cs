using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Writes what a file says of its study: the scenarios, their files, and what is varied.</summary>
internal static class StoredStudy
{
    public const string VariedKeys = "varied_keys";
    public const string CaseKeys = "case_keys";

    public static void Describe(Database database, Study study, DeploymentFiles files, IReadOnlyDictionary<string, string> meta)
    {
        CreateTables(database, study.Columns);
        SetMeta(database, meta.Concat(LayoutOf(study)).Append(new("format_version", $"{Schema.FormatVersion}")));
        Add(database, study.Combinations, files);
    }

    public static void CreateTables(Database database, IReadOnlyList<string> columns)
    {
        string[] definitions =
        [
            Schema.Fixed,
            TraceTables.Definitions,
            LifetimeTable.Definition,
            RunsTable.Whole(columns).Definition,
            .. Schema.Tables.Select(table => table.Definition),
        ];
        database.Execute(string.Join(";\n", definitions));
    }

    /// <summary>Takes over what a continued study may have changed: more combinations, its levels, its limits, its plugins' keys, and these facts.</summary>
    public static void Update(Database database, Study study, DeploymentFiles files, IReadOnlyList<double> levels, IReadOnlyDictionary<string, string> meta)
    {
        if (MetaValue(database, LifetimeTable.MetaKey) != LifetimeTable.TextOf(levels))
        {
            LifetimeTable.Refill(database, levels);
        }

        var layout = LayoutOf(study);
        if (layout.Any(fact => MetaValue(database, fact.Key) != fact.Value))
        {
            RewriteColumns(database, study);
        }

        database.Execute("DELETE FROM meta WHERE key IN (@1, @2)", CaseKeys, StoredGrid.MetaKey);
        SetMeta(database, meta.Concat(layout));
        var stored = database.Query("SELECT * FROM scenarios").ToDictionary(row => row.Int("combination"), row => row.Text("toml"));
        Add(database, study.Combinations.Where(combination => !stored.ContainsKey(combination.Number)), files);
        foreach (var (number, _, scenario) in study.Combinations.Where(combination => stored.ContainsKey(combination.Number)))
        {
            var isFromPlugin = !ProtocolSources.IsBuiltIn(scenario.Get(Keys.Protocol));
            var was = ScenarioLines.Of(stored[number]).ToLookup(line => MayChange(line, isFromPlugin));
            var now = ScenarioLines.Of(scenario.ToString()).ToLookup(line => MayChange(line, isFromPlugin));
            if (!was[true].ToHashSet().SetEquals(now[true]))
            {
                database.Execute("UPDATE scenarios SET toml = @2 WHERE combination = @1", number, string.Join('\n', [.. was[false], .. now[true], ""]));
            }
        }
    }

    public static void SetMeta(Database database, IEnumerable<KeyValuePair<string, string>> meta)
    {
        foreach (var (key, value) in meta)
        {
            database.Execute("INSERT OR REPLACE INTO meta VALUES (@1, @2)", key, value);
        }
    }

    /// <param name="fact">The value of <see cref="VariedKeys"/> or <see cref="CaseKeys"/> in meta.</param>
    public static string[] KeysIn(string? fact) => fact?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>An edited plugin may have other keys, and other defaults.</summary>
    private static bool MayChange(string line, bool isFromPlugin)
    {
        var isOwnKey = line.StartsWith("protocol.", StringComparison.Ordinal) && ScenarioLines.KeyOf(line) != Keys.Protocol.Name;
        return ScenarioLines.IsIncidental(line) || (isFromPlugin && isOwnKey);
    }

    private static string MetaValue(Database database, string key) => database.Scalar("SELECT value FROM meta WHERE key = @1", key) as string ?? "";

    private static Dictionary<string, string> LayoutOf(Study study) => study.Columns.Count == 0 ? new() { [VariedKeys] = "" } : new()
    {
        [VariedKeys] = string.Join(' ', study.VariedKeys),
        [CaseKeys] = string.Join(' ', study.CaseKeys),
        [StoredGrid.MetaKey] = StoredGrid.TextOf(study.Grid),
    };

    private static void Add(Database database, IEnumerable<Combination> combinations, DeploymentFiles files)
    {
        var paths = new HashSet<string>();
        foreach (var combination in combinations)
        {
            database.Execute("INSERT INTO scenarios VALUES (@1, @2)", combination.Number, combination.Scenario.ToString());
            foreach (var (path, content) in files.ContentsFor(combination.Scenario).Where(file => paths.Add(file.Key)))
            {
                database.Execute("INSERT OR IGNORE INTO deployment_files VALUES (@1, @2)", path, content);
            }
        }
    }

    /// <summary>Gives the table runs a column for each key that is varied now, and the finished runs their values.</summary>
    private static void RewriteColumns(Database database, Study study)
    {
        string[] before = [.. KeysIn(MetaValue(database, VariedKeys)), .. KeysIn(MetaValue(database, CaseKeys))];
        foreach (var gone in before.Except(study.Columns))
        {
            database.Execute($"ALTER TABLE runs DROP COLUMN {Database.Quote(gone)}");
        }

        foreach (var (place, column) in study.Columns.Index())
        {
            if (!before.Contains(column))
            {
                database.Execute($"ALTER TABLE runs ADD COLUMN {Database.Quote(column)}");
            }

            database.Execute("CREATE TEMP TABLE planned (combination INTEGER PRIMARY KEY, value)");
            foreach (var combination in study.Combinations)
            {
                database.Execute("INSERT INTO planned VALUES (@1, @2)", combination.Number, StoredGrid.ValueOf(combination.Values[place]));
            }

            database.Execute($"UPDATE runs SET {Database.Quote(column)} = (SELECT value FROM planned WHERE combination = runs.combination); DROP TABLE planned");
        }
    }
}

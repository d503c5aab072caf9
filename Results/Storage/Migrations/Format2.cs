using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>From format 2 to 3. Its scenarios call release 1.1 "current", and must name it to keep their results.</summary>
internal sealed class Format2 : IMigration
{
    /// <summary>This row of meta marks a study that varies <c>compatibility</c>, and whose value "current" stands for release 1.1.</summary>
    public const string CurrentIsReleasedKey = "current_is_1.1";

    private const string ScenarioText = """
        replace(toml, char(10) || 'compatibility = "current"', char(10) || 'compatibility = "1.1"')
        """;

    private static readonly (string Name, string Type, string Value) NoHarvest = ("harvested_j", "REAL", "0.0");
    private static readonly (string Name, string Type, string Value) NoCapacity = ("capacity_j", "REAL", "NULL");
    private static readonly (string Name, string Type, string Value)[] NoComputing = [("late_decisions", "INTEGER", "0"), ("compute_s", "REAL", "0.0")];

    private static readonly NewColumns Widened = new(
    [
        ("runs", [NoHarvest, NoCapacity, ("mains_sensors", "INTEGER", "0"), .. NoComputing]),
        ("rounds", [NoHarvest, .. NoComputing]),
        ("subregions", [NoHarvest, .. NoComputing]),
        ("sensors", [NoHarvest, NoCapacity, ("mains", "INTEGER", "0"), ("heading_deg", "REAL", "NULL")]),
        ("schedule", [("mode", "INTEGER", "NULL")]),
        ("targets", [("own_k", "INTEGER", "NULL")]),
    ]);

    public Dictionary<string, string> Views(Func<string, string> source) => new(Widened.Views(source))
    {
        ["scenarios"] = $"SELECT combination, {ScenarioText} AS toml FROM {source("scenarios")}",
        ["meta"] = $"SELECT key, value FROM {source("meta")} UNION ALL {NewFacts(source("meta"))}",
    };

    public void Apply(Database database)
    {
        Widened.AddTo(database);
        database.Execute($"UPDATE scenarios SET toml = {ScenarioText}; INSERT INTO meta {NewFacts("meta")}");
    }

    private static string NewFacts(string meta) => $"""
        SELECT DISTINCT '{CurrentIsReleasedKey}', '1' FROM {meta}
        WHERE key IN ('{StoredStudy.VariedKeys}', '{StoredStudy.CaseKeys}') AND instr(' ' || value || ' ', ' {Keys.Compatibility.Name} ')
        """;
}

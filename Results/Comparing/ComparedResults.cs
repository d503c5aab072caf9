using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>One of the results that are compared.</summary>
internal sealed class ComparedResults
{
    private readonly Dictionary<int, Dictionary<string, object>> scenarios;

    public ComparedResults(string name, ResultsReader reader)
    {
        Name = name;
        Reader = reader;
        if (reader.Database.Scalar("SELECT 1 FROM runs") is null)
        {
            throw new InputException($"{reader.Folder} has no finished run to compare.");
        }

        scenarios = reader.Database.Query("SELECT * FROM scenarios").ToDictionary(row => row.Int("combination"), row => ScenarioLines.ValuesIn(row.Text("toml")));
    }

    public string Name { get; }

    public ResultsReader Reader { get; }

    public IEnumerable<string> Keys => scenarios.Values.SelectMany(values => values.Keys).Distinct();

    /// <summary>Null where the combination's protocol does not have the key.</summary>
    public object? ValueOf(string key, int combination) => StoredGrid.ValueOf(scenarios.GetValueOrDefault(combination)?.GetValueOrDefault(key));

    /// <summary>All values that the key has in it.</summary>
    public List<string> ValuesOf(string key)
    {
        if (key == Model.Keys.Seed.Name)
        {
            var seeds = Reader.Database.Query("SELECT MIN(seed), MAX(seed) FROM runs").Single().Values;
            return [string.Join(" to ", seeds.Distinct())];
        }

        var values = scenarios.Keys.Select(combination => ValueOf(key, combination)).OfType<object>().Select(RunGroup.TextOf).Distinct();
        return [.. PathKey.Named(key) is null ? values : values.Select(WithContent)];
    }

    private string WithContent(string path) => Reader.FileAt(path) is { } content
        ? $"{Path.GetFileName(path)} (CRC {System.IO.Hashing.Crc32.HashToUInt32(content):x8})"
        : path;
}

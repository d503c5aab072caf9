using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>A stored scenario has one key on each line.</summary>
internal static class ScenarioLines
{
    public static string[] Of(string toml) => toml.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static string KeyOf(string line) => line.Split(' ')[0];

    /// <summary>By key. One that an earlier release did not know had its default then.</summary>
    public static Dictionary<string, object> ValuesIn(string toml) => new[] { Scenario.Core.WithStored(toml).ToString(), toml }
        .SelectMany(text => TomlReader.Read(text, "the stored scenario"))
        .DistinctBy(setting => setting.Key)
        .ToDictionary(setting => setting.Key, setting => setting.Value);

    /// <summary>Its key changes no finished run.</summary>
    public static bool IsIncidental(string line) => Keys.Incidental.Any(key => key.Name == KeyOf(line));
}

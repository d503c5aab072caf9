using System.Text.RegularExpressions;

namespace WsnActors.Model;

/// <summary>Ways out that end a message, each on a line of its own, as options that can be pasted into a shell.</summary>
public static partial class Advice
{
    /// <param name="purpose">Such as "to skip such rows".</param>
    public static string Line(string purpose, params (ScenarioKey Key, object Value)[] settings) =>
        $"\n  {purpose}: {string.Join(' ', settings.Select(setting => Option(setting.Key, setting.Value)))}";

    private static string Option(ScenarioKey key, object value)
    {
        if (value is string word && BareWord().IsMatch(word))
        {
            return $"--set {key.Name}={word}";
        }

        var toml = TomlValue.Format(TomlValue.Normalize(value)).Replace("'", "\\u0027");
        return value is int or long or double ? $"--set {key.Name}={toml}" : $"--set '{key.Name}={toml}'";
    }

    [GeneratedRegex(@"\A(?!(true|false|inf|nan)\z)[A-Za-z_][A-Za-z0-9_.-]*\z")]
    private static partial Regex BareWord();
}

using System.IO.Hashing;
using System.Text;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>A short hash of all that a study states about its runs and their numbers. Where its files lie does not count, but what they hold.</summary>
internal static class StudyIdentity
{
    /// <param name="more">What else must be the same.</param>
    public static string Of(Study study, DeploymentFiles files, params IEnumerable<string> more)
    {
        var hash = new XxHash3();
        var contents = new ContentHashes();
        Add([$"{study.Seeds}", .. study.Columns, .. more]);
        foreach (var scenario in study.Combinations.Select(combination => combination.Scenario))
        {
            Add(DecidingLines(scenario.ToString()));
            Add(PathKey.All.SelectMany(key => files.ContentsOf(key, scenario)).Select(content => $"{contents.Of(content)}"));
        }

        return $"{hash.GetCurrentHashAsUInt64():x16}";

        void Add(IEnumerable<string> lines) => hash.Append(Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n'));
    }

    /// <summary>Those of a stored scenario that count.</summary>
    public static IEnumerable<string> DecidingLines(string toml) =>
        ScenarioLines.Of(toml).Where(line => !ScenarioLines.IsIncidental(line)).Select(WithoutPath);

    // Some of these keys can also hold a number or corners in place of a file's name.
    private static string WithoutPath(string line) =>
        PathKey.Named(ScenarioLines.KeyOf(line)) is { } key && key.IsPath(TomlReader.ReadStored(line)[0].Value) ? key.Key.Name : line;
}

using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Which build of a plugin each of a study's protocols came from, as rows of meta.</summary>
internal static class StoredPlugins
{
    private const string KeyPrefix = "plugin:";

    public static Dictionary<string, string> AsMeta(IReadOnlyDictionary<string, PluginBuild> byProtocol) =>
        byProtocol.ToDictionary(entry => KeyPrefix + entry.Key, entry => $"{entry.Value.Sha256} {entry.Value.File}");

    /// <summary>By protocol.</summary>
    public static Dictionary<string, PluginBuild> In(ResultsReader results) => results.Meta
        .Where(entry => entry.Key.StartsWith(KeyPrefix, StringComparison.Ordinal))
        .ToDictionary(entry => entry.Key[KeyPrefix.Length..], entry => new PluginBuild(entry.Value.Split(' ', 2)[^1], entry.Value.Split(' ')[0]));

    /// <summary>Refuses to add runs of one build to those of another. Where a protocol has no finished run, there is nothing to mix.</summary>
    /// <returns>Warnings for the protocols whose build was not recorded.</returns>
    public static List<string> Check(ResultsReader results, IReadOnlyDictionary<string, PluginBuild> loaded)
    {
        var stored = In(results);
        var warnings = new List<string>();
        foreach (var (protocol, build) in loaded.Where(entry => results.Database.Scalar("SELECT 1 FROM runs WHERE protocol = @1", entry.Key) is not null))
        {
            if (!stored.TryGetValue(protocol, out var earlier))
            {
                warnings.Add($"{results.Folder} does not record which build of {protocol} began it. Its runs are comparable only if that was {build}.");
            }
            else if (earlier.Sha256 != build.Sha256)
            {
                throw new InputException(
                    $"{results.Folder} holds runs of {protocol} from another build of its plugin: {earlier}, where this is {build}. "
                    + "Their results would be averaged together. Pass the earlier build, or choose another folder with --out.");
            }
        }

        return warnings;
    }
}

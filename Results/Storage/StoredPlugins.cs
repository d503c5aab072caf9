using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Which build of their plugins the runs of each protocol in a study were made with, as rows of meta.</summary>
internal static class StoredPlugins
{
    private const string KeyPrefix = "plugin:";

    public static Dictionary<string, string> AsMeta(IReadOnlyDictionary<string, PluginBuild> byProtocol) =>
        byProtocol.ToDictionary(entry => KeyPrefix + entry.Key, entry => $"{entry.Value.Sha256} {entry.Value.File}");

    /// <summary>A continued study states them anew.</summary>
    public static void Forget(Database database) => database.Execute($"DELETE FROM meta WHERE key GLOB '{KeyPrefix}*'");

    /// <summary>By protocol.</summary>
    public static Dictionary<string, PluginBuild> In(ResultsReader results) => results.Meta
        .Where(entry => entry.Key.StartsWith(KeyPrefix, StringComparison.Ordinal))
        .ToDictionary(entry => entry.Key[KeyPrefix.Length..], entry => new PluginBuild(entry.Value.Split(' ', 2)[^1], entry.Value.Split(' ')[0]));

    /// <summary>The plugins' protocols that were stored with another build than the loaded one.</summary>
    public static HashSet<string> Edited(ResultsReader results, IReadOnlyDictionary<string, PluginBuild> loaded) =>
    [
        .. In(results)
            .Where(stored => !ProtocolSources.IsBuiltIn(stored.Key) && loaded.GetValueOrDefault(stored.Key)?.Sha256 != stored.Value.Sha256)
            .Select(stored => stored.Key),
    ];

    /// <summary>Warnings for the plugins' protocols that have finished runs, and whose build was not recorded.</summary>
    public static IEnumerable<string> Doubts(ResultsReader results, IReadOnlyDictionary<string, PluginBuild> loaded) => loaded
        .Where(entry => IsUnrecorded(entry.Key, results) && RunsOf(entry.Key, results).Count > 0)
        .Select(entry => $"{results.Folder} does not record which build of {entry.Key} began it. Its runs are comparable only if that was {entry.Value}.");

    /// <summary>The finished runs that other builds than the loaded ones have made, each with its build.</summary>
    /// <param name="redoesChanged">Without it, a plugin that has changed is refused, since its runs would be averaged with those of the earlier build.</param>
    public static Dictionary<int, PluginBuild> Outdated(ResultsReader results, IReadOnlyDictionary<string, PluginBuild> loaded, bool redoesChanged)
    {
        var outdated = new Dictionary<int, PluginBuild>();
        var marked = OutdatedRuns.In(results);
        var stored = In(results);
        var protocols = results.Database.Query("SELECT DISTINCT protocol FROM runs").Select(row => row.Text("protocol")).ToList();
        var changed = new List<string>();
        foreach (var protocol in protocols.Where(protocol => !IsUnrecorded(protocol, results)))
        {
            var latest = stored.GetValueOrDefault(protocol, PluginBuild.None);
            var build = loaded.GetValueOrDefault(protocol, PluginBuild.None);
            var runs = RunsOf(protocol, results).FindAll(run => marked.GetValueOrDefault(run, latest).Sha256 != build.Sha256);
            runs.ForEach(run => outdated[run] = marked.GetValueOrDefault(run, latest));
            if (runs.Count > 0 && latest.Sha256 != build.Sha256)
            {
                changed.Add(protocol);
            }
        }

        if (changed is [var first, ..] && !redoesChanged)
        {
            var earlier = stored.GetValueOrDefault(first, PluginBuild.None);
            var now = loaded.GetValueOrDefault(first, PluginBuild.None);
            var count = Wording.Count(outdated.Count, "run");
            var offer = changed.Count < protocols.Count
                ? $"only {count} of {Wording.List(changed)} again, and keep the others"
                : $"its {count} again";
            throw new InputException($"{results.Folder} {Difference(first, earlier, now)}\n  to compute {offer}: --redo-changed");
        }

        return outdated;
    }

    /// <summary>Refuses to go on without a plugin whose metric the study has, since computing its runs again would drop those values.</summary>
    /// <param name="loadedMetrics">Their names.</param>
    public static void CheckNoMetricIsLost(ResultsReader results, IEnumerable<PluginBuild> loaded, IEnumerable<string> loadedMetrics)
    {
        var metrics = results.Database.Query("SELECT DISTINCT name FROM run_metrics WHERE over_sensors IS NULL").Select(row => row.Text("name"));
        var lostMetrics = metrics.Except(loadedMetrics).ToList();
        var lostFiles = In(results).Values.SelectMany(build => build.Files).Except(loaded.SelectMany(build => build.Files)).ToList();
        if (lostMetrics.Count > 0 && lostFiles.Count > 0)
        {
            throw new InputException(
                $"{results.Folder} has values of {Wording.List(lostMetrics)}, which no plugin of this command measures. "
                + $"Add --plugin with the path of {Wording.List(lostFiles)}, or choose another folder with --out.");
        }
    }

    private static string Difference(string protocol, PluginBuild earlier, PluginBuild now)
    {
        if (earlier.File != now.File || ProtocolSources.IsBuiltIn(protocol))
        {
            return $"holds runs of {protocol} that were computed with {earlier}, and this command has {now}. "
                + "All its runs need the same code, and the same metrics of the field. Choose another folder with --out.";
        }

        return $"holds runs of {protocol} from another build of its plugin: {earlier}, where this is {now}. "
            + "Their results would be averaged together. Pass the earlier build, or choose another folder with --out.";
    }

    /// <summary>Release 1.0 stored no builds.</summary>
    private static bool IsUnrecorded(string protocol, ResultsReader results) =>
        !ProtocolSources.IsBuiltIn(protocol) && !results.Meta.ContainsKey(KeyPrefix + protocol);

    private static List<int> RunsOf(string protocol, ResultsReader results) =>
        [.. results.Database.Query("SELECT run FROM runs WHERE protocol = @1", protocol).Select(row => row.Int("run"))];
}

using System.Collections.Concurrent;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Studies;

/// <summary>Where the protocols and metrics that are not built in come from.</summary>
internal static class Plugins
{
    // Remembered, since the file may be rebuilt while this process goes on with the code that it loaded.
    private static readonly ConcurrentDictionary<Assembly, PluginBuild> Builds = new();

    /// <summary>By protocol, for those that the study uses and that depend on a plugin.</summary>
    public static Dictionary<string, PluginBuild> BuildsIn(Study study, ProtocolCatalog protocols)
    {
        var builds = new Dictionary<string, PluginBuild>();
        foreach (var scenarios in study.Combinations.Select(combination => combination.Scenario).GroupBy(protocols.For))
        {
            if (BuildOf(scenarios.Key, protocols.FieldMetrics, protocols.ModelsOf(scenarios)) is { } build)
            {
                builds[scenarios.Key.Name] = build;
            }
        }

        return builds;
    }

    /// <summary>For a cluster. By protocol, and for each model by <see cref="NameOf"/>.</summary>
    public static Dictionary<string, PluginBuild> BuildsOf(IEnumerable<Protocol> protocols, IReadOnlyList<FieldMetric> metrics, IEnumerable<PluginModel> models)
    {
        var builds = models.ToDictionary(NameOf, BuildOf);
        foreach (var protocol in protocols)
        {
            if (BuildOf(protocol, metrics, models: []) is { } build)
            {
                builds[protocol.Name] = build;
            }
        }

        return builds;
    }

    public static string NameOf(PluginModel model) => $"{model.ChosenBy.Name} = {model.Name}";

    /// <summary>The option that loads this protocol, and its value; nothing for a built-in one.</summary>
    public static IReadOnlyList<string> ArgumentsFor(Protocol protocol)
    {
        if (protocol is IRemotePart remote)
        {
            return remote.Plugin.Arguments;
        }

        var path = protocol.GetType().Assembly.Location;
        var relative = Path.GetRelativePath(".", path);
        return protocol.IsBuiltIn ? [] : ["--plugin", relative.Length < path.Length ? relative : path];
    }

    /// <summary>The same for a shell, with a space before it.</summary>
    public static string OptionFor(Protocol protocol) => string.Concat(ArgumentsFor(protocol).Select(word => $" {Wording.ShellWord(word)}"));

    /// <summary>Metrics are measured in every run, so a change in one outdates the runs of every protocol.</summary>
    /// <returns>Null where no plugin takes part.</returns>
    private static PluginBuild? BuildOf(Protocol protocol, IReadOnlyList<FieldMetric> metrics, List<PluginModel> models)
    {
        List<PluginBuild> builds = protocol.IsBuiltIn ? [] : [BuildOf(protocol)];
        var byName = metrics.OrderBy(metric => metric.Quantity.Name, StringComparer.Ordinal).ToList();
        builds.AddRange(byName.Select(BuildOf));
        builds.AddRange(models.Select(BuildOf).Except(builds).OrderBy(build => build.Sha256, StringComparer.Ordinal).ToList());
        if (metrics.Count == 0 && builds.Count <= 1)
        {
            return builds.FirstOrDefault();
        }

        var facts = builds.Select(build => build.Sha256).Concat(byName.Select(metric => metric.Quantity.Name));
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', facts)));
        var files = string.Join(PluginBuild.BetweenFiles, builds.Select(build => build.File).Distinct());
        return new PluginBuild(files, Convert.ToHexStringLower(hash));
    }

    private static PluginBuild BuildOf(object fromPlugin) =>
        fromPlugin is IRemotePart remote ? remote.Plugin.Build : Builds.GetOrAdd(fromPlugin.GetType().Assembly, ReadBuild);

    private static PluginBuild ReadBuild(Assembly plugin)
    {
        var files = new List<string>();
        Collect(plugin, files);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        files.ForEach(file => hash.AppendData(File.ReadAllBytes(file)));
        return new PluginBuild(Path.GetFileName(plugin.Location), Convert.ToHexStringLower(hash.GetHashAndReset()));
    }

    /// <summary>The assembly's file, then those beside it that it refers to and that wsn does not bring itself.</summary>
    private static void Collect(Assembly assembly, List<string> files)
    {
        files.Add(assembly.Location);
        foreach (var name in assembly.GetReferencedAssemblies().Select(reference => $"{reference.Name}.dll").Order(StringComparer.Ordinal))
        {
            var beside = Path.Combine(Path.GetDirectoryName(assembly.Location)!, name);
            var isProvided = File.Exists(Path.Combine(AppContext.BaseDirectory, name)) || File.Exists(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, name));
            if (!isProvided && File.Exists(beside) && !files.Contains(beside))
            {
                Collect(Assembly.LoadFrom(beside), files);
            }
        }
    }
}

using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Finds a stored study's combinations among those of the study that is to continue it.</summary>
/// <param name="heeded">Takes from a scenario the keys that its protocol does not have.</param>
internal sealed class Continuation(ResultsReader results, Func<Scenario, Scenario> heeded)
{
    /// <summary>No line of TOML has it, since control characters are escaped there.</summary>
    private const string ContentMark = " = \0";

    private readonly ContentHashes hashes = new();
    private readonly List<StoredCombination> stored = [.. results.Database.Query("SELECT combination, toml FROM scenarios ORDER BY combination").Select(StoredCombination.Of)];
    private bool? hasRepeats;

    /// <summary>Release 1.0 ran a protocol again for each value of a key that it does not have.</summary>
    public bool HasRepeats => hasRepeats ??= stored.CountBy(WithoutUnheeded).Any(same => same.Value > 1);

    /// <summary>What <see cref="Numbered"/> has found: a sentence for each key of an edited plugin that now has another value.</summary>
    public SortedSet<string> NewDefaults { get; } = new(StringComparer.Ordinal);

    /// <summary>The release that stands for "current" in the study that continues this one, so that all its runs follow the same rules.</summary>
    public ReleaseVersion RulesFor(Study stated)
    {
        if (results.Meta.ContainsKey(Format2.CurrentIsReleasedKey))
        {
            return ReleaseVersion.OneOne;
        }

        var isVaried = stated.Columns.Contains(Keys.Compatibility.Name) || results.Columns.Contains(Keys.Compatibility.Name);
        return isVaried ? ReleaseVersion.Current : Scenario.Core.WithStored(results.ScenarioText(1)).Get(Keys.Compatibility);
    }

    /// <summary>
    /// The study with the stored numbers. It may have more combinations and other seeds. Where its files lie and its incidental keys may differ too.
    /// </summary>
    /// <param name="edited">The protocols whose plugin has changed. Their keys may have new defaults.</param>
    /// <exception cref="InputException">The folder holds something else.</exception>
    public Study Numbered(Study study, DeploymentFiles files, IReadOnlySet<string> edited)
    {
        if (results.Meta.GetValueOrDefault("command") != "sweep")
        {
            throw Refusal("it is the result of a single wsn run");
        }

        var storedFiles = results.Files();
        CheckFiles(study, files);
        var varied = study.Columns.Concat(results.Columns).ToHashSet();
        var unmatched = study.Combinations.GroupBy(combination => Essence(combination.Scenario, files, varied)).ToDictionary(same => same.Key, same => new Queue<Combination>(same));
        var defaults = study.Combinations.Select(combination => combination.Scenario).DistinctBy(scenario => scenario.Get(Keys.Protocol))
            .ToDictionary(scenario => scenario.Get(Keys.Protocol), scenario => Scenario.Core.Knowing(scenario.KnownKeys.Except(Keys.All)));

        var numbers = new Dictionary<int, int>();
        foreach (var earlier in stored)
        {
            var protocol = earlier.Core.Get(Keys.Protocol);
            var settings = edited.Contains(protocol) ? WithoutOldDefaults(earlier.Settings, study, protocol) : earlier.Settings;
            var scenario = defaults.GetValueOrDefault(protocol)?.WithKnown(settings) ?? earlier.Core;
            var essence = Essence(scenario, storedFiles, varied);
            if (unmatched.GetValueOrDefault(essence)?.TryDequeue(out var same) != true)
            {
                throw Refusal(DifferenceFromNearest(essence, unmatched.Keys));
            }

            numbers[same!.Number] = earlier.Number;
        }

        var last = numbers.Values.DefaultIfEmpty().Max();
        foreach (var added in study.Combinations.Where(combination => !numbers.ContainsKey(combination.Number)))
        {
            numbers[added.Number] = ++last;
        }

        var storedRuns = results.Database.Query("SELECT run, combination, seed FROM runs UNION SELECT run, combination, seed FROM failed_runs")
            .DistinctBy(KeyOfRun).ToDictionary(KeyOfRun, run => run.Int("run"));
        return study.Renumbered(numbers, storedRuns);

        static (int, long) KeyOfRun(Row run) => (run.Int("combination"), run.Long("seed"));
    }

    private static string DifferenceFromNearest(string essence, IEnumerable<string> stated)
    {
        var was = ScenarioLines.Of(essence);
        var now = stated.Select(ScenarioLines.Of).MinBy(lines => was.Except(lines).Count())!;
        var gone = was.Except(now).FirstOrDefault();
        var instead = now.Except(was).OrderBy(line => gone is not null && ScenarioLines.KeyOf(line) != ScenarioLines.KeyOf(gone)).FirstOrDefault();
        if ((gone ?? instead) is { } line && line.Contains(ContentMark, StringComparison.Ordinal))
        {
            return OtherContent(PathKey.Named(ScenarioLines.KeyOf(line))!);
        }

        return (gone ?? instead) is null ? "it has more values" : $"it has {gone ?? "no such key"} where this one has {instead ?? "no such key"}";
    }

    private static string OtherContent(PathKey key) => $"its {key.Noun} file had other content";

    /// <summary>A stored scenario has all its keys. Those that the study leaves to the plugin follow the plugin's present default.</summary>
    private List<Setting> WithoutOldDefaults(List<Setting> settings, Study study, string protocol)
    {
        var scenarios = study.Combinations
            .Select(combination => combination.Scenario)
            .Where(scenario => scenario.Get(Keys.Protocol) == protocol)
            .ToList();
        var leftToPlugin = scenarios.Take(1)
            .SelectMany(scenario => scenario.KnownKeys.Except(Keys.All))
            .Where(key => !results.Columns.Contains(key.Name) && !scenarios.Exists(scenario => scenario.States(key)))
            .ToDictionary(key => key.Name);
        foreach (var setting in settings.Where(setting => leftToPlugin.ContainsKey(setting.Key)))
        {
            var was = TomlValue.Format(setting.Value);
            var now = leftToPlugin[setting.Key].DefaultText;
            if (was != now)
            {
                NewDefaults.Add($"The stored runs of {protocol} have {setting.Key} = {was}. They are computed again with its present default, {now}.");
            }
        }

        return settings.FindAll(setting => !leftToPlugin.ContainsKey(setting.Key));
    }

    /// <summary>The protocol's own keys stay as they are stored, since they cannot be read without it.</summary>
    private string WithoutUnheeded(StoredCombination combination)
    {
        var own = ScenarioLines.Of(combination.Toml).ExceptBy(Keys.All.Select(key => key.Name), ScenarioLines.KeyOf);
        return heeded(combination.Core) + string.Join('\n', own);
    }

    private InputException Refusal(string difference) =>
        new($"{results.Folder} holds a different study: {difference}. A study can gain values, cases and seeds, but lose no value. Choose another folder with --out.");

    /// <summary>A file is stored under its path, which can thus have only one content.</summary>
    private void CheckFiles(Study study, DeploymentFiles files)
    {
        foreach (var key in PathKey.All)
        {
            foreach (var scenario in study.Combinations.Select(combination => combination.Scenario).DistinctBy(key.PathIn))
            {
                var pairs = key.PathsIn(scenario).Select(results.FileAt).Zip(files.ContentsOf(key, scenario));
                if (pairs.Any(pair => pair.First?.AsSpan().SequenceEqual(pair.Second) == false))
                {
                    throw Refusal(OtherContent(key));
                }
            }
        }
    }

    /// <summary>The lines that decide a scenario's runs, with its files' content for their paths.</summary>
    /// <param name="varied">These keys tell combinations apart, even if they are incidental.</param>
    private string Essence(Scenario scenario, DeploymentFiles files, HashSet<string> varied)
    {
        var deciding = HasRepeats ? scenario : heeded(scenario);
        var lines = ScenarioLines.Of(deciding.ToString()).Where(line => !ScenarioLines.IsIncidental(line) || varied.Contains(ScenarioLines.KeyOf(line)));
        return string.Join('\n', lines.Select(WithContentForPath));

        string WithContentForPath(string line) => PathKey.Named(ScenarioLines.KeyOf(line)) is { } key && key.PathIn(scenario) is not null
            ? key.Key.Name + ContentMark + string.Join(' ', files.ContentsOf(key, scenario).Select(hashes.Of))
            : line;
    }

    /// <param name="Core">Its scenario without the protocol's own keys.</param>
    private sealed record StoredCombination(int Number, string Toml, List<Setting> Settings, Scenario Core)
    {
        public static StoredCombination Of(Row row)
        {
            var toml = row.Text("toml");
            var settings = TomlReader.ReadStored(toml);
            return new StoredCombination(row.Int("combination"), toml, settings, Scenario.Core.WithKnown(settings));
        }
    }
}

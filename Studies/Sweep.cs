using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Studies;

/// <summary>A study and the folder that it goes into, which may hold some of its runs already.</summary>
internal sealed class Sweep
{
    private const int MostFailuresLogged = 10;

    private readonly ProtocolCatalog protocols;
    private readonly string location;
    private readonly Action<string> log;
    private readonly Dictionary<string, PluginBuild> builds;
    private readonly Dictionary<int, PluginBuild> outdated;
    private readonly Dictionary<string, string> factsOfPart;

    /// <summary>Checks the study, and that the folder holds no other.</summary>
    /// <param name="log">Gets lines for the user while it runs.</param>
    /// <param name="redoesChanged">Runs whose plugin has changed are computed again. Otherwise they have the study refused.</param>
    /// <param name="part">Null for the whole study.</param>
    public Sweep(
        ProtocolCatalog protocols, Study stated, string location, Action<string> log, bool redoesChanged, StudyPart? part, CancellationToken cancellation)
    {
        this.protocols = protocols;
        this.location = location;
        this.log = log;
        using var stored = File.Exists(ResultsFolder.DatabaseIn(location)) ? ResultsReader.Open(location) : null;
        stored?.EndSnapshot();
        var earlier = stored is null ? null : new Continuation(stored, protocols.Heeded);
        var rules = earlier?.RulesFor(stated) ?? ReleaseVersion.Current;
        var ruled = rules == ReleaseVersion.Current ? stated : stated.Select(scenario => FollowingRules(scenario, rules));
        Checked = CheckedStudy.OfSweep(protocols, ruled, keepsRepeats: earlier?.HasRepeats == true, cancellation);
        builds = Plugins.BuildsIn(Checked.Study, protocols);
        var edited = stored is null ? [] : StoredPlugins.Edited(stored, builds);
        Study = earlier?.Numbered(Checked.Study, Checked.Files, edited) ?? Checked.Study;
        Runs = part?.RunsOf(Study, Checked.Files) ?? [.. Study.RunNumbers];
        factsOfPart = part is null ? [] : FactsOf(part, stored, isPluginEdited: edited.Count > 0);
        outdated = stored is null ? [] : OutdatedIn(stored, redoesChanged);
        Finished = [.. stored?.FinishedRuns().Except(outdated.Keys) ?? []];
        Remarks = [.. Checked.Remarks, .. stored is null ? [] : DoubtsAbout(stored, rules).Concat(earlier!.NewDefaults).Select(Remark.Warning)];
    }

    public CheckedStudy Checked { get; }

    /// <summary>With the numbers that its runs have in the folder.</summary>
    public Study Study { get; }

    /// <summary>The numbers of those that belong into the folder: all, or a part's.</summary>
    public List<int> Runs { get; }

    public HashSet<int> Finished { get; }

    public IReadOnlyList<Remark> Remarks { get; }

    /// <summary>Computes and stores the runs that are missing.</summary>
    /// <param name="compute">Does the job.</param>
    /// <returns>How many failed.</returns>
    public async Task<int> RunAsync(Func<Job, Task> compute, ResultsFolder folder, string name)
    {
        int[] missing = [.. Runs.Where(run => !Finished.Contains(run))];
        log(Finished.Count + outdated.Count == 0
            ? $"{Wording.Count(Runs.Count, "run")} into {location}."
            : $"Continuing {location}: {Wording.Count(Finished.Count, "run")} finished, {missing.Length:N0} to go.");
        if (missing.Count(outdated.ContainsKey) is > 0 and var redone)
        {
            log($"{redone:N0} of these will replace runs from an earlier build of their plugin.");
        }

        if (!folder.HasResults)
        {
            var facts = new Dictionary<string, string>(StudyFacts.AtStart("sweep", Checked, protocols).Concat(factsOfPart)) { ["study"] = name };
            using var empty = ResultsWriter.Create(folder, Study, Checked.Files, facts);
            empty.Publish();
        }

        try
        {
            using var writer = ResultsWriter.Append(folder, note => log($"{Remark.Note(note)}"));
            writer.Write(database =>
            {
                StoredPlugins.Forget(database);
                StudyPart.Forget(database);
                StoredStudy.SetMeta(database, factsOfPart);
                StoredStudy.Update(database, Study, Checked.Files, Checked.Levels, StudyFacts.Latest(Checked, protocols));
                OutdatedRuns.Store(database, outdated);
            });
            return missing.Length == 0 ? 0 : await ComputeAsync(compute, missing, writer).ConfigureAwait(false);
        }
        catch
        {
            log($"{CountSaved()} of {Wording.Count(Runs.Count, "run")} are saved in {location}; the same command continues.");
            throw;
        }
    }

    private static Scenario FollowingRules(Scenario scenario, ReleaseVersion rules) =>
        scenario.Get(Keys.Compatibility) == ReleaseVersion.Current ? scenario.With(Keys.Compatibility.Name, rules.Name()) : scenario;

    /// <summary>A part cannot grow: its share and the numbers of its runs would no longer fit the other parts.</summary>
    /// <param name="isPluginEdited">Its keys may then have other defaults, and the study another identity.</param>
    private Dictionary<string, string> FactsOf(StudyPart part, ResultsReader? stored, bool isPluginEdited)
    {
        var identity = StudyIdentity.Of(Checked.Study, Checked.Files);
        if (stored is not null && StudyPart.In(stored) is var earlier && earlier != part)
        {
            var holds = earlier is null ? "a whole study" : $"part {earlier}";
            throw new InputException($"{location} holds {holds}, and this is part {part}. Give each part a folder of its own with --out.");
        }

        var hasSameIdentity = stored?.Meta.GetValueOrDefault(StudyPart.StudyKey) == identity;
        var isSame = hasSameIdentity || (isPluginEdited && HasSameSize(stored!) && Study.RunNumbers.All(HasUsualNumber));
        if (stored is not null && !isSame)
        {
            throw new InputException(
                $"{location} is a part of this study as it was before it changed. A part cannot grow. "
                + "Join the parts with wsn merge, and let the merged study grow with wsn sweep; or give the parts new folders.");
        }

        return new()
        {
            [StudyPart.Key] = $"{part}",
            [StudyPart.RunsKey] = $"{Runs.Count}",
            [StudyPart.StudyKey] = identity,
            [StudyPart.SeedsKey] = $"{Study.Seeds}",
        };
    }

    /// <summary>The run has the number that a new folder would give it.</summary>
    private bool HasUsualNumber(int run) => run <= Study.RunCount && Study.CombinationOf(run).Number == Checked.Study.CombinationOf(run).Number;

    private bool HasSameSize(ResultsReader stored) => stored.Meta.GetValueOrDefault(StudyPart.SeedsKey) == $"{Study.Seeds}"
        && (long)stored.Database.Scalar("SELECT COUNT(*) FROM scenarios")! == Study.Combinations.Count;

    private Dictionary<int, PluginBuild> OutdatedIn(ResultsReader stored, bool redoesChanged)
    {
        StoredPlugins.CheckNoMetricIsLost(stored, builds.Values, protocols.FieldMetrics.Select(metric => metric.Quantity.Name));
        return StoredPlugins.Outdated(stored, builds, redoesChanged);
    }

    private List<string> DoubtsAbout(ResultsReader stored, ReleaseVersion rules)
    {
        List<string> doubts = [.. StoredPlugins.Doubts(stored, builds)];
        var version = stored.Meta.GetValueOrDefault("program_version");
        if (version != Versions.Program)
        {
            doubts.Add($"{location} was begun by wsn {version}, and this is {Versions.Program}.");
        }

        if (rules != ReleaseVersion.Current)
        {
            doubts.Add($"{location} goes on by the rules of release {rules.Name()}, including its known errors. For corrected results, choose a new folder with --out.");
        }

        return doubts;
    }

    private async Task<int> ComputeAsync(Func<Job, Task> compute, int[] runs, ResultsWriter writer)
    {
        var rows = new RunRows(Study, Checked.Levels);
        var failed = 0;
        using var batches = new WriteBatches<RunEnded>(writer, Write);
        await compute(new Job(Study, runs, Checked.Files, Store) { Pack = RunPacker.Pack }).ConfigureAwait(false);
        batches.Flush();
        return failed;

        void Write(Database database, List<RunEnded> batch)
        {
            rows.Add(database, [.. batch.Where(ended => ended.Rows is not null).Select(ended => (ended.Run, ended.Rows!))]);
            foreach (var ended in batch.Where(ended => ended.Failure is not null))
            {
                RunRows.AddFailure(database, ended.Run, Problems.Describe(ended.Failure!));
            }
        }

        void Store(RunEnded ended)
        {
            batches.Add(ended with { Result = null });
            if (ended.Failure is not null && ++failed <= MostFailuresLogged)
            {
                log($"Run {ended.Run.Number} (seed {ended.Run.Scenario.Seed}) failed: {Problems.Describe(ended.Failure)}{HowToSee(ended)}");
            }
        }
    }

    private string HowToSee(RunEnded ended) => ended.Fault is null ? ""
        : $"\nTo see it in the debugger once the sweep has ended: wsn view {Wording.ShellWord(location)} --run {ended.Run.Number}{Plugins.OptionFor(protocols.For(ended.Run.Scenario))}";

    private string CountSaved()
    {
        try
        {
            using var stored = ResultsReader.Open(location);
            return $"{stored.Database.Scalar("SELECT COUNT(*) FROM runs WHERE run NOT IN (SELECT run FROM outdated_runs)"):N0}";
        }
        catch (Exception e) when (e is InputException or SimulationException)
        {
            // What stopped the writing may stop the reading too.
            return $"At least {Finished.Count:N0}";
        }
    }
}

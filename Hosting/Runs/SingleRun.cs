using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Results;
using WsnActors.Studies;

namespace WsnActors.Hosting;

/// <summary>One scenario, checked on construction, then run into a folder.</summary>
internal sealed class SingleRun
{
    /// <summary>Takes a failed run where the folder itself holds a result, which only a whole one may replace.</summary>
    private const string FolderOfFailure = "failed";

    /// <summary>The same for a run that was cut short.</summary>
    private const string FolderOfCutShort = "cut-short";

    private const string FolderOfRuns = "results";

    private readonly ProtocolCatalog protocols;
    private readonly CheckedStudy study;
    private readonly TraceScope? traceScope;

    /// <param name="traceScope">Null for no trace.</param>
    public SingleRun(ProtocolCatalog protocols, Scenario scenario, TraceScope? traceScope)
    {
        this.protocols = protocols;
        this.traceScope = traceScope;
        study = CheckedStudy.OfRun(protocols, scenario, new DeploymentFiles());
        traceScope?.SensorsIn(study.Network!.Value);
        Remarks = [.. study.Remarks, .. UnusedPlugin(scenario)];
    }

    /// <summary>As it is stored.</summary>
    public Scenario Scenario => Stored.Combinations[0].Scenario;

    /// <summary>If it is stopped, it keeps its finished tiles to go on with, or else its finished rounds as a result.</summary>
    public bool KeepsWork { get; init; }

    /// <summary>Its last round, if it was stopped and has kept the rounds until then.</summary>
    public int? CutShortAfter { get; private set; }

    public bool KeepsRounds => KeepsWork && protocols.For(Scenario).CouplesField(Scenario);

    public IReadOnlyList<Remark> Remarks { get; }

    public long? TracedEvents { get; private set; }

    /// <summary>A run that was cut short is the run with that many rounds, and can be replayed as such.</summary>
    private Study Stored => CutShortAfter is { } last ? study.Study.Select(scenario => scenario.With(Keys.MaxRounds.Name, (long)last)) : study.Study;

    private string Identity => field ??= StudyIdentity.Of(
        study.Study, study.Files, [Versions.Program, .. Plugins.BuildsIn(study.Study, protocols).Values.Select(build => build.Sha256)]);

    /// <param name="path">Null for the next free results/run-N.</param>
    /// <param name="replaces">Otherwise a folder that holds a result is refused.</param>
    public static ResultsFolder ClaimFolder(string? path, bool replaces)
    {
        var folder = path is null ? ResultsFolder.ClaimNext(FolderOfRuns) : ResultsFolder.Claim(path);
        if (!replaces && HoldsResult(folder.Path))
        {
            folder.Dispose();
            throw new InputException(
                $"{ResultsFolder.DatabaseIn(folder.Path)} already exists. Choose another folder with --out, or pass --force to replace it.");
        }

        return folder;
    }

    /// <summary>The results/run-N in which this very run was stopped; null if there is none.</summary>
    public string? FindUnfinished()
    {
        var folders = Directory.Exists(FolderOfRuns) && traceScope is null ? Directory.EnumerateDirectories(FolderOfRuns, "run-*") : [];
        return folders
            .Where(folder => File.Exists(KeptTilesFile.PathIn(folder, Identity)))
            .FirstOrDefault(folder => !HoldsResult(folder) && ResultsFolder.IsFree(folder));
    }

    /// <summary>The folder's results.db is replaced only once the new one is whole.</summary>
    /// <param name="compute">Does the job.</param>
    /// <returns>The folder that has the result.</returns>
    public async Task<string> RunAsync(Func<Job, Task> compute, ResultsFolder folder, CancellationToken cancellation)
    {
        using var spool = traceScope is null ? null : new TraceSpool(folder);

        // The trace of a finished tile is not kept.
        using var kept = KeepsWork && spool is null ? new KeptTilesFile(folder.Path, Identity) : null;
        var ended = await ComputeAsync(compute, folder, spool, kept);
        if (ended.Fault is not null)
        {
            kept?.Delete();
            throw StoreFailure(folder, ended, spool, cancellation);
        }

        CutShortAfter = ended.CutShortAfter;
        using var aside = CutShortAfter is not null && HoldsResult(folder.Path) ? ResultsFolder.Claim(Path.Combine(folder.Path, FolderOfCutShort)) : null;
        Store(aside ?? folder, ended, spool, KeepsRounds ? CancellationToken.None : cancellation);
        kept?.Delete();
        RemoveFailure(Path.Combine(folder.Path, FolderOfFailure));
        return (aside ?? folder).Path;
    }

    /// <summary>A run that failed is kept for the debugger, but is no result.</summary>
    private static bool HoldsResult(string folder) => File.Exists(ResultsFolder.DatabaseIn(folder)) && !HoldsFailure(folder);

    private static bool HoldsFailure(string folder)
    {
        try
        {
            using var stored = ResultsReader.Open(folder);
            return stored.IsFailedRun;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static void RemoveFailure(string folder)
    {
        if (Directory.Exists(folder) && HoldsFailure(folder) && Directory.GetFileSystemEntries(folder) is [var only])
        {
            File.Delete(only);
            Directory.Delete(folder);
        }
    }

    /// <summary>Loading a protocol does not select it.</summary>
    private IEnumerable<Remark> UnusedPlugin(Scenario stated)
    {
        if (!stated.States(Keys.Protocol) && protocols.All.FirstOrDefault(protocol => !protocol.IsBuiltIn) is { } own)
        {
            var advice = Advice.Line("to run your own", (Keys.Protocol, own.Name));
            yield return Remark.Warning($"This is a run of {stated.Get(Keys.Protocol)}, since the scenario names no protocol.{advice}");
        }
    }

    private async Task<RunEnded> ComputeAsync(Func<Job, Task> compute, ResultsFolder folder, TraceSpool? spool, KeptTilesFile? kept)
    {
        if (kept is { HasAny: true })
        {
            Log.Line($"Continuing {folder.Path}, which has finished tiles of this run.");
        }

        try
        {
            var tracing = spool is null ? null : new Tracing(traceScope!, spool.Add);
            var ended = await Job.RunOneAsync(study, tracing, job => compute(Keeping(job)));
            if (ended.Fault is null)
            {
                ended.ThrowIfFailed();
            }

            return ended;
        }
        catch (Exception e) when (kept is { HasAny: true } && e is not InputException)
        {
            Log.Line($"The finished tiles are saved in {folder.Path}; the same command continues.");
            throw;
        }

        Job Keeping(Job job) => job with { Pack = RunPacker.Pack, KeptTiles = kept, KeepsRounds = KeepsRounds };
    }

    /// <returns>What to tell the user.</returns>
    private Exception StoreFailure(ResultsFolder folder, RunEnded ended, TraceSpool? spool, CancellationToken cancellation)
    {
        using var aside = HoldsResult(folder.Path) ? ResultsFolder.Claim(Path.Combine(folder.Path, FolderOfFailure)) : null;
        if (aside is not null && HoldsResult(aside.Path))
        {
            ended.ThrowIfFailed();
        }

        Store(aside ?? folder, ended, spool, cancellation);
        var plugin = TracedEvents is null ? Plugins.OptionFor(protocols.For(ended.Run.Scenario)) : "";
        var message = $"{ended.Failure!.Message}\nTo see it in the debugger: wsn view {Wording.ShellWord((aside ?? folder).Path)}{plugin}";
        return ended.Failure is InputException ? new InputException(message) : new SimulationException(message);
    }

    private void Store(ResultsFolder folder, RunEnded ended, TraceSpool? spool, CancellationToken cancellation)
    {
        var facts = StudyFacts.AtStart("run", study, protocols);
        if (CutShortAfter is { } last)
        {
            facts[StoredCaveats.CutShortKey] = $"{last}";
        }

        using var writer = ResultsWriter.Create(folder, Stored, study.Files, facts);
        writer.Write(database =>
        {
            if (ended.Rows is { } rows)
            {
                new RunRows(study.Study, study.Levels).Add(database, [(ended.Run, rows)]);
            }
            else
            {
                RunRows.AddFailure(database, ended.Run, ended.Failure!.Message);
            }

            // Under stop.when, a run can fail in the pass that is not traced.
            if (spool is not null && (ended.Fault is null || !spool.IsEmpty))
            {
                TracedEvents = spool.Store(database, 1, study.Network!.Value, traceScope!, ended.Fault, cancellation);
            }
        });
        cancellation.ThrowIfCancellationRequested();
        writer.Publish();
    }
}

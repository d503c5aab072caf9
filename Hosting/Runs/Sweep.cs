using WsnActors.Actors;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>A study and the folder that it goes into, which may hold some of its runs already.</summary>
internal sealed class Sweep
{
    private const int MostFailuresLogged = 10;

    private readonly ProtocolCatalog protocols;
    private readonly string location;

    /// <summary>Checks the study, and that the folder holds no other.</summary>
    public Sweep(ProtocolCatalog protocols, Study stated, string location, CancellationToken cancellation)
    {
        this.protocols = protocols;
        this.location = location;
        using var stored = File.Exists(ResultsFolder.DatabaseIn(location)) ? ResultsReader.Open(location) : null;
        stored?.EndSnapshot();
        var keepsOldRules = stored is not null && StoredStudy.IsAsFirstRelease(stored);
        Checked = CheckedStudy.OfSweep(protocols, keepsOldRules ? stated.Select(scenario => scenario.With(Keys.Compatibility.Name, Keys.FirstRelease)) : stated, cancellation);
        Log.Remarks(Checked.Remarks);
        Finished = stored is null ? [] : StoredStudy.FinishedRuns(stored, Study, Checked.Files);
        if (stored is null)
        {
            return;
        }

        StoredPlugins.Check(stored, Plugins.BuildsIn(Study, protocols)).ForEach(Log.Warning);
        if (stored.Meta.GetValueOrDefault("program_version") is var version && version != Versions.Program)
        {
            Log.Warning($"{location} was begun by wsn {version}, and this is {Versions.Program}.{(keepsOldRules ? " It goes on by that release's rules." : "")}");
        }
    }

    public CheckedStudy Checked { get; }

    public Study Study => Checked.Study;

    public HashSet<int> Finished { get; }

    /// <summary>Computes and stores the runs that are missing.</summary>
    /// <returns>How many failed.</returns>
    public async Task<int> RunAsync(Engine engine, ResultsFolder folder, string name, CancellationToken cancellation)
    {
        int[] missing = [.. Enumerable.Range(1, Study.RunCount).Where(run => !Finished.Contains(run))];
        Log.Line(Finished.Count == 0
            ? $"{Wording.Count(Study.RunCount, "run")} into {location}."
            : $"Continuing {location}: {Wording.Count(Finished.Count, "run")} finished, {missing.Length:N0} to go.");
        if (!folder.HasResults)
        {
            using var empty = ResultsWriter.Create(folder, Study, Checked.Files, new Dictionary<string, string>(StudyFacts.AtStart("sweep", Checked, protocols)) { ["study"] = name });
            empty.Publish();
        }

        try
        {
            using var writer = ResultsWriter.Append(folder, Log.Note);
            writer.Write(database => StoredStudy.Update(database, Study, Checked.Levels, StudyFacts.Latest(Checked, protocols)));
            return missing.Length == 0 ? 0 : await ComputeAsync(engine, missing, writer, cancellation);
        }
        catch
        {
            Log.Line($"{CountSaved()} of {Wording.Count(Study.RunCount, "run")} are saved in {location}; the same command continues.");
            throw;
        }
    }

    private async Task<int> ComputeAsync(Engine engine, int[] runs, ResultsWriter writer, CancellationToken cancellation)
    {
        var rows = new RunRows(Study, Checked.Levels);
        var failed = 0;
        using var batches = new WriteBatches<RunEnded>(writer, Write);
        await engine.RunAsync(new Job(Study, runs, Checked.Files, Store) { Pack = RunPacker.Pack }, cancellation);
        batches.Flush();
        return failed;

        void Write(Database database, List<RunEnded> batch)
        {
            rows.Add(database, [.. batch.Where(ended => ended.Rows is not null).Select(ended => (ended.Run, ended.Rows!))]);
            foreach (var ended in batch.Where(ended => ended.Failure is not null))
            {
                RunRows.AddFailure(database, ended.Run, Cli.Describe(ended.Failure!));
            }
        }

        void Store(RunEnded ended)
        {
            batches.Add(ended with { Result = null });
            if (ended.Failure is not null && ++failed <= MostFailuresLogged)
            {
                Log.Line($"Run {ended.Run.Number} (seed {ended.Run.Scenario.Seed}) failed: {Cli.Describe(ended.Failure)}{HowToSee(ended)}");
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
            return $"{stored.Database.Scalar("SELECT COUNT(*) FROM runs"):N0}";
        }
        catch (Exception e) when (e is InputException or SimulationException)
        {
            // What stopped the writing may stop the reading too.
            return $"At least {Finished.Count:N0}";
        }
    }
}

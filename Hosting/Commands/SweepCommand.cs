using System.CommandLine;
using System.Diagnostics;
using WsnActors.Model;
using WsnActors.Results;
using WsnActors.Studies;

namespace WsnActors.Hosting;

internal sealed class SweepCommand : WsnCommand
{
    private readonly Argument<string> file;
    private readonly Option<string[]> assignments;
    private readonly PluginOption plugins;
    private readonly BackendOptions backendOptions;
    private readonly Option<string?> output;
    private readonly Option<bool> dryRun;
    private readonly Option<bool> redoChanged;

    public SweepCommand()
        : base(
            "sweep",
            "Run a study: every combination of some keys' values, on the same seeds. The same command continues an unfinished one, or one that has gained values.",
            "wsn sweep examples/paper.toml",
            "wsn sweep examples/compare.toml --set sweep.runs=5 --out quick",
            "wsn sweep examples/paper.toml --dry-run",
            "wsn sweep study.toml --plugin MyProtocol.dll --redo-changed")
    {
        file = this.Declare(new Argument<string>("STUDY.toml") { Description = "A scenario with a [sweep] table." });
        assignments = ScenarioOptions.DeclareSet(this);
        plugins = new PluginOption(this);
        output = this.Declare<string?>("--out", "DIR", "Where to write; by default results/ and the study's name.");
        dryRun = this.Declare<bool>("--dry-run", null, "Check the study and list its runs, without running or writing anything.");
        redoChanged = this.Declare<bool>("--redo-changed", null, "Compute the runs of a plugin that has changed again, and keep all others.");
        backendOptions = new BackendOptions(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var (path, protocols) = (parsed.GetRequiredValue(file), plugins.Load(parsed));
        var stated = StudyReader.Read(protocols.Defaults, Scenario.ReadFile(path), ScenarioOptions.Assignments(parsed, assignments));
        var name = Path.GetFileNameWithoutExtension(path);
        var location = parsed.GetValue(output) ?? Path.Combine("results", name);
        if (parsed.GetValue(dryRun))
        {
            var planned = Prepare();
            ListRuns(planned.Study, planned.Finished, cancellation);
            return ExitCode.Success;
        }

        var backend = backendOptions.Read(parsed, protocols);
        using var folder = ResultsFolder.Claim(location);
        var sweep = Prepare();
        var failed = await sweep.RunAsync(job => backend.RunAsync(job, cancellation), folder, name);

        using var stored = ResultsReader.Open(location);
        stored.EndSnapshot();
        var (report, statistics) = Report.Write(stored);
        Log.Warning(statistics.Caveats.DrainedByRadio);
        Log.Warning(statistics.Caveats.LateDecisions);
        Log.Warning(OutdatedRuns.CaveatFor(stored));
        SweepSummary.Print(statistics, backend.Summary, clock.Elapsed, ResultsFolder.DatabaseIn(location), report);
        return failed == 0 ? ExitCode.Success : throw new SimulationException(
            $"{failed:N0} of {Wording.Count(sweep.Study.RunCount, "run")} failed. wsn export {location} failed_runs lists the causes, and the same command tries them again.");

        Sweep Prepare()
        {
            var prepared = new Sweep(protocols, stated, location, Log.Line, parsed.GetValue(redoChanged), cancellation);
            Log.Remarks(prepared.Remarks);
            return prepared;
        }
    }

    private static void ListRuns(Study study, HashSet<int> finished, CancellationToken cancellation)
    {
        using var stdout = new StreamWriter(StandardOutput.Open(cancellation)) { NewLine = "\n" };
        foreach (var run in study.RunNumbers.Select(study.Run))
        {
            stdout.WriteLine($"run {run.Number}  seed {run.Scenario.Seed}  {study.Describe(run.Combination)}{(finished.Contains(run.Number) ? "  (finished)" : "")}".TrimEnd());
        }

        Log.Line($"{Wording.Count(study.RunCount, "run")}: {Wording.Count(study.Combinations.Count, "combination")} × {Wording.Count(study.Seeds, "seed")}.");
    }
}

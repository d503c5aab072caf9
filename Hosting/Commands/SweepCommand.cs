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
    private readonly Option<string?> partOption;

    public SweepCommand()
        : base(
            "sweep",
            "Run a study: every combination of some keys' values, on the same seeds. The same command continues an unfinished one, or one that has gained values.",
            "wsn sweep examples/paper.toml",
            "wsn sweep examples/compare.toml --set sweep.runs=5 --out quick",
            "wsn sweep examples/paper.toml --dry-run",
            "wsn sweep examples/paper.toml --part 3/16 --out parts/3",
            "wsn sweep study.toml --plugin MyProtocol.dll --redo-changed")
    {
        file = this.Declare(new Argument<string>("STUDY.toml") { Description = "A scenario with a [sweep] table." });
        assignments = ScenarioOptions.DeclareSet(this);
        plugins = new PluginOption(this);
        output = this.Declare<string?>("--out", "DIR", "Where to write; by default results/ and the study's name.");
        dryRun = this.Declare<bool>("--dry-run", null, "Check the study and list its runs, without running or writing anything.");
        redoChanged = this.Declare<bool>("--redo-changed", null, "Compute the runs of a plugin that has changed again, and keep all others.");
        partOption = this.Declare<string?>("--part", "K/N", "Compute only the K-th of N equal shares of the study, as in a job array. wsn merge joins them.");
        backendOptions = new BackendOptions(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var (path, protocols) = (parsed.GetRequiredValue(file), plugins.Load(parsed));
        var stated = StudyReader.Read(protocols.Defaults, Scenario.ReadFile(path), ScenarioOptions.Assignments(parsed, assignments));
        var name = Path.GetFileNameWithoutExtension(path);
        var part = ReadPart(parsed);
        var location = parsed.GetValue(output) ?? Path.Combine("results", part is null ? name : Path.Combine($"{name}-parts", $"{part.Number}"));
        if (parsed.GetValue(dryRun))
        {
            var planned = Prepare();
            ListRuns(planned, cancellation);
            return ExitCode.Success;
        }

        var backend = backendOptions.Read(parsed, protocols);
        using var folder = ResultsFolder.Claim(location);
        var sweep = Prepare();
        var failed = await sweep.RunAsync(job => backend.RunAsync(job, cancellation), folder, name);
        if (part is null)
        {
            SweepSummary.Conclude(location, backend.Summary, clock);
        }
        else
        {
            StandardOutput.Print(
                $"{backend.Summary}Part {part} has finished {sweep.Runs.Count - failed:N0} of its {Wording.Count(sweep.Runs.Count, "run")}, in {location}. "
                + "wsn merge joins the parts, and writes the report.");
        }

        return failed == 0 ? ExitCode.Success : throw new SimulationException(
            $"{failed:N0} of {Wording.Count(sweep.Runs.Count, "run")} failed. wsn export {location} failed_runs lists the causes, and the same command tries them again.");

        Sweep Prepare()
        {
            var prepared = new Sweep(protocols, stated, location, Log.Line, parsed.GetValue(redoChanged), part, cancellation);
            Log.Remarks(prepared.Remarks);
            return prepared;
        }
    }

    private static void ListRuns(Sweep sweep, CancellationToken cancellation)
    {
        var study = sweep.Study;
        using var stdout = new StreamWriter(StandardOutput.Open(cancellation)) { NewLine = "\n" };
        foreach (var run in sweep.Runs.Select(study.Run))
        {
            stdout.WriteLine($"run {run.Number}  seed {run.Scenario.Seed}  {study.Describe(run.Combination)}{(sweep.Finished.Contains(run.Number) ? "  (finished)" : "")}".TrimEnd());
        }

        var share = sweep.Runs.Count == study.RunCount ? "" : $"{sweep.Runs.Count:N0} of ";
        Log.Line($"{share}{Wording.Count(study.RunCount, "run")}: {Wording.Count(study.Combinations.Count, "combination")} × {Wording.Count(study.Seeds, "seed")}.");
    }

    private StudyPart? ReadPart(ParseResult parsed) => parsed.GetValue(partOption) is not { } text ? null
        : StudyPart.Parse(text) ?? throw new InputException(
            $"--part cannot be {Wording.Quote(text)}. Write it as in 3/16: the part's number, which counts from 1, "
            + $"and the number of parts, up to {StudyPart.MostParts:N0}.");
}

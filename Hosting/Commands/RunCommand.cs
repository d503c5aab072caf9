using System.CommandLine;
using System.Diagnostics;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

internal sealed class RunCommand : WsnCommand
{
    private readonly ScenarioOptions scenarioOptions;
    private readonly PluginOption plugins;
    private readonly Option<string?> output;
    private readonly Option<bool> force;
    private readonly Option<bool> json;
    private readonly Option<bool> trace;
    private readonly TraceOptions traceOptions;
    private readonly BackendOptions backendOptions;

    public RunCommand()
        : base(
            "run",
            "Simulate one network, print a summary, and write results.db and report.html.",
            "wsn run",
            "wsn run --sensors 300 --seed 7 --set radio.mode=flood",
            "wsn run --deployment lab.csv --trace --out lab",
            "wsn run examples/million.toml --join 127.0.0.1:2551 --min-nodes 3")
    {
        scenarioOptions = new ScenarioOptions(this);
        plugins = new PluginOption(this);
        output = this.Declare<string?>("--out", "DIR", "Where to write; by default the next free results/run-N, or the one in which this run was stopped.");
        force = this.Declare<bool>("--force", null, "Replace a result that DIR already holds, once the new one is complete.");
        json = this.Declare<bool>("--json", null, "Print the run's row of the runs table in place of the summary.");
        trace = this.Declare<bool>("--trace", null, "Record every event, for wsn view and wsn trace.");
        traceOptions = new TraceOptions(this);
        backendOptions = new BackendOptions(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var (protocols, scope) = (plugins.Load(parsed), traceOptions.Read(parsed));
        var isTraced = parsed.GetValue(trace) || scope != new TraceScope();
        var run = new SingleRun(protocols, scenarioOptions.Read(parsed, protocols.Defaults), isTraced ? scope : null) { KeepsWork = true };
        Log.Remarks(run.Remarks);
        var backend = backendOptions.Read(parsed, protocols);
        using var folder = SingleRun.ClaimFolder(parsed.GetValue(output) ?? run.FindUnfinished(), parsed.GetValue(force));
        if (run.KeepsRounds)
        {
            Interruption.AllowTimeFor("Storing the rounds that are finished.");
        }

        var location = await run.RunAsync(job => backend.RunAsync(job, cancellation), folder, cancellation);
        using var stored = ResultsReader.Open(location);
        stored.EndSnapshot();
        var (report, statistics) = Report.Write(stored, scenario: run.Scenario);
        Log.Warning(statistics.Caveats.DrainedByRadio);
        Log.Warning(statistics.Caveats.LateDecisions);
        Log.Warning(StoredCaveats.Of(stored));
        if (parsed.GetValue(json))
        {
            using var stdout = StandardOutput.Open(run.CutShortAfter is null ? cancellation : CancellationToken.None);
            TableFormats.WriteJsonLines(ExportTables.Read(stored, "runs"), stdout);
            Log.Line($"{backend.Summary}Results are in {location}.");
        }
        else
        {
            var traced = run.TracedEvents is { } events ? $", with {Wording.Count(events, "event")} for wsn view {location}" : "";
            RunSummary.Print(stored, statistics, backend.Summary, clock.Elapsed, ResultsFolder.DatabaseIn(location) + traced, report);
        }

        return run.CutShortAfter is null ? ExitCode.Success : ExitCode.Interrupted;
    }
}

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
        output = this.Declare<string?>("--out", "DIR", "Where to write; by default the next free results/run-N.");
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
        var run = new SingleRun(protocols, scenarioOptions.Read(parsed, protocols.Defaults), parsed.GetValue(trace) || scope != new TraceScope() ? scope : null);
        Log.Remarks(run.Remarks);
        var backend = backendOptions.Read(parsed, protocols);
        using var folder = SingleRun.ClaimFolder(parsed.GetValue(output), parsed.GetValue(force));
        await run.RunAsync(job => backend.RunAsync(job, cancellation), folder, cancellation);
        using var stored = ResultsReader.Open(folder.Path);
        stored.EndSnapshot();
        var (report, statistics) = Report.Write(stored, scenario: run.Scenario);
        Log.Warning(statistics.Caveats.DrainedByRadio);
        Log.Warning(statistics.Caveats.LateDecisions);
        if (parsed.GetValue(json))
        {
            using var stdout = StandardOutput.Open(cancellation);
            TableFormats.WriteJsonLines(ExportTables.Read(stored, "runs"), stdout);
            Log.Line($"{backend.Summary}Results are in {folder.Path}.");
        }
        else
        {
            var traced = run.TracedEvents is { } events ? $", with {Wording.Count(events, "event")} for wsn view {folder.Path}" : "";
            RunSummary.Print(stored, statistics, backend.Summary, clock.Elapsed, ResultsFolder.DatabaseIn(folder.Path) + traced, report);
        }

        return ExitCode.Success;
    }
}

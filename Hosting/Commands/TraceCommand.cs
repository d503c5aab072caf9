using System.CommandLine;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

internal sealed class TraceCommand : WsnCommand
{
    private const int MostSensors = 400;

    private readonly Argument<string> folder;
    private readonly Option<string?> rounds;
    private readonly Option<string?> subregions;
    private readonly Option<string[]> sensors;
    private readonly Option<string[]> types;
    private readonly Option<string> format;
    private readonly TracedRunOptions tracedRun;

    public TraceCommand()
        : base(
            "trace",
            "Write a run's events to standard output.",
            "wsn trace results/run-1 --round 2 --sensor 17",
            "wsn trace results/paper --run 42 --type loss,election --format jsonl",
            "wsn trace results/run-1 --round 1 --format perfetto > round1.json")
    {
        folder = AddResultsFolder();
        rounds = this.Declare<string?>("--round", "1-3,7", "Only these rounds.");
        subregions = this.Declare<string?>("--subregion", "1,2", "Only these subregions.");
        sensors = this.Declare<string[]>("--sensor", "ID,...", "Only these sensors' events.");
        types = this.Declare<string[]>("--type", "TYPE,...", "Only these packet types, such as INFO, and these kinds: start, send, receive, loss, election, solve, solved, state, failure, timer, sense, error.");
        format = this.DeclareChoice("--format", "Text, JSON Lines, or a file for Perfetto or ShiViz.", TraceFormats.Names);
        tracedRun = new TracedRunOptions(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (wantedRounds, wantedSubregions) = (TraceOptions.Ranges(parsed, rounds), TraceOptions.Ranges(parsed, subregions));
        var run = await tracedRun.EnsureTracedAsync(parsed, parsed.GetRequiredValue(folder), cancellation);
        using var results = ResultsReader.Open(parsed.GetRequiredValue(folder));
        var trace = new Trace(results, run);
        results.EndSnapshot();
        var ids = parsed.GetValue(sensors) is [_, ..] named && trace.BuildNetwork().Deployment is var deployment ? deployment.IndicesOf(named).Select(deployment.IdOf).ToList() : [];
        var filter = new EventFilter { Sensors = ids.Count <= MostSensors ? ids : throw new InputException($"--sensor takes at most {MostSensors} ids. Filter by --subregion instead.") }
            .WithTypes((parsed.GetValue(types) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)), trace.PacketTypes);
        var events = trace.Rounds().ToList().Where(round => wantedRounds?.Contains(round.Round) != false)
            .SelectMany(round => trace.InPages(round.First, round.Last, filter)).Where(e => wantedSubregions?.Contains(e.Subregion) != false);
        if (!events.Any())
        {
            Log.Line($"note: no event matches{(trace.LimitedTo == "" ? "" : $"; the trace is limited to {trace.LimitedTo}, and --replay records all of it")}.");
        }

        using var stdout = StandardOutput.Open(cancellation);
        new TraceFormats(run, results.ScenarioOf(trace.Run, Scenario.Core).Get(Keys.RoundSeconds), events, stdout).Write(parsed.GetRequiredValue(format));
        return ExitCode.Success;
    }
}

using WsnActors.Model;
using WsnActors.Studies;

namespace WsnActors.Tests;

/// <summary>Studies as a library user runs, grows and reads them.</summary>
public sealed class LibraryStudyTests : IDisposable
{
    private static readonly StudyPlan Small = new StudyPlan().With("deployment.sensors", 30).With("stop.max_rounds", 3).Runs(2);

    private readonly Sandbox box = new();
    private readonly List<string> log = [];

    public void Dispose() => box.Dispose();

    [Fact]
    public async Task An_own_metric_with_a_built_in_name_replaces_nothing_and_its_label_stays_text()
    {
        var quantity = new Quantity("rounds", Label: "<script>") { OverRounds = Statistic.Sum };
        await using var simulator = new Actors.Simulator(1, [], [new TestMetric(quantity, round => round.Result.Round * 1e-7)]);
        await simulator.RunStudyAsync(Small, box.PathOf("own"));
        var summary = box.Export("own", "summary").Single();
        Assert.Equal(3, summary.Number("rounds_mean"));
        Assert.Equal(6e-7, summary.Number("own_rounds_mean"), 15);

        box.Wsn("report own").Succeeded();
        var report = File.ReadAllText(box.PathOf("own/report.html"));
        Assert.Contains("6.00e-7", report);
        Assert.Contains("&lt;script&gt;", report);
        Assert.DoesNotContain("<script>", report);
        Assert.Contains(@"6.00 \times 10^{-7}", box.Wsn("export own summary --format latex --columns own_rounds").Succeeded().Out);
    }

    [Fact]
    public async Task A_study_that_gains_values_a_protocol_cases_and_seeds_computes_only_those_and_keeps_its_numbers()
    {
        var first = Small.Vary("radio.loss", 0, 0.2);
        var wider = Small.Vary("radio.loss", 0, 0.1, 0.2).Vary("protocol.name", "gaf", "dilco");
        var withCases = wider.Runs(3).Case("near", ("sensing.range", 5)).Case("far", ("sensing.range", 7));
        List<string> before = [];
        foreach (var (plan, added) in new[] { (first, 4), (wider, 8), (withCases, 24) })
        {
            var grown = await Run(plan, "grown");

            // The wall times in these rows would differ if they had been computed again.
            List<string> rounds = [.. grown.Table("rounds").Select(row => string.Join(',', row.Columns.Select(row.Text)))];
            Assert.Equal(before, rounds.Take(before.Count));
            Assert.Contains(before.Count == 0 ? "4 runs into" : $"{added} to go", log[^1]);
            before = rounds;
        }

        var (all, fresh) = (StoredResults.Open(box.PathOf("grown")), await Run(withCases, "fresh"));
        Assert.Equal(Enumerable.Range(1, 36), all.Table("runs").Select(run => (int)run.Number("run")));
        Assert.Equal(Described(fresh, "runs", "seed", "fingerprint").Order(), Described(all, "runs", "seed", "fingerprint").Order());
        Assert.Equal(Described(fresh, "paired", "baseline", "packets_sent_difference_mean"), Described(all, "paired", "baseline", "packets_sent_difference_mean"));

        var refusal = await Assert.ThrowsAsync<InputException>(() => Run(first, "grown"));
        Assert.Contains("lose no value", refusal.Message);
    }

    [Fact]
    public async Task A_key_that_a_protocol_does_not_have_repeats_none_of_its_runs_and_it_is_still_every_baseline()
    {
        var results = await Run(Small.Vary("protocol.name", "gaf", "off-duty").Vary("protocol.window", 0.5, 1, 2), "r");
        Assert.Equal([("gaf", 2), ("off-duty", 6)], results.Table("runs").CountBy(run => run.Text("protocol")).Select(count => (count.Key, count.Value)));
        Assert.All(results.Table("runs", ("protocol", "gaf")), run => Assert.Null(run["protocol.window"]));
        Assert.Equal(["0.5 gaf 2", "1 gaf 2", "2 gaf 2"], results.Table("paired").Select(pair => $"{pair["protocol.window"]} {pair["baseline"]} {pair["pairs"]}"));
        Assert.Equal(4, results.Table("runs", ("protocol.window", 2)).Count());
        Assert.DoesNotContain(log, line => line.Contains("has no effect", StringComparison.Ordinal));

        results.WriteReport();
        var drawn = Sandbox.RowsOf(File.ReadAllText(box.PathOf("r/figures/packets-sent-per-round-by-protocol-window.csv")));
        Assert.Equal(3, drawn.Count(point => point["series"] == "gaf"));
    }

    [Fact]
    public async Task A_core_key_that_a_protocol_does_not_heed_repeats_none_of_its_runs_as_the_study_grows()
    {
        var both = Small.Vary("protocol.name", "dilco", "gaf");
        await Run(both.With("field.subregions", new[] { 2, 2 }), "r");
        var results = await Run(both.Vary<int[]>("field.subregions", [1, 1], [2, 2], [3, 1]), "r");
        Assert.Contains("4 runs finished, 4 to go", log[^1]);
        Assert.Equal([("dilco", 6), ("gaf", 2)], results.Table("runs").CountBy(run => run.Text("protocol")).Select(count => (count.Key, count.Value)));
        Assert.Equal(["[1, 1] 2", "[2, 2] 2", "[3, 1] 2"], results.Table("paired").Select(pair => $"{pair["field.subregions"]} {pair["pairs"]}"));
    }

    [Fact]
    public async Task Tables_are_filtered_by_run_and_by_value()
    {
        var results = await Run(Small.Vary("protocol.name", "dilco", "greedy").Vary<int[]>("field.subregions", [1, 1], [2, 1]), "r");
        Assert.Equal(["4", "8"], results.Table("runs", ("protocol.name", "greedy"), ("field.subregions", new[] { 2, 1 })).Select(run => run.Text("run")));
        Assert.Equal(["3", "4", "7", "8"], results.Table("schedule", ("protocol.name", "greedy")).Select(row => row.Text("run")).Distinct());
        Assert.Equal(2, results.Table("paired", ("protocol.name", "greedy")).Count());
        Assert.Equal(results.Table("runs", 7).Single().Number("packets_sent"), results.Table("summary", 7).Single().Number("packets_sent_mean"));
        Assert.Equal(results.Table("rounds", 7).First().Number("active_ratio"), results.Table("round_summary", 7).First().Number("active_ratio_mean"));
        Assert.Contains("It has dilco, greedy", Assert.Throws<InputException>(() => results.Table("runs", ("protocol.name", "desk")).ToList()).Message);
        Assert.Contains("Did you mean field.subregions?", Assert.Throws<InputException>(() => results.Table("runs", ("subregions", 2)).ToList()).Message);
        Assert.Contains("Its last is 8", Assert.Throws<InputException>(() => results.Table("runs", 9).ToList()).Message);
    }

    [Fact]
    public async Task A_failed_run_is_listed_and_keeps_its_number_when_the_study_grows()
    {
        Assert.Equal([1, 3], (await Run(Small.Vary("deployment.min_coverage", 1, 0), "r")).FailedRuns.Keys);
        Assert.Equal([1, 3], (await Run(Small.Vary("deployment.min_coverage", 0.1, 1, 0), "r")).FailedRuns.Keys);
    }

    private static IEnumerable<string> Described(StoredResults results, string table, params string[] columns) =>
        results.Table(table).Select(row => string.Join(' ', results.VariedKeys.Concat(columns).Select(row.Text)));

    private Task<StoredResults> Run(StudyPlan plan, string folder) => Sim.Shared.RunStudyAsync(plan, box.PathOf(folder), log.Add);
}

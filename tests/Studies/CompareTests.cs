using WsnActors.Studies;

namespace WsnActors.Tests;

/// <summary>wsn compare, and what wsn export prints for a paper.</summary>
public sealed class CompareTests : IDisposable
{
    private static readonly StudyPlan Small = new StudyPlan().Runs(3).Vary("deployment.sensors", 30, 40);

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public async Task Results_are_paired_by_value_and_seed_and_their_differing_keys_are_named()
    {
        var ideal = await Run(Small, "ideal");
        var lossy = await Run(Small.Runs(2).With("radio.loss", 0.3).Vary("deployment.sensors", 40, 50), "lossy");
        var said = box.Wsn("compare ideal lossy --format csv").Succeeded();
        Assert.Matches(@"radio.loss +0 +0.3", said.Error);
        Assert.Matches(@"seed +1 to 3 +1 to 2", said.Error);
        Assert.Contains("no paired difference: (lossy, deployment.sensors = 50)", said.Error);

        var pair = Assert.Single(Sandbox.RowsOf(said.Out));
        Assert.Equal(("lossy", "40", "ideal", "2"), (pair["results"], pair["deployment.sensors"], pair["baseline"], pair["pairs"]));
        Assert.Equal(Sent(lossy).Zip(Sent(ideal), (one, other) => one - other).Average(), pair.Number("packets_sent_difference_mean"), 1e-9);
        var chart = Sandbox.RowsOf(File.ReadAllText(box.PathOf("results/comparison/figures/area-lifetime50-by-deployment-sensors.csv")));
        Assert.Equal(["ideal", "ideal", "lossy", "lossy"], chart.Select(point => point["series"]));

        box.Wsn("compare ideal lossy --out ideal").Failed(2, "holds results");
        box.Wsn("compare ideal ./ideal").Failed(2, "named twice");

        static IEnumerable<double> Sent(StoredResults results) => results.Table("runs", ("sensors", 40)).Select(run => run.Number("packets_sent"));
    }

    [Fact]
    public async Task Seeds_that_only_one_side_has_are_named()
    {
        var plan = new StudyPlan().With("deployment.sensors", 20).Runs(8);
        await Run(plan, "early");
        await Run(plan.With("seed", 3).With("radio.loss", 0.1), "late");
        const string Warning = "leave out 4 runs whose seed is missing on the other side: seeds 1, 2 of early, and seeds 9, 10 of late.";
        var said = box.Wsn("compare early late --format csv").Succeeded();
        Assert.Contains(Warning, said.Error);
        Assert.Equal("6", Assert.Single(Sandbox.RowsOf(said.Out))["pairs"]);
        Assert.Contains(Warning, File.ReadAllText(box.PathOf("results/comparison/report.html")));
    }

    [Fact]
    public async Task The_list_of_protocols_and_every_report_say_what_rests_on_recollection()
    {
        var listed = box.Wsn("protocols").Succeeded().Out.Split('\n');
        string[] recalled =
            ["covers", "peco", "desk", "peas", "ogdc", "gallais", "lbp", "dependency-graph", "cardei", "cardei-distributed", "lu-suda", "leach"];
        Assert.Equal(recalled, listed.Where(line => line.Contains("recollection")).Select(line => line.Split(' ')[0]));
        Assert.DoesNotContain(listed, line => line.Contains("its plugin"));

        await Run(Small.Runs(1).Vary("protocol.name", "gaf", "lbp"), "study");
        box.Wsn("run --sensors 30 --protocol dependency-graph --out one").Succeeded();
        box.Wsn("run --sensors 30 --out dilco").Succeeded();
        box.Wsn("compare study one --out both").Succeeded();
        box.Wsn("report study").Succeeded();
        Assert.Contains("not at hand: lbp.", ReportOf("study"));
        Assert.Contains("dependency-graph is our own stand-in", ReportOf("one"));
        Assert.Contains("not at hand: lbp, dependency-graph.", ReportOf("both"));
        Assert.DoesNotContain("recollection", ReportOf("dilco"));

        string ReportOf(string folder) => File.ReadAllText(box.PathOf($"{folder}/report.html"));
    }

    [Fact]
    public async Task A_single_run_and_results_of_release_1_0_can_be_compared()
    {
        await Run(Small.Runs(1).Vary("protocol.name", "dilco", "gaf"), "study");
        box.Wsn("run --sensors 30 --protocol desk --out one").Succeeded();
        var pair = Assert.Single(Sandbox.RowsOf(box.Wsn("compare study one --format csv").Succeeded().Out));
        Assert.Equal(("desk", "1"), (pair["protocol"], pair["baseline_combination"]));

        File.Copy(Path.Combine(Sandbox.Repository, "tests/Fixtures/format-1.db"), box.PathOf("old.db"));
        Assert.Matches("compatibility +1.0 +current", box.Wsn("compare old.db one").Succeeded().Out);
    }

    [Fact]
    public async Task A_summary_in_LaTeX_has_means_with_intervals_and_names_stay_text()
    {
        var results = await Run(new StudyPlan().With("deployment.sensors", 60).Runs(3).Case("50%_a&b").Case(@"[\input{x}]^~", ("stop.max_rounds", 2)), "r");
        var whole = results.Table("summary").First();
        var (mean, half) = (whole.Number("rounds_mean"), whole.Number("rounds_ci95_high") - whole.Number("rounds_mean"));
        var lines = box.Wsn("export r summary --format latex --columns rounds").Succeeded().Out.Split('\n');
        Assert.Equal(
            [
                @"\begin{tabular}{lrr}", @"\hline", @"Case & Runs & Rounds \\", @"\hline",
                $@"50\%\_a\&b & $3$ & ${mean:0.00} \pm {half:0.00}$ \\",
                @"{[}\textbackslash{}input\{x\}]\textasciicircum{}\textasciitilde{} & $3$ & $\geq 2.00 \pm 0.00$ \\",
                @"\hline", @"\end{tabular}", "",
            ],
            lines[1..]);
        Assert.Equal("run,seed\n1,1\n3,2\n", box.Wsn("export r runs --run 1-4 --where case=50%_a&b --columns run,seed").Succeeded().Out);
        box.Wsn("export r runs --run 4-1").Failed(2, "as in 3,7-9");
    }

    private Task<StoredResults> Run(StudyPlan plan, string folder) => Sim.Shared.RunStudyAsync(plan, box.PathOf(folder));
}

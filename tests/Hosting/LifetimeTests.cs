namespace WsnActors.Tests;

/// <summary>Lifetimes at any level, and the marks on those that are only bounds.</summary>
public sealed class LifetimeTests : IDisposable
{
    // Awake all the time at 12 J a round, these last 2 and 5 rounds. Each covers 6 of the 11 grid columns of a 10 m strip.
    private const string TwoSensors = "--deployment two.csv --protocol all-on --set field.width=10 --set field.height=0.001 --set sensing.range=5.01 --set metrics.grid_step=1";

    private readonly Sandbox box = new();

    public LifetimeTests() => box.Write("two.csv", "x,y,energy\n0,0,30\n10,0,66\n");

    public void Dispose() => box.Dispose();

    [Fact]
    public void Lifetimes_at_any_level_equal_a_hand_calculation()
    {
        var said = box.Wsn($"run {TwoSensors} --set metrics.levels=[0.9,0.54,0.55] --set round.seconds=1800 --out r").Succeeded().Out;
        Assert.Equal(["0.9 2 0 1", "0.55 2 0 1", "0.54 5 0 2.5"], AreaLifetimes("r"));
        Assert.Equal(("3", "0"), (Run("r")["first_death_round"], Run("r")["stopped_early"]));
        Assert.DoesNotContain("≥", said);
        Assert.Matches(@"54% +\d+ +[\d.]+ +5 +2\.50", said);

        using var stored = Results.ResultsReader.Open(box.PathOf("r"));
        Assert.Equal(5L, stored.Database.Scalar("SELECT rounds FROM lifetimes WHERE measure = 'area_coverage_ratio' AND level = 0.54"));
    }

    [Theory]
    [InlineData(1, "1", "2", "0.95 1 1", "0.5 1 1")]
    [InlineData(3, "1", "3", "0.95 2 0", "0.5 3 1")]
    [InlineData(5, "0", "3", "0.95 2 0", "0.5 5 0")]
    public void Only_what_still_held_when_a_run_was_stopped_is_cut_short(int rounds, string stoppedEarly, string firstDeath, params string[] lifetimes)
    {
        box.Wsn($"run {TwoSensors} --set stop.max_rounds={rounds} --out r").Succeeded();
        Assert.Equal((stoppedEarly, firstDeath), (Run("r")["stopped_early"], Run("r")["first_death_round"]));
        Assert.Equal(lifetimes, AreaLifetimes("r").Select(line => line[..line.LastIndexOf(' ')]));
    }

    [Fact]
    public async Task A_stopped_run_is_measured_against_the_bound_of_the_whole_run()
    {
        var whole = await Sim.Run();
        Assert.Equal((7, 16, false), (whole.AreaLifetime95, whole.NetworkBound95, whole.StoppedEarly));
        var said = box.Wsn("run --set stop.max_rounds=3 --out r").Succeeded().Out;
        Assert.All([said, File.ReadAllText(box.PathOf("r/report.html"))], text => Assert.Contains("16, of which ≥ 19% reached", text));
        Assert.Contains("Rounds       ≥ 3, connected for the first ≥ 3", said);
    }

    [Fact]
    public void A_study_marks_and_counts_the_runs_that_were_cut_short()
    {
        box.Write("s.toml", "deployment.sensors = 55\nstop.when = 'disconnected'\nsweep.runs = 6\nsweep.vary.protocol.name = ['all-on', 'dilco']");
        var said = box.Wsn("sweep s.toml --out cut").Succeeded().Out;
        box.Wsn("sweep s.toml --set stop.when=drained --out whole").Succeeded();
        var pairs = box.Export("cut", "runs").Zip(box.Export("whole", "runs"), (cut, whole) => (Cut: cut, Whole: whole)).ToList();
        Assert.All(pairs, pair => Assert.Equal(pair.Cut.Number("rounds") < pair.Whole.Number("rounds"), pair.Cut["stopped_early"] == "1"));

        // A lifetime that is not marked is the true one.
        var lifetimes = box.Export("cut", "lifetimes").Zip(box.Export("whole", "lifetimes")).ToList();
        Assert.All(lifetimes, pair => Assert.True(pair.First["cut_short"] == "1" ? pair.First.Number("rounds") <= pair.Second.Number("rounds") : pair.First["rounds"] == pair.Second["rounds"]));

        var count = pairs.Count(pair => pair.Cut is var run && run["protocol"] == "dilco" && run["stopped_early"] == "1" && run["lifetime50"] == run["rounds"]);
        Assert.InRange(count, 1, 6);
        Assert.Equal($"{count}", box.Export("cut", "summary")[1]["lifetime50_cut_short"]);
        Assert.Matches($@"dilco .*≥ [\d.]+ ± [\d.]+ \({count}\)", said);
        Assert.Contains($"≥ ({count})", File.ReadAllText(box.PathOf("cut/figures/lifetime50-by-protocol-name.svg")));
        Assert.NotEqual("0", box.Export("cut", "paired")[0]["lifetime50_difference_cut_short"]);
        Assert.DoesNotContain("≥", File.ReadAllText(box.PathOf("whole/report.html")));

        var unreachable = pairs.Count(pair => pair.Cut["network_bound95"] == "0");
        Assert.InRange(unreachable, 1, 11);
        Assert.Contains($"share_of_bound leaves out {unreachable} of 12 runs", said);
    }

    [Fact]
    public void Where_only_some_cases_have_targets_the_report_says_so_and_makes_room_for_their_keys()
    {
        box.Write("s.toml", """
            protocol.name = 'all-on'
            sweep.runs = 2
            [[sweep.cases]]
            'targets.count' = 3
            'deployment.sensors' = 200
            [[sweep.cases]]
            'deployment.sensors' = 20
            """);
        box.Wsn("sweep s.toml --out r").Succeeded();

        var page = File.ReadAllText(box.PathOf("r/report.html")).Replace("<wbr>", "");
        Assert.Contains("target_share_of_bound leaves out 2 of 4 runs: 2 without targets.", page);
        Assert.Contains("<td class=\"long\">targets.count = 3, deployment.sensors = 200</td>", page);
        Assert.Contains("<td>deployment.sensors = 20</td>", page);
    }

    [Fact]
    public void A_planners_target_is_a_level_for_all_and_levels_can_be_changed_afterwards()
    {
        box.Write("s.toml", "deployment.sensors = 30\nprotocol.target = 0.7\nprotocol.effort = 2000\nmetrics.levels = [0.6]\nsweep.vary.protocol.name = ['dilco', 'planner']");
        box.Wsn("sweep s.toml --out r").Succeeded();
        Assert.Equal(["1 0.7", "1 0.6", "2 0.7", "2 0.6"], box.Export("r", "lifetimes").Select(row => $"{row["run"]} {row["level"]}").Distinct());

        var area = box.Export("r", "rounds").Where(round => round["run"] == "1").Select(round => round.Number("area_coverage_ratio"));
        var expected = $"0.3 {area.TakeWhile(ratio => ratio >= 0.3).Count()} 0";
        Assert.StartsWith(expected, AreaLifetimes("r", " --levels 0.3")[1]);
        Assert.Contains("0 to go", box.Wsn("sweep s.toml --set metrics.levels=[0.3] --out r").Succeeded().Error);
        Assert.StartsWith(expected, AreaLifetimes("r")[1]);
        box.Wsn("export r lifetimes --levels 90").Failed(2, "--levels", "at most 1");
    }

    [Theory]
    [InlineData("greedy", "all heuristic")]
    [InlineData("planner --set protocol.effort=2000", "all heuristic")]
    [InlineData("dilco", "all proven optimal")]
    public void Decisions_are_called_what_they_are(string protocol, string words)
    {
        Assert.Contains(words, box.Wsn($"run --sensors 20 --protocol {protocol} --out r").Succeeded().Out);
        Assert.Contains(words, File.ReadAllText(box.PathOf("r/report.html")));
    }

    [Theory]
    [InlineData("run --sensors 1500")]
    [InlineData("solve --sensors 900")]
    [Trait("Category", "Slow")]
    public void A_long_decision_shows_its_nodes_and_gap(string command)
    {
        var child = box.Start(command);
        child.Await("progress", () => System.Text.RegularExpressions.Regex.IsMatch(child.Error, @"deciding for .*: [\d,]+ nodes, gap \d+\.\d%"));
    }

    [GlibcTheory]
    [InlineData("run --sensors 400 --protocol mudilco", "scip")]
    [InlineData("solve --sensors 300 --set solver.engine=highs", "highs")]
    [InlineData("solve --sensors 300 --set solver.engine=cbc", "cbc")]
    [Trait("Category", "Slow")]
    public void So_does_one_in_an_engine_of_OR_Tools_whose_log_stays_off_the_screen(string command, string engine)
    {
        var child = box.Start(command);
        child.Await("progress", () => System.Text.RegularExpressions.Regex.IsMatch(child.Error, $@"deciding for .*: [\d,]+ nodes?, gap \d+\.\d%, in {engine}"));
        Assert.Equal("", child.Out);
    }

    private Dictionary<string, string> Run(string folder) => box.Export(folder, "runs").Single();

    private List<string> AreaLifetimes(string folder, string options = "") =>
    [
        .. Sandbox.RowsOf(box.Wsn($"export {folder} lifetimes{options}").Succeeded().Out).Where(row => row["measure"] == "area_coverage_ratio").Select(row => $"{row["level"]} {row["rounds"]} {row["cut_short"]} {row["hours"]}"),
    ];
}

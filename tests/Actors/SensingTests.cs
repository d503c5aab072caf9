using System.Text.Json;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Tests;

/// <summary>Fading detection, sectors, levels of range and a target's own k: in the metrics, the bound and the protocols.</summary>
public sealed class SensingTests : IDisposable
{
    private static readonly string[] Deciders =
        ["greedy", "planner", "cooperative", "covers", "lbp", "cardei", "cardei-distributed", "lu-suda", "dilco", "mudilco"];

    /// <summary>Packets and sleep cost nothing.</summary>
    private static readonly string[] Free =
        ["energy.sleep=0", "energy.compute=0", "radio.electronics=0", "radio.free_space=0", "radio.multipath=0", "field.subregions=[1,1]", "radio.range=30"];

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public async Task Coverage_and_cost_equal_an_independent_count_stay_under_the_bound_and_do_not_depend_on_the_tiling()
    {
        string[] protocols = [.. Deciders, "gaf", "dependency-graph", "all-on"];
        for (var seed = 0; seed < 65; seed++)
        {
            var random = new Random(seed);
            var sensing = SensingOracle.Draw(random);
            var site = random.Next(3) == 0 ? SiteOracle.Draw(random) : null;
            var protocol = protocols[seed % protocols.Length];
            var sensors = protocol.Contains("dilco") ? 6 : random.Next(8, 30);
            var scenario = Sim.Scenario(
            [
                $"seed={seed}", $"protocol.name={protocol}", "protocol.effort=5000", "protocol.horizon=2", .. sensing.Keys,
                .. site?.Keys ?? ["field.width=24", "field.height=16"], "metrics.grid_step=1", "energy.initial=[20,40]", $"deployment.sensors={sensors}",
                $"field.subregions=[{random.Next(1, 3)},1]", $"coverage.k={random.Next(1, 3)}",
                .. random.Next(2) == 0 ? [$"targets.count={random.Next(1, 20)}"] : Array.Empty<string>(),
            ]);
            var result = await Sim.Shared.RunAsync(scenario);
            var network = result.Network;
            var grid = Oracle.Grid(24, 16).FindAll(point => site?.Counts(point) != false);
            var spentJ = new double[network.Count];
            foreach (var round in result.Rounds)
            {
                var active = result.Schedule(round.Round).FindAll(entry => entry.State == SensorState.Active);
                active.ForEach(entry => spentJ[entry.Sensor] += sensing.JoulesOf(entry.Mode));
                AssertShare(grid, round.Metrics.AreaCoverageRatio);
                if (network.Targets is { } targets)
                {
                    AssertShare(targets.Positions, round.Metrics.TargetCoverageRatio!.Value);
                }

                // A weight is rounded up by less than 2^-16.
                void AssertShare(IReadOnlyList<Point> points, double measured)
                {
                    var sums = points.Select(point => active.Sum(entry => WeightOf(entry, point))).ToList();
                    var least = sums.Count(sum => sum >= scenario.CoverageK);
                    var most = sums.Count(sum => sum >= scenario.CoverageK - (active.Count / 65536.0));
                    Assert.True(Math.Round(measured * points.Count) is var covered && covered >= least && covered <= most, $"seed {seed}");
                }
            }

            Assert.All(result.Ledgers().Zip(spentJ), pair => Assert.Equal(pair.Second, pair.First.ActiveJ, tolerance: 1e-9));
            Assert.True(result.AreaLifetime95 <= result.NetworkBound95 && !(result.TargetLifetime95 > result.TargetBound95), $"seed {seed}");
            Assert.True(result.Rounds.Count <= 8 * sensors, $"seed {seed} lasts {result.Rounds.Count} rounds");
            Assert.Equal(result.Fingerprint, (await Traced.Run(scenario, tiles: 3)).Result.Fingerprint);

            double WeightOf(ScheduleEntry entry, Point point) => site?.IsClear(network.Positions[entry.Sensor], point) == false
                ? 0
                : sensing.WeightOf(network.DiskOf(entry.Sensor), entry.Mode, point);
        }
    }

    [Theory]
    [InlineData(1, 0.420620)]
    [InlineData(2, 0.664319)]
    [InlineData(3, 0.805513)]
    public async Task Sensors_five_metres_away_detect_with_the_probabilities_worked_out_by_hand(int count, double probability)
    {
        (double, double, double)[] sensors = [(0, 5, 20), (10, 5, 20), (5, 0, 20)];
        var target = box.Write("t.csv", "x,y\n5,5\n");
        Assert.Equal((1, 0), (await CoverageAt(probability - 1e-4), await CoverageAt(probability + 1e-4)));

        async Task<double?> CoverageAt(double needed)
        {
            string[] keys = ["protocol.name=all-on", "sensing.model=elfes", "sensing.uncertainty=3", $"coverage.probability={needed}"];
            return (await Sim.RunAt(sensors[..count], [.. keys, $"targets.file={target}"])).Rounds[0].Metrics.TargetCoverageRatio;
        }
    }

    [Theory]
    [InlineData("planner")]
    [InlineData("cooperative")]
    [InlineData("covers")]
    public async Task Cardeis_example_lasts_six_rounds_and_five_with_long_ranges_only(string protocol)
    {
        string[] keys = [.. CardeisExample(), .. Free, $"protocol.name={protocol}", "protocol.target=1", "metrics.bound=covers"];
        var adjustable = await Sim.Run([.. keys, "sensing.levels=[[3,0.5],[6,1]]"]);
        var fixedRange = await Sim.Run([.. keys, "sensing.levels=[[6,1]]"]);
        Assert.Equal((6, 6), (adjustable.TargetLifetime95, adjustable.TargetBound95));
        Assert.Equal((5, 5), (fixedRange.TargetLifetime95, fixedRange.TargetBound95));
    }

    [Fact]
    public void In_continuous_time_Cardeis_example_lasts_twenty_thirds_and_other_methods_are_refused()
    {
        var example = string.Join(' ', CardeisExample().Select(key => $"--set {key}")) + " --set sensing.levels=[[3,0.5],[6,1]]";
        var found = JsonDocument.Parse(box.Wsn($"covers {example} --json").Succeeded().Out).RootElement;
        Assert.Equal(20.0 / 3, found.GetProperty("lifetime").GetDouble(), tolerance: 1e-6);
        Assert.True(found.GetProperty("optimal").GetBoolean());
        box.Wsn($"covers {example} --method hef").Failed(2, "hef cannot", "knows no modes");
        box.Wsn($"run {example} --protocol covers --set protocol.method=hef").Failed(2, "cannot use the method hef");
    }

    [Fact]
    public async Task Every_decider_turns_its_sectors_to_the_targets_and_gives_a_target_its_own_k()
    {
        // The western target needs two sensors that look west, and the eastern one needs one that looks east.
        (double, double, double)[] sensors = [(5, 4.6, 20), (5, 5, 21), (5, 5.4, 22), (5.2, 5, 23)];
        var targets = box.Write("t.csv", "x,y,k\n2,5,2\n8,5,1\n");
        foreach (var protocol in Deciders)
        {
            string[] keys = [$"protocol.name={protocol}", $"targets.file={targets}", "targets.k_column=k", "sensing.angle=90"];
            var result = await Sim.RunAt(sensors, [.. keys, "protocol.horizon=1", "field.subregions=[1,1]"]);
            var modes = result.Schedule(1).Where(entry => entry.State == SensorState.Active).Select(entry => entry.Mode).Order();
            Assert.Equal($"{protocol}: 2 4 4", $"{protocol}: {string.Join(' ', modes)}");
            Assert.Equal(1, result.Rounds[0].Metrics.TargetCoverageRatio);
        }
    }

    [Fact]
    public async Task Deciders_take_the_short_range_where_that_is_enough()
    {
        var targets = box.Write("t.csv", "x,y\n5,6\n");
        foreach (var protocol in Deciders.Where(name => !name.Contains("dilco")))
        {
            var result = await Sim.RunAt([(5, 5, 20.5)], [$"protocol.name={protocol}", $"targets.file={targets}", "sensing.levels=[[2,4],[5,10]]"]);
            Assert.Equal((protocol, 5), (protocol, result.TargetLifetime95));
        }
    }

    [Fact]
    public void The_weighted_program_finds_what_brute_force_does()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var sensing = SensingOracle.Draw(random) with { Fades = true };
            string[] keys = [$"seed={seed}", "field.width=9", "field.height=9", "deployment.sensors=4", "targets.count=7", "solver.objective=sensors"];
            var network = NetworkBuilder.Build(Sim.Scenario([.. keys, .. sensing.Keys]), new DeploymentFiles(), undivided: true);
            var choices = network.Scenario.Modes.Count + 1;
            var best = Enumerable.Range(0, (int)Math.Pow(choices, 4))
                .Min(code => Outcome(Arrays.Of(4, sensor => code / (int)Math.Pow(choices, sensor) % choices)));
            var decision = new CoverageTask(network.Scenario, FieldInstances.SiteOf(network)) { IsForRun = false }.Solve(default);
            Assert.Equal((best, best.Active, Proof.Optimal), (Outcome(Arrays.Of(4, decision.ModeOf)), (int)decision.Objective, decision.Proof));

            (int Uncovered, int Active) Outcome(int[] modes) =>
                (network.Targets!.Positions.Count(target => SumAt(target, modes) < 1), modes.Count(mode => mode > 0));

            double SumAt(Point target, int[] modes) =>
                modes.Select((mode, sensor) => mode == 0 ? 0 : sensing.WeightOf(network.DiskOf(sensor), mode, target)).Sum();
        }
    }

    [NeedsFact("glpsol")]
    public void Glpsol_finds_the_same_optimum_with_weights_and_modes()
    {
        const string Keys = "--sensors 8 --set field.width=10 --set field.height=8 --set sensing.model=elfes --set sensing.levels=[[5,9],[3,4]]";
        var ours = JsonDocument.Parse(box.Wsn($"solve {Keys} --set targets.count=12 --lp p.lp --json").Succeeded().Out).RootElement;
        box.StartProgram("glpsol", "--lp", "p.lp", "-o", "p.txt").Wait().Succeeded();
        var line = File.ReadLines(box.PathOf("p.txt")).Single(text => text.StartsWith("Objective:", StringComparison.Ordinal));
        var theirs = double.Parse(line.Split('=', '(')[1], System.Globalization.CultureInfo.InvariantCulture);
        Assert.Equal(theirs, ours.GetProperty("objective").GetDouble(), tolerance: 1e-6);
    }

    [Fact]
    public async Task A_plugins_model_decides_what_a_sensor_sees()
    {
        string[] keys = ["protocol.name=greedy", "sensing.model=ring", $"targets.file={box.Write("t.csv", "x,y\n5,5\n")}", "field.subregions=[1,1]"];
        (double, double, double)[] sensors = [(5, 6, 20), (5, 9, 20)];
        var result = await Sim.RunAt(sensors, keys);
        Assert.Equal([SensorState.Sleep, SensorState.Active], result.Schedule(1).Select(entry => entry.State));
        Assert.Equal((1, 1), (result.TargetLifetime95, result.TargetBound95));
        Assert.Equal(2, (await Sim.RunAt(sensors, [.. keys, "sensing.blind=0.5"])).TargetLifetime95);

        var failure = await Assert.ThrowsAsync<SimulationException>(() => Sim.RunAt(sensors, [.. keys, "sensing.blind=-1"]));
        Assert.Contains("Return a probability from 0 to 1", failure.Message);
    }

    [Fact]
    public async Task Any_other_protocol_is_measured_with_a_note()
    {
        var result = await Sim.Run("protocol.name=gaf", "sensing.angle=90", "stop.max_rounds=1");
        Assert.Contains(result.Remarks, remark => remark.Contains("gaf takes each sensor to see just its disk, and chooses no mode"));
    }

    [Fact]
    public void The_schedule_stores_each_mode_and_the_run_replays()
    {
        box.Write("s.csv", "x,y,heading\n5,5,90\n6,5,270\n");
        box.Write("t.csv", "x,y\n7,5\n1.5,5\n");
        const string Keys = "--set sensing.angle=60 --set sensing.headings=file --set sensing.levels=[[3,4],[5,10]] --set targets.file=t.csv";
        box.Wsn($"run --deployment s.csv --protocol cardei {Keys} --out o").Succeeded();
        Assert.Equal(["2", "1"], box.Export("o", "schedule").Take(2).Select(row => row["mode"]));
        Assert.Contains("matches", box.Wsn("trace o --run 1").Succeeded().Error);
        box.Wsn("report o").Succeeded();
    }

    /// <summary>At 3 m and 6 m, the sensors see {3} and {1, 3}, {2} and {1, 2}, {2} and {2, 3}, and {1, 3} and {1, 2, 3}.</summary>
    private string[] CardeisExample() =>
    [
        $"deployment.file={box.Write("s.csv", "x,y\n3,8\n9,2\n10,6\n5,6\n")}",
        $"targets.file={box.Write("t.csv", "x,y\n4,4\n10,4\n5,8\n")}",
        "energy.initial=2",
    ];
}

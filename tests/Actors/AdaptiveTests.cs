using MathNet.Numerics.Distributions;
using WsnActors.Actors.Cooperation;
using WsnActors.Model;

namespace WsnActors.Tests;

public class AdaptiveTests
{
    private static readonly string[] Adaptive = ["protocol.name=cooperative", "protocol.adaptive=true", "field.subregions=[4,4]"];

    [Fact]
    public async Task It_is_quiet_while_its_plan_holds_and_comes_near_the_bound_though_listening_is_paid()
    {
        var (lifetime, bound) = (0, 0);
        for (var seed = 1; seed <= 4; seed++)
        {
            var result = await Sim.Run([.. Adaptive, "radio.mac=csma", "radio.energy=states", $"seed={seed}"]);
            var quiet = result.Rounds.Take(result.AreaLifetime95).Where(round => round.Tally.Traffic.Count == 0).ToList();
            Assert.True(quiet.Count >= result.AreaLifetime95 - 3, $"seed {seed}");
            Assert.All(quiet, round => Assert.Equal((0, 0), (round.Tally.Radio!.Listening, round.Tally.WithoutOrder)));
            Assert.Equal(0, result.Rounds[0].Tally.WithoutOrder);
            lifetime += result.AreaLifetime95;
            bound += result.NetworkBound95;
        }

        Assert.True(lifetime >= 0.82 * bound, $"{lifetime} of {bound}");
    }

    [Fact]
    public async Task A_sensor_that_listening_would_cost_a_turn_naps_through_the_meeting()
    {
        var result = await Sim.Run([.. Adaptive, "field.subregions=[2,1]", "radio.mac=csma", "radio.energy=states", "stop.max_rounds=1"]);
        Assert.True(result.Rounds[0].Traffic("DEPOSIT").Sent > 0);
        Assert.Equal(0, result.Rounds[0].Tally.WithoutOrder);
        var sensors = result.Network.EnergiesJ.Zip(result.Ledgers(), (initialJ, ledger) => (SpareJ: initialJ % 12, ledger.RadioJ)).ToList();
        var usualJ = sensors.Where(sensor => sensor.SpareJ > 3).Min(sensor => sensor.RadioJ);
        var tight = sensors.FindAll(sensor => sensor.SpareJ < 2);
        Assert.True(tight.Count(sensor => sensor.RadioJ < 0.75 * usualJ) > tight.Count / 2);
    }

    [Fact]
    public async Task Under_failures_it_keeps_a_margin_and_outlives_dilco()
    {
        var (own, dilco) = (0, 0);
        for (var seed = 1; seed <= 8; seed++)
        {
            string[] keys = ["failures.probability=0.03", "stop.max_rounds=10", $"seed={seed}"];
            var result = await Sim.Run([.. Adaptive, .. keys]);
            own += result.AreaLifetime95;
            dilco += (await Sim.Run(["field.subregions=[4,4]", .. keys])).AreaLifetime95;
        }

        Assert.True(own >= 1.25 * dilco, $"{own} against {dilco}");
    }

    [Fact]
    public async Task Groups_whose_leaders_fall_elect_others_in_the_same_round()
    {
        var result = await Sim.Run([.. Adaptive, "stop.max_rounds=4", "failures.script=[{sensor='leader', round=3, when='before_decision'}]"]);
        Assert.Equal(16, result.Rounds[2].Tally.Failed);
        Assert.Equal(4, result.AreaLifetime95);
    }

    [Fact]
    public void The_chance_to_survive_agrees_with_drawn_failures()
    {
        var random = new Random(1);
        foreach (var (margin, failures) in new[] { (0.0, 0.3), (0.02, 0.3), (0.04, 1), (0.1, 5), (6.1, 300) })
        {
            var survived = Enumerable.Range(0, 4000)
                .Count(_ => Enumerable.Range(0, Poisson.Sample(random, failures)).Sum(_ => 0.04 * random.NextDouble()) <= margin);
            Assert.Equal(survived / 4000.0, FailureMargin.Survival(margin, failures, loss: 0.02), 0.04);
        }
    }

    [Fact]
    public async Task Each_turn_of_the_few_sensors_beside_a_sink_delivers_a_round()
    {
        var (delivered, possible) = (0, 0);
        for (var seed = 1; seed <= 6; seed++)
        {
            var result = await Sim.Run([.. Adaptive, "sink.position=[-7.5, 12.5]", $"seed={seed}"]);
            var gateways = Enumerable.Range(0, 150).Where(sensor => Oracle.Reaches(result.Network.Positions[sensor], new Point(-7.5, 12.5), 10));
            var turns = gateways.Sum(sensor => (int)(result.Network.EnergiesJ[sensor] / 12));
            possible += Math.Min(turns, result.AreaLifetime95);
            delivered += result.Rounds.TakeWhile(round => round.Metrics.DeliveredCoverageRatio >= 0.95).Count();
        }

        Assert.InRange(delivered, 0.93 * possible, possible);
    }

    [Fact]
    public async Task Whatever_the_settings_a_run_ends_within_its_rounds_beats_no_bound_and_repeats_itself_in_tiles()
    {
        for (var seed = 0; seed < int.Parse(Environment.GetEnvironmentVariable("WSN_SEEDS") ?? "40"); seed++)
        {
            var random = new Random(seed);
            string[] extras =
            [
                "coverage.k=2", "targets.count=9", "sensing.levels=[[3,4],[5,12]]", "energy.harvest=0.05", "energy.initial=37",
                "sink.position=[0,0]", "energy.compute=0.2",
            ];
            var scenario = Sim.Scenario(
            [
                .. Adaptive, $"seed={seed}", "protocol.effort=5000", $"deployment.sensors={random.Next(1, 60)}", $"field.width={random.Next(5, 40)}", "field.height=12",
                $"field.subregions=[{random.Next(1, 4)},{random.Next(1, 3)}]", $"radio.range={random.Next(4, 16)}", $"radio.mode={(random.Next(2) == 0 ? "direct" : "flood")}",
                $"radio.loss={random.Next(4) * 0.2}", $"failures.probability={random.GetItems([0, 0, 0.001, 0.1], 1)[0]}", $"round.seconds={(random.Next(3) == 0 ? 10 : 60)}",
                "stop.max_rounds=8", .. random.GetItems(extras, 2), .. random.Next(2) == 0 ? CsmaPropertyTests.DrawRadio(random) : [], "radio.energy=states",
            ]);
            var whole = await Traced.Run(scenario, tiles: 1, scope: new TraceScope(NumberRanges.Parse("", "99")));
            Assert.True(whole.Ended.Failure is null, $"seed {seed}: {whole.Ended.Failure?.Message}");
            Assert.True(scenario.Harvests || whole.Result.AreaLifetime95 <= whole.Result.NetworkBound95, $"seed {seed}");
            Assert.Equal(whole.Result.Fingerprint, (await Traced.Run(scenario, tiles: 3, scope: new TraceScope(NumberRanges.Parse("", "2")))).Result.Fingerprint);
        }
    }

    [Theory]
    [InlineData("radio.energy=states", "the cost of listening")]
    [InlineData("failures.probability=0.01", "random failures")]
    [InlineData("compute.seconds=0.1", "the time that its searches take")]
    [InlineData("sink.position=[-9,12]", "rations them only")]
    public void Where_the_key_would_help_it_is_advised(string key, string words)
    {
        using var box = new Sandbox();
        var run = $"run --protocol cooperative --set protocol.effort=1000 --set stop.max_rounds=1 --set {key}";
        Assert.Contains(words, box.Wsn($"{run} --out a").Succeeded().Error);
        Assert.DoesNotContain(words, box.Wsn($"{run} --set protocol.adaptive=true --out b").Succeeded().Error);
    }
}

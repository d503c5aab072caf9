using WsnActors.Actors;
using WsnActors.Model;

namespace WsnActors.Tests;

public sealed class OwnMetricTests
{
    // Ten sensors in two subregions, numbered 0 to 9, record their number times the round, in rounds 1 and 3.
    [Theory]
    [InlineData(Statistic.Mean, Statistic.Mean, 4.5, 9)]
    [InlineData(Statistic.Sum, Statistic.Sum, 45, 180)]
    [InlineData(Statistic.Maximum, Statistic.Minimum, 9, 9)]
    [InlineData(Statistic.Minimum, Statistic.Maximum, 0, 0)]
    [InlineData(Statistic.Mean, Statistic.Maximum, 4.5, 13.5)]
    public async Task Values_are_combined_as_declared_and_the_last_one_counts(Statistic overSensors, Statistic overRounds, double first, double ofRun)
    {
        var quantity = new Quantity("q") { OverSensors = overSensors, OverRounds = overRounds };
        var result = await new TestScheduler(Decide).RunAsync("deployment.sensors=10", "energy.initial=100", "stop.max_rounds=3");
        Assert.Equal([first, null, 3 * first], result.OwnMetrics["q"].ByRound);
        Assert.Equal(ofRun, result.OwnMetrics["q"].OfRun);

        bool[] Decide(LeaderView view)
        {
            for (var sensor = 0; sensor < view.Count && view.Round != 2; sensor++)
            {
                view.Record(quantity, -1, sensor);
                view.Record(quantity, view.Ids[sensor].Index * view.Round, sensor);
            }

            return TestScheduler.All(view);
        }
    }

    [Fact]
    public async Task Recording_changes_no_run_and_no_tiling_or_detail_changes_a_bit_of_it()
    {
        string[] keys = ["deployment.sensors=120", "field.subregions=[3,2]", "sink.position=centre", "radio.loss=0.1"];
        FieldMetric[] metrics = [new TestMetric(new Quantity("left"), round => round.RemainingJ.Sum())];
        var scheduler = new TestScheduler(Decide);
        var whole = await scheduler.RunAsync(metrics, tiles: 1, keys);
        var tiled = await scheduler.RunAsync(metrics, tiles: 6, [.. keys, "output.detail=summary"]);
        Assert.Equal((await new TestScheduler(TestScheduler.All).RunAsync(keys)).Fingerprint, whole.Fingerprint);
        Assert.All(["left", "root"], name => Assert.Equal(whole.OwnMetrics[name].ByRound, tiled.OwnMetrics[name].ByRound));
        Assert.Equal(whole.Rounds.Select(round => round.Tally.EnergyJ), tiled.Rounds.Select(round => round.Tally.EnergyJ));

        static bool[] Decide(LeaderView view)
        {
            for (var sensor = 0; sensor < view.Count; sensor++)
            {
                view.Record(new Quantity("root"), Math.Sqrt(view.EnergiesJ[sensor]), sensor);
            }

            return TestScheduler.All(view);
        }
    }

    [Theory]
    [InlineData("dilco")]
    [InlineData("gaf")]
    public async Task A_metric_of_the_field_sees_what_the_rounds_own_counts_say(string protocol)
    {
        FieldMetric[] metrics =
        [
            new TestMetric(new Quantity("active"), round => round.IsActive.Count(isActive => isActive)),
            new TestMetric(new Quantity("alive"), round => round.IsAlive.Count(isAlive => isAlive)),
            new TestMetric(new Quantity("drawn"), round => round.Previous?.RemainingJ.Sum() - round.RemainingJ.Sum()),
            new TestMetric(new Quantity("never"), _ => null),
        ];
        await using var simulator = new Simulator(2, [], metrics);
        var result = await simulator.RunAsync(Sim.Scenario(
            $"protocol.name={protocol}", "deployment.sensors=60", "field.subregions=[4,2]", "failures.probability=0.05", "output.detail=summary"));
        Assert.Equal(["active", "alive", "drawn"], result.OwnMetrics.Keys);
        Assert.Null(result.OwnMetrics["drawn"].ByRound[0]);
        Assert.Contains(result.Rounds, round => round.Tally.Failed > 0);
        foreach (var (place, round) in result.Rounds.Index())
        {
            Assert.Equal(round.Tally.Active, result.OwnMetrics["active"].ByRound[place]);
            Assert.Equal(round.Tally.Participants - round.Tally.Failed, result.OwnMetrics["alive"].ByRound[place]);
        }

        Assert.All(result.Rounds.Skip(1), round => Assert.Equal(round.Tally.EnergyJ, result.OwnMetrics["drawn"].ByRound[round.Round - 1]!.Value, 9));
    }

    [Fact]
    public async Task A_bad_quantity_is_refused_with_its_cause()
    {
        Assert.Contains("cannot be named \"a b\"", await FailureOf(view => view.Record(new Quantity("a b"), 1)));
        Assert.Matches(@"OwnMetricTests.cs, .*q cannot be NaN", await FailureOf(view => view.Record(new Quantity("q"), double.NaN)));
        Assert.Contains("one line", await FailureOf(view => view.Record(new Quantity("q", Label: "a\nb"), 1)));
        Assert.Contains("Two quantities are named q", await FailureOf(view => view.Record(new Quantity("q", Unit: $"{view.Round}"), 1)));
        Assert.Contains("limit of 100 quantities", await FailureOf(RecordOneForEachSensor));

        var metric = new TestMetric(new Quantity("q"), round => round.Result.Round == 2 ? round.RemainingJ[1000] : 0);
        Assert.Matches(@"The metric q failed in round 2 .*seed 1 at .*\.cs, .*ArgumentOutOfRange", await FailureOf(_ => { }, metric));
        var twin = new TestMetric(new Quantity("q"), _ => 1);
        Assert.Contains("a metric of the field has that name too", await FailureOf(view => view.Record(new Quantity("q"), 1), twin));
        Assert.Contains("Two metrics are named q", await FailureOf(_ => { }, twin, twin));

        static void RecordOneForEachSensor(LeaderView view)
        {
            foreach (var id in view.Ids)
            {
                view.Record(new Quantity($"q{id.Index}"), 1);
            }
        }
    }

    [Fact]
    public async Task A_metric_of_the_field_refuses_a_run_whose_batteries_would_fill_the_memory()
    {
        await using var simulator = new Simulator(1, [], [new TestMetric(new Quantity("q"), _ => 1)]);
        var scenario = Sim.Scenario("deployment.sensors=5000", "field.subregions=[10,10]", "energy.initial=600000", "output.detail=summary");
        Assert.Contains("200,000,000 sensor-rounds", (await Assert.ThrowsAsync<InputException>(() => simulator.RunAsync(scenario))).Message);
    }

    private static async Task<string> FailureOf(Action<LeaderView> record, params FieldMetric[] metrics)
    {
        var scheduler = new TestScheduler(view =>
        {
            record(view);
            return TestScheduler.All(view);
        });
        return (await Assert.ThrowsAnyAsync<Exception>(() => scheduler.RunAsync(metrics, tiles: null))).Message;
    }
}

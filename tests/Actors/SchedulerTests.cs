using System.Collections.Concurrent;
using WsnActors.Actors;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Tests;

public sealed class SchedulerTests
{
    private static readonly Quantity Counted = new("counted") { OverSensors = Statistic.Maximum };

    [Theory]
    [InlineData("seed=1")]
    [InlineData("radio.loss=0.2 protocol.repair=3 failures.probability=0.05")]
    [InlineData("radio.mac=csma radio.mode=flood radio.energy=states protocol.repair=2 stop.max_rounds=3")]
    [InlineData("targets.count=20 coverage.k=2 sensing.range=[4,7] sink.position=centre")]
    public async Task A_scheduler_that_decides_as_dilco_has_dilcos_fingerprint(string keys)
    {
        string[] assignments = ["deployment.sensors=60", .. keys.Split(' ')];
        var own = await new TestScheduler(AsDilco).RunAsync(assignments);
        Assert.Equal((await Sim.Run(assignments)).Fingerprint, own.Fingerprint);
    }

    [Theory]
    [InlineData("field.subregions=[1,1] metrics.grid_step=1", 51 * 26)]
    [InlineData("field.subregions=[5,5] metrics.grid_step=1", 51 * 26)]
    [InlineData("field.subregions=[3,2] field.width=47.3 field.height=19.1 metrics.grid_step=0.7", 69 * 29)]
    public async Task The_subregions_share_out_the_area_grid_and_know_who_sees_what(string keys, int gridPoints)
    {
        var points = new ConcurrentBag<Point>();
        await new TestScheduler(Look).RunAsync(["deployment.sensors=400", "sensing.range=[3,6]", "stop.max_rounds=1", .. keys.Split(' ')]);
        Assert.Equal((gridPoints, gridPoints), (points.Count, points.Distinct().Count()));

        bool[] Look(LeaderView view)
        {
            foreach (var (point, place) in view.Points.Index())
            {
                points.Add(place);
                var seers = Enumerable.Range(0, view.Count).Where(sensor => IsNear(view, sensor, place)).ToList();
                Assert.Equal(seers, view.SensorsSeeing(point));
                Assert.All(seers, sensor => Assert.Contains(point, view.PointsSeenBy(sensor)));
            }

            return TestScheduler.All(view);
        }

        static bool IsNear(LeaderView view, int sensor, Point point) =>
            double.Hypot(view.Positions[sensor].X - point.X, view.Positions[sensor].Y - point.Y) <= view.Site.Sensors[sensor].Range;
    }

    [Theory]
    [InlineData("coverage.k=1")]
    [InlineData("coverage.k=2")]
    [InlineData("targets.count=200")]
    public async Task One_leaders_coverage_is_what_the_run_measures(string key)
    {
        var believed = new Quantity("believed");
        var result = await new TestScheduler(AtRandom).RunAsync("field.subregions=[1,1]", "deployment.sensors=60", "stop.max_rounds=4", key);
        var measured = result.Rounds.Select(round => round.Metrics.TargetCoverageRatio ?? round.Metrics.AreaCoverageRatio).ToList();
        Assert.Equal(measured, result.OwnMetrics["believed"].ByRound.OfType<double>());
        Assert.All(measured, share => Assert.InRange(share, 0.01, 0.99));

        bool[] AtRandom(LeaderView view)
        {
            bool[] awake = [.. view.Ids.Select(_ => view.NextRandom(2) == 0)];
            view.Record(believed, view.Coverage(awake));
            return awake;
        }
    }

    [Fact]
    public async Task The_state_outlives_its_leader()
    {
        var result = await new TestScheduler(CountRounds).RunAsync("field.subregions=[1,1]", "deployment.sensors=40");
        Assert.Equal(result.Rounds.Select(round => (double?)round.Round), result.OwnMetrics["counted"].ByRound);
        Assert.True(result.Rounds.Select(round => result.Schedule(round.Round)[0].Leader).Distinct().Count() > 1);
    }

    [Fact]
    public async Task Rival_leaders_do_not_share_one_state_and_no_tiling_changes_it()
    {
        string[] keys = ["radio.loss=0.5", "deployment.sensors=80", "sink.position=centre", "energy.initial=100"];
        var scheduler = new TestScheduler(CountRounds);
        var whole = await scheduler.RunAsync([], tiles: 1, keys);
        Assert.True(whole.Rounds[1].Tally.Leaders > 2);

        // On one shared object, each of a round's leaders would add one.
        Assert.Equal(whole.Rounds.Select(round => (double?)round.Round), whole.OwnMetrics["counted"].ByRound);
        var tiled = await scheduler.RunAsync([], tiles: 4, keys);
        Assert.Equal(whole.OwnMetrics["counted"].ByRound, tiled.OwnMetrics["counted"].ByRound);
    }

    [Fact]
    public void A_copied_state_is_alike_and_shares_nothing()
    {
        var shared = new List<int> { 1 };
        var original = new Rich { Table = new double[2, 2], Lists = [shared, shared], ByName = new() { ["a"] = (shared, 2) } };
        original.Next = original;
        original.Table[1, 0] = 5;

        var copy = (Rich)StateCopy.Of(original)!;
        Assert.Same(copy, copy.Next);
        Assert.Same(copy.Lists[0], copy.ByName["a"].List);
        copy.Lists[1].Add(2);
        copy.Table[1, 0]++;
        copy.ByName["b"] = ([], 3);
        Assert.Equal([1, 2], copy.Lists[0]);
        Assert.Equal((6, 2), (copy.Table[1, 0], copy.ByName.Count));
        Assert.Equal([1], shared);
        Assert.Equal((5, 1), (original.Table[1, 0], original.ByName.Count));
        Assert.Contains("keys are of type Rich", Assert.Throws<InputException>(() => StateCopy.Of(new HashSet<Rich> { original })).Message);
    }

    [Fact]
    public async Task Draws_follow_the_seed()
    {
        var scheduler = new TestScheduler(view => [.. view.Ids.Select(_ => view.NextRandom() < 0.3)]);
        var first = await scheduler.RunAsync("deployment.sensors=1000", "field.subregions=[4,4]", "stop.max_rounds=1");
        Assert.InRange(first.Rounds[0].Tally.Active, 250, 350);
        Assert.Equal(first.Fingerprint, (await scheduler.RunAsync("deployment.sensors=1000", "field.subregions=[4,4]", "stop.max_rounds=1")).Fingerprint);
    }

    [Theory]
    [InlineData("seed=1")]
    [InlineData("sink.position=centre")]
    public async Task A_scheduler_that_wakes_nobody_draws_one_warning(string key)
    {
        var warnings = new ConcurrentQueue<string>();
        var protocols = new Engine.ProtocolCatalog([new TestScheduler(view => new bool[view.Count])]);
        await using var simulator = new Simulator(2, protocols, warnings.Enqueue);
        var scenario = Sim.Scenario("protocol.name=tested", "deployment.sensors=6", key);
        await simulator.RunAsync(scenario.With("stop.max_rounds", 199));
        Assert.Empty(warnings);
        await simulator.RunAsync(scenario.With("stop.max_rounds", 450));
        Assert.Contains("tested has woken nobody", Assert.Single(warnings));
    }

    [Fact]
    public async Task A_mistake_names_Decide_and_the_way_out()
    {
        Assert.Contains("returned 3 flags for 20 sensors. Return a new bool[view.Count]", await FailureOf(_ => new bool[3]));
        Assert.Contains("returned null", await FailureOf(_ => null!));
        Assert.Matches(@"Decide threw ArgumentOutOfRangeException at .*SchedulerTests.cs, line \d+: There is no sensor 20", await FailureOf(Overshoot));
        Assert.Contains("past the limits of 1,000,000 points", await FailureOf(view => new bool[view.PointCount], "metrics.grid_step=0.01"));

        static bool[] Overshoot(LeaderView view) => new bool[view.PointsSeenBy(view.Count).Count];
    }

    private static async Task<string> FailureOf(Func<LeaderView, bool[]> decide, string key = "seed=1") =>
        (await Assert.ThrowsAnyAsync<Exception>(() => new TestScheduler(decide).RunAsync("field.subregions=[1,1]", "deployment.sensors=20", key))).Message;

    private static bool[] AsDilco(LeaderView view)
    {
        var decision = new CoverageTask(view.Scenario, view.Site).Solve(view.Cancellation);
        return [.. Enumerable.Range(0, view.Count).Select(decision.IsActive)];
    }

    private static bool[] CountRounds(LeaderView view)
    {
        var rounds = view.State<List<int>>();
        rounds.Add(view.Round);
        view.Record(Counted, rounds.Count);
        return TestScheduler.All(view);
    }

    private sealed class Rich
    {
        public required double[,] Table { get; init; }

        public required List<int>[] Lists { get; init; }

        public required Dictionary<string, (List<int> List, int Number)> ByName { get; init; }

        public Rich? Next { get; set; }
    }
}

using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Tests;

public class ComputeTimeTests
{
    // At 250 kbit/s.
    private const double Info = 448e-6;
    private const double Order = 64e-6;

    // The richest leads.
    private static readonly (double, double, double)[] Three = [(0, 0, 50), (1, 0, 40), (2, 0, 30)];

    [Theory]
    [InlineData("2.5", 40, 7, 2.5)]
    [InlineData("[[10, 2], [50, 90]]", 5, 0, 1)]
    [InlineData("[[10, 2], [50, 90]]", 10, 0, 2)]
    [InlineData("[[10, 2], [50, 90]]", 20, 0, 24)]
    [InlineData("[[10, 2], [50, 90]]", 60, 0, 112)]
    [InlineData("[[10, 9], [20, 4]]", 60, 0, 4)]
    [InlineData("'0.5 per step'", 3, 10, 5)]
    [InlineData("'5e-1 s per step'", 3, 0, 1.5)]
    public void The_time_is_fixed_or_interpolated_or_priced(string value, int sensors, long steps, double seconds) =>
        Assert.Equal(seconds, new TimeCosts(Sim.Scenario($"compute.seconds={value}")).DecisionSeconds(sensors, steps), 1e-12);

    [Theory]
    [InlineData("-1")]
    [InlineData("[]")]
    [InlineData("[10, 2]")]
    [InlineData("[[50, 90], [10, 2]]")]
    [InlineData("[[10, -2]]")]
    [InlineData("'fast'")]
    [InlineData("'NaN per step'")]
    public void Any_other_value_is_refused_with_examples(string value) =>
        Assert.Contains("[[10, 2], [50, 90]]", Assert.Throws<InputException>(() => Sim.Scenario($"compute.seconds={value}")).Message);

    [Fact]
    public async Task The_leader_pays_for_computing_and_all_pay_for_waiting()
    {
        var result = await Sim.RunAt(Three, "stop.max_rounds=1", "compute.seconds=10", "compute.watts=0.03", "radio.energy=states", "radio.chip=Medusa-II");
        var (ledgers, tally) = (result.Ledgers(), result.Rounds[0].Tally);
        const double On = Info + 10 + Order;
        Assert.Equal([0.3, 0, 0], ledgers.Select(ledger => Math.Round(ledger.ComputeJ, 12)));
        Assert.All(ledgers, ledger => Assert.Equal((0.02005 * On) + (0.00002 * (60 - On)), ledger.RadioJ, 1e-12));
        Assert.Equal(On, tally.TimeToDecisionSeconds, 1e-9);
        Assert.Equal((10, 0, 0), (tally.Solver.ComputeSeconds, tally.Solver.Late, tally.WithoutOrder));
    }

    [Theory]
    [InlineData("radio.mac=ideal")]
    [InlineData("radio.mac=csma")]
    [InlineData("sink.position=centre")]
    public async Task A_decision_that_outlasts_its_round_is_given_up_and_all_stay_awake(string key)
    {
        // Two sensors take 40 s, and three take 100 s.
        var result = await Sim.RunAt(Three, key, "compute.seconds=[[2, 40], [3, 100]]", "compute.watts=0.001");
        var (first, third) = (result.Rounds[0].Tally, result.Rounds[2].Tally);
        Assert.Equal((1, 3, 3), (first.Solver.Late, first.Active, first.WithoutOrder));
        Assert.InRange(first.Solver.ComputeSeconds, 54, 60);
        Assert.Equal((2, 0, 0), (third.Participants, third.Solver.Late, third.WithoutOrder));
    }

    [Fact]
    public void A_late_decision_is_told_and_stored()
    {
        using var box = new Sandbox();
        var run = box.Wsn("run --sensors 20 --set compute.seconds=100 --set compute.watts=0.001 --set stop.max_rounds=1 --trace --out r").Succeeded();
        Assert.Contains("2 of 2 decisions outlasted the round", run.Error);
        Assert.Contains("but 2 came too late", run.Out);
        Assert.Equal(2, box.Export("r", "runs").Single().Number("late_decisions"));
        Assert.Equal(2 * (60 - Info), box.Export("r", "rounds").Single().Number("compute_s"), 1e-9);
        Assert.Contains("gives up its decision after 59.999552 s of 100 s", box.Wsn("trace r --type solved").Out);
    }

    [Theory]
    [InlineData("--set compute.seconds=5 --set compute.watts=30", "A decision can cost 150 J")]
    [InlineData("--set compute.seconds=[[2,1],[4,2]]", "end at 4 sensors")]
    [InlineData("--set compute.seconds=5", "that time costs no energy")]
    [InlineData("--set compute.watts=1", "compute.watts has no effect without compute.seconds")]
    [InlineData("--set compute.seconds=5 --protocol gaf", "compute.seconds has no effect with gaf")]
    [InlineData("--set radio.switch_off=after-order --set radio.energy=states --protocol gaf", "is for protocols that give orders")]
    public void A_likely_mistake_is_named(string options, string words)
    {
        using var box = new Sandbox();
        Assert.Contains(words, box.Wsn($"run --sensors 20 --set stop.max_rounds=1 {options} --out r").Succeeded().Error);
    }

    [Theory]
    [InlineData(false, "solved at 3; ping at 3; timer at 3")]
    [InlineData(true, "ping at 1; timer at 2; solved at 3")]
    public async Task Packets_and_the_timer_wait_for_a_plugins_task_unless_it_acts_meanwhile(bool actsWhileComputing, string expected)
    {
        var protocol = new Thinker(actsWhileComputing);
        await using var simulator = new Simulator(1, protocol);
        var scenario = simulator.Defaults.With("protocol.name", "thinker").With("deployment.sensors", 2).With("field.subregions", new[] { 1, 1 });
        await simulator.RunAsync(scenario.With("stop.max_rounds", 1).With("compute.seconds", "0.1 per step"));
        Assert.Equal(expected, string.Join("; ", protocol.Log));
    }

    [Fact]
    public async Task A_scheduler_is_charged_for_the_steps_that_it_counts()
    {
        await using var simulator = new Simulator(1, new Counting());
        var scenario = simulator.Defaults.With("protocol.name", "counting").With("stop.max_rounds", 1).With("compute.seconds", "0.001 per step");
        Assert.Equal(150 * 20 * 0.001, (await simulator.RunAsync(scenario)).Rounds[0].Tally.Solver.ComputeSeconds, 1e-9);
    }

    [Theory]
    [InlineData("dilco")]
    [InlineData("greedy")]
    [InlineData("gaf")]
    public async Task Time_that_costs_nothing_changes_no_decision(string protocol)
    {
        string[] keys = [$"protocol.name={protocol}", "deployment.sensors=60"];
        Assert.Equal((await Sim.Run(keys)).Fingerprint, (await Sim.Run([.. keys, "compute.seconds=30"])).Fingerprint);
    }

    [Fact]
    public async Task Whatever_is_cut_off_the_ledger_adds_up_and_tiles_change_nothing()
    {
        string[] protocols = ["dilco", "greedy", "planner", "cooperative", "cooperative"];
        var late = 0;
        for (var seed = 0; seed < int.Parse(Environment.GetEnvironmentVariable("WSN_SEEDS") ?? "40"); seed++)
        {
            var random = new Random(seed);
            var scenario = Sim.Scenario(
            [
                $"seed={seed}", $"protocol.name={protocols[seed % 5]}", $"protocol.adaptive={(seed % 5 == 4 ? "true" : "false")}", "protocol.effort=5000",
                $"deployment.sensors={random.Next(1, 40)}", $"field.width={random.Next(5, 50)}", $"field.subregions=[{random.Next(1, 4)},{random.Next(1, 3)}]",
                $"compute.seconds={random.GetItems(["0.5", "54.9", "59.995", "[[10, 60]]", "'0.01 per step'"], 1)[0]}", "compute.watts=0.01",
                $"radio.loss={random.Next(2) * 0.2}", $"failures.probability={random.Next(2) * 0.1}", "stop.max_rounds=4", "radio.energy=states",
                $"radio.mac={(random.Next(2) == 0 ? "ideal" : "csma")}", $"sink.position={(random.Next(2) == 0 ? "none" : "centre")}",
                $"radio.switch_off={(random.Next(2) == 0 ? "after-order" : "when-asleep")}",
            ]);
            var whole = await Traced.Run(scenario, tiles: 1);
            Assert.True(whole.Ended.Failure is null, $"seed {seed}: {whole.Ended.Failure?.Message}");
            var tiled = await Traced.Run(scenario, tiles: 3);
            Assert.True(whole.Result.Fingerprint == tiled.Result.Fingerprint, $"seed {seed}");
            Assert.All(whole.Blocks, block => Assert.Equal(block.Value, tiled.Blocks[block.Key]));
            var spentJ = whole.Result.Network.EnergiesJ.Sum() - whole.Result.Energy.RemainingJ;
            Assert.Equal(spentJ, whole.Blocks.Values.Sum(events => events.Sum(e => e.EnergyJ)), 1e-6);
            late += whole.Result.Solver.Late;
        }

        Assert.True(late > 10);
    }

    private sealed class Counting : Scheduler
    {
        public override string Name => "counting";

        public override bool[] Decide(LeaderView view)
        {
            view.CountSteps(20 * view.Count);
            return [.. Enumerable.Repeat(true, view.Count)];
        }
    }

    /// <summary>The first sensor computes for 30 steps, with its timer set to 2 s. The second pings it after 1 s.</summary>
    private sealed class Thinker(bool actsWhileComputing) : Protocol
    {
        public List<string> Log { get; } = [];

        public override string Name => "thinker";

        public override string Description => "";

        public override bool ActsWhileComputing => actsWhileComputing;

        public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor, Log);

        private sealed record Ping() : Packet("PING", 8);

        private sealed class Logic(ISensor sensor, List<string> log) : SensorLogic, ISolverTask
        {
            private bool Computes => sensor.Id.Index == 0;

            public Decision Solve(CancellationToken cancellation) => new([1], "thought") { Steps = 30 };

            public override void OnDecision()
            {
                sensor.SetTimer(Computes ? 2 : 1);
                if (Computes)
                {
                    sensor.Solve(this);
                }
            }

            public override void OnTimer()
            {
                if (Computes)
                {
                    Note("timer");
                }
                else
                {
                    sensor.Announce(new Ping());
                }
            }

            public override void OnPacket(Packet packet, SensorId origin) => Note("ping");

            public override void OnSolved(Decision decision) => Note("solved");

            private void Note(string what) => log.Add($"{what} at {sensor.Now:0}");
        }
    }
}

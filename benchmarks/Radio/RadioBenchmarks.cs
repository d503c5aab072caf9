using WsnActors.Actors;
using WsnActors.Model;

namespace WsnActors.Benchmarks;

/// <summary>The IEEE 802.15.4 radio beside ns-3's.</summary>
internal static class RadioBenchmarks
{
    private const int Repeats = 5;

    /// <summary>Also prints ns-3's figures as the tests keep them.</summary>
    public static async Task Agreement()
    {
        using var workspace = new Workspace();
        var ns3 = new Ns3(workspace);
        await using var simulator = new Simulator(1, new RadioProbe());
        var fixture = new List<string>();
        Console.WriteLine("| traffic | propagation | sensors | jitter, s | delivery, % | delay, ms | access failures | retries |\n|---|---|---|---|---|---|---|---|");
        foreach (var trial in RadioCase.All)
        {
            var result = await simulator.RunAsync(trial.On(simulator.Defaults));
            var positions = result.Network.Positions;
            var (own, theirs) = (RadioFigures.MeanOf(result), ns3.Run(trial, positions).Mean);
            var (delivery, theirDelivery) = (trial.DeliveryOf(own, positions), trial.DeliveryOf(theirs, positions));
            var agrees = Math.Abs(delivery - theirDelivery) <= trial.Tolerance && Math.Abs((own.DelaySeconds / theirs.DelaySeconds) - 1) <= 0.05;
            Environment.ExitCode |= agrees ? 0 : 1;
            Console.WriteLine(
                $"| {trial.Name} | {delivery:0.0}; {theirDelivery:0.0} | {own.DelaySeconds * 1000:0.00}; {theirs.DelaySeconds * 1000:0.00} "
                + $"| {own.AccessFailures:0.0}; {theirs.AccessFailures:0.0} | {(own.Retries + theirs.Retries == 0 ? "" : $"{own.Retries:0.0}; {theirs.Retries:0.0} ")}|{(agrees ? "" : " DIFFERS")}");
            fixture.Add($"{trial.Name}\t{theirs.Delivered:G6}\t{theirs.DelaySeconds:G6}\t{theirs.AccessFailures:G6}\t{theirs.Retries:G6}");
        }

        Console.WriteLine($"\nFor tests/Fixtures/ns3.tsv:\n\n{string.Join('\n', fixture)}");
    }

    public static async Task Speed()
    {
        using var workspace = new Workspace();
        var ns3 = new Ns3(workspace);
        await using var simulator = new Simulator(1, new RadioProbe());
        RadioCase[] trials =
        [
            .. from jitter in new[] { 1, 0.1, 0 }
               from propagation in RadioCase.Propagations
               select new RadioCase("broadcast", propagation, 150, 25, jitter, Rounds: 20),
            new("flood", "range", 75, 25, 5, Rounds: 2, RelayJitter: 1),
            new("to-next", "log-distance", 150, 25, 1, Rounds: 10),
        ];
        Console.WriteLine("| traffic | propagation | sensors | jitter, s | deliveries a CPU second | ns-3 | ratio |\n|---|---|---|---|---|---|---|");
        foreach (var trial in trials)
        {
            var longer = trial with { Rounds = 15 * trial.Rounds };
            var positions = (await simulator.RunAsync(longer.On(simulator.Defaults))).Network.Positions;
            var pairs = new List<(double Own, double Theirs)>();
            while (pairs.Count < Repeats)
            {
                var (result, seconds) = await Timed(simulator, longer.On(simulator.Defaults));
                var theirs = ns3.Run(trial, positions);
                pairs.Add((result.Traffic.Sum(tally => tally.Delivered) / seconds, theirs.Mean.Delivered * trial.Rounds / theirs.CpuSeconds));
            }

            var median = pairs.OrderBy(pair => pair.Own / pair.Theirs).ElementAt(Repeats / 2);
            Console.WriteLine($"| {trial.Name} | {median.Own:N0} | {median.Theirs:N0} | {median.Own / median.Theirs:0.0}× |");
        }
    }

    /// <summary>GAF's one broadcast a round, since a localized protocol has no limit on the size of its region.</summary>
    public static async Task Scale()
    {
        using var workspace = new Workspace();
        await using var simulator = new Simulator(1);
        int[] sizes = [150, 1500, 15_000];
        var samples = new List<(int Sensors, double Command, double Warm, double Receptions)>();
        foreach (var sensors in Enumerable.Repeat(sizes, Repeats).SelectMany(all => all))
        {
            var side = 25 * Math.Sqrt(sensors / 150.0);
            string[] keys =
            [
                "protocol.name=gaf", "radio.mac=csma", "radio.jitter=1", $"deployment.sensors={sensors}", $"field.width={side}", $"field.height={side}",
                "energy.initial=1e9", "stop.max_rounds=20", "output.detail=summary",
            ];
            var scenario = simulator.Defaults.With(keys.Select(TomlReader.ReadAssignment));
            var runs = new List<(RunResult Result, double CpuSeconds)>();
            while (runs.Count < sizes[^1] / sensors)
            {
                runs.Add(await Timed(simulator, scenario));
            }

            var command = workspace.Time($"run --threads 1 --set {string.Join(" --set ", keys)}");
            samples.Add((sensors, command.CpuSeconds, runs.Average(run => run.CpuSeconds), runs[0].Result.Traffic.Sum(tally => tally.Received)));
        }

        Console.WriteLine("| sensors | `wsn run`, CPU seconds | in a warm process | million receptions |\n|---|---|---|---|");
        foreach (var sensors in sizes)
        {
            Console.WriteLine($"| {sensors:N0} | {Cell(sample => sample.Command)} | {Cell(sample => sample.Warm)} | {Cell(sample => sample.Receptions / 1e6)} |");

            string Cell(Func<(int Sensors, double Command, double Warm, double Receptions), double> figure)
            {
                double Median(int size) => Workspace.Median(samples.Where(sample => sample.Sensors == size).Select(figure));
                return $"{Median(sensors):G3}{(sensors == sizes[0] ? "" : $" ({Median(sensors) / Median(sensors / 10):0.0}×)")}";
            }
        }
    }

    /// <summary>The whole process's CPU time, for the whole run: placing, actors, measuring and garbage collection.</summary>
    private static async Task<(RunResult Result, double CpuSeconds)> Timed(Simulator simulator, Scenario scenario)
    {
        var before = Environment.CpuUsage.TotalTime;
        var result = await simulator.RunAsync(scenario);
        return (result, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }
}

using System.Diagnostics;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Benchmarks;

internal static class CoverBenchmarks
{
    private const long Steps = 40_000_000;
    private const int Seeds = 5;

    private static readonly (string Name, Func<int, CoverInstance> Draw)[] LargeFields =
    [
        ("uniform, range 10 m", seed => Large(seed, "sensing.range=10")),
        ("uniform, range 20 m", seed => Large(seed, "sensing.range=20")),
        ("ranges of 5 to 15 m, 500 to 700 J", seed => Large(seed, "sensing.range=[5,15]", "energy.initial=[500,700]")),
        ("grid, range 10 m, equal batteries", seed => Large(seed, "sensing.range=10", "deployment.layout=grid", "energy.initial=60")),
        ("uniform, range 10 m, k = 2", seed => Large(seed, "sensing.range=10", "coverage.k=2")),
        ("no target near the rim, range 10 m", seed => AwayFromRim(seed, 1000, 500, range: 10)),
        ("no target near the rim, range 15 m", seed => AwayFromRim(seed, 1000, 500, range: 15)),
    ];

    /// <summary>1,000 sensors and 500 targets on 100 × 100 m.</summary>
    public static Task Exact()
    {
        Console.WriteLine("| field | proven | median seconds | most seconds | least share of the bound |\n|---|---|---|---|---|");
        foreach (var (name, draw) in LargeFields)
        {
            var runs = Enumerable.Range(1, Seeds).Select(seed => Solve(CoverMethod.Exact, draw(seed))).ToList();
            var proven = runs.Count(run => !run.Schedule.IsCutShort);
            var share = runs.Min(run => run.Schedule.Lifetime / run.Schedule.Proof!.Bound);
            Console.WriteLine($"| {name} | {proven} of {Seeds} | {Workspace.Median(runs.Select(run => run.Seconds)):0.0} | {runs.Max(run => run.Seconds):0.0} | {share:0.0%} |");
        }

        return Task.CompletedTask;
    }

    /// <summary>The same pricing problems in the kernel and in SCIP, at the prices that the exact method has reached after ever more steps. The first seed only warms the code.</summary>
    public static Task Pricing()
    {
        (string Name, Func<int, CoverInstance> Draw)[] kinds =
        [
            ("1,000 sensors, 500 targets, range 10 m", LargeFields[0].Draw),
            ("200 sensors on a grid, 100 targets away from the rim", seed => AwayFromRim(seed, 200, 100, range: 18, "deployment.layout=grid", "energy.initial=12")),
            ("100 sensors, 200 targets, no geometry", seed => WithoutGeometry(seed, 100, 200)),
        ];
        Console.WriteLine("| instance | problems | kernel | SCIP | SCIP / kernel |\n|---|---|---|---|---|");
        foreach (var (name, draw) in kinds)
        {
            var times = Enumerable.Range(0, Seeds + 1).SelectMany(seed => PricingTimes(draw(seed)).Select(pair => (seed, pair.Kernel, pair.Scip))).Where(each => each.seed > 0).ToList();
            var (kernel, scip) = (Math.Exp(times.Average(each => Math.Log(each.Kernel))), Math.Exp(times.Average(each => Math.Log(each.Scip))));
            Console.WriteLine($"| {name} | {times.Count} | {1000 * kernel:0.00} ms | {1000 * scip:0} ms | {scip / kernel:0}× |");
        }

        return Task.CompletedTask;
    }

    /// <summary>Each method's mean share of the optimum, or of its bound where that is not proven.</summary>
    public static Task Heuristics()
    {
        (string Name, int Seeds, Func<int, CoverInstance> Draw)[] kinds =
        [
            ("40 targets", 20, seed => InField(seed, 1, "targets.count=40", "deployment.sensors=200")),
            ("the same, equal batteries", 20, seed => InField(seed, 1, "targets.count=40", "deployment.sensors=200", "energy.initial=12")),
            ("no geometry", 5, seed => WithoutGeometry(seed, 100, 200)),
            ("95% of the area", 3, seed => InField(seed, 0.95)),
        ];
        Console.WriteLine($"| method | {string.Join(" | ", kinds.Select(kind => kind.Name))} |\n|---|{string.Concat(kinds.Select(_ => "---|"))}");
        var instances = Array.ConvertAll(kinds, kind => Enumerable.Range(1, 100).Select(kind.Draw).Where(instance => instance.HasCover).Take(kind.Seeds).ToList());
        var bounds = new Dictionary<CoverInstance, double>();
        foreach (var method in CoverMethod.All)
        {
            var cells = instances.Select(same => same.ConvertAll(instance =>
            {
                var (schedule, seconds) = Solve(method, instance, method == CoverMethod.Exact ? Steps : Steps / 10);
                bounds.TryAdd(instance, schedule.Proof?.Bound ?? 0);
                return (Share: schedule.Lifetime / bounds[instance], Seconds: seconds);
            }));
            Console.WriteLine($"| `{method.Name}` | {string.Join(" | ", cells.Select(runs => $"{runs.Average(run => run.Share):0%}, {runs.Average(run => run.Seconds):0.00} s"))} |");
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<(double Kernel, double Scip)> PricingTimes(CoverInstance instance)
    {
        var effort = new Effort(long.MaxValue, default);
        foreach (var steps in new[] { 200_000, 800_000 })
        {
            using var master = new Master(instance, effort, CountingPrices.For(instance, instance.Batteries).Bound);
            CoverMethod.Exact.Solve(ProblemOf(instance, steps)).Covers.ToList().ForEach(cover => master.Add(cover.Sensors));
            master.TrySolve();
            var (own, ownSeconds) = Timed(() => ExactPricing.InKernel(instance, master.Prices, effort, 1e12));
            var (scip, scipSeconds) = Timed(() => ExactPricing.InScip(instance, master.Prices, effort, 1e12));
            Environment.ExitCode |= own is not null && Math.Abs(own.LowerBound - scip.LowerBound) < 1e-5 ? 0 : 1;
            yield return (ownSeconds, scipSeconds);
        }
    }

    private static CoverInstance Large(int seed, params string[] keys) =>
        InField(seed, 1, ["deployment.sensors=1000", "targets.count=500", "field.width=100", "field.height=100", .. keys]);

    /// <summary>With the targets in the middle 70 × 70 m, none is much poorer than the rest, so all batteries count.</summary>
    private static CoverInstance AwayFromRim(int seed, int sensors, int targets, double range, params string[] keys)
    {
        var network = NetworkOf(seed, [$"deployment.sensors={sensors}", $"targets.count={targets}", $"sensing.range={range}", "field.width=100", "field.height=100", .. keys]);
        var batteries = Arrays.Of<double>(sensors, sensor => network.TurnsOf(sensor));
        var inMiddle = Array.ConvertAll(network.Targets!.Positions, target => new Point(15, 15).Shifted(target, 0.7));
        return FieldInstances.Of(inMiddle, FieldInstances.SiteOf(network), batteries, network.Scenario, share: 1);
    }

    private static CoverInstance InField(int seed, double share, params string[] keys) => FieldInstances.Of(NetworkOf(seed, keys), share);

    private static Network NetworkOf(int seed, string[] keys) =>
        NetworkBuilder.Build(Scenario.Core.With("seed", seed).With(keys.Select(TomlReader.ReadAssignment)), new DeploymentFiles(), undivided: true);

    /// <summary>Each sensor sees a share of the targets that is drawn uniformly, and has a battery of 1 to 200.</summary>
    private static CoverInstance WithoutGeometry(int seed, int sensors, int targets)
    {
        var random = new Random(seed);
        var targetsOfSensor = new BitMatrix(sensors, targets);
        for (var sensor = 0; sensor < sensors; sensor++)
        {
            var share = random.NextDouble();
            Bits.Of(Enumerable.Range(0, targets).Where(_ => random.NextDouble() < share), targets).CopyTo(targetsOfSensor[sensor]);
        }

        return new CoverInstance(targetsOfSensor.Transposed(), [.. Enumerable.Range(0, sensors).Select(_ => (double)random.Next(1, 201))], k: 1, share: 1);
    }

    private static CoverProblem ProblemOf(CoverInstance instance, long steps) =>
        new(instance, instance.Useful.Average(sensor => instance.Batteries[sensor]) / 10, new Effort(steps, default), new Draws(1, Purpose.Covers));

    private static (CoverSchedule Schedule, double Seconds) Solve(CoverMethod method, CoverInstance instance, long steps = Steps) => Timed(() => method.Solve(ProblemOf(instance, steps)));

    private static (T Result, double Seconds) Timed<T>(Func<T> work)
    {
        var clock = Stopwatch.StartNew();
        var result = work();
        return (result, clock.Elapsed.TotalSeconds);
    }
}

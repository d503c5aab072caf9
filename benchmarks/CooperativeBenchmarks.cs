using System.Diagnostics;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using WsnActors.Actors;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Benchmarks;

internal static class CooperativeBenchmarks
{
    private const int Settings = 60;
    private const int Topologies = 5;

    /// <summary>Against DiLCO on settings that are drawn at random. It fails if cooperative is significantly behind in any.</summary>
    public static async Task OnDrawnSettings()
    {
        using var workspace = new Workspace();
        await using var simulator = new Simulator();
        var random = new Random(1);
        Console.WriteLine("| setting | `area_lifetime95`: dilco, difference | `area_lifetime50`: dilco, difference |\n|---|---|---|");
        for (var number = 0; number < Settings; number++)
        {
            var (name, scenario) = DrawSetting(random, simulator.Defaults, Path.Combine(workspace.Folder, $"{number}.csv"));
            var pairs = await Task.WhenAll(Enumerable.Range(1, Topologies).Select(seed => scenario.With("seed", seed)).Select(async each =>
                (Dilco: await simulator.RunAsync(each), Own: await simulator.RunAsync(each.With("protocol.name", "cooperative")))));
            Console.WriteLine($"| {name} | {Compare(result => result.AreaLifetime95)} | {Compare(result => result.AreaLifetime50)} |");

            string Compare(Func<RunResult, int> lifetime)
            {
                var difference = Estimate.Of([.. pairs.Select(pair => new Sample(lifetime(pair.Own) - lifetime(pair.Dilco)))])!.Value;
                Environment.ExitCode |= difference.High < 0 ? 1 : 0;
                return $"{pairs.Average(pair => lifetime(pair.Dilco)):0.0}, {difference}{(difference.High < 0 ? " BEHIND" : "")}";
            }
        }
    }

    /// <summary>On growing fields of 12.5 m subregions. It needs Linux's taskset and two cores.</summary>
    public static Task Scale()
    {
        using var workspace = new Workspace();
        var workers = new Workers(workspace, Workspace.Wsn).Add();
        var largest = (Arguments: "", Seconds: 0.0);
        Console.WriteLine("| sensors | seconds on one worker | ms for each sensor | packets for each sensor and round | `area_lifetime95` of the bound |\n|---|---|---|---|---|");
        foreach (var (sensors, side) in new[] { (1200, 8), (10_000, 23), (100_000, 73) })
        {
            var arguments = $"run --protocol cooperative {RunBenchmarks.Square(sensors, side)} --force --out r";
            largest = (arguments, workers.Time(arguments).Seconds);
            var run = JsonElement.Parse(workspace.Time("export r runs --format json").Output)[0];
            var packets = run.GetProperty("packets_sent").GetDouble() / sensors / run.GetProperty("rounds").GetDouble();
            Console.WriteLine(
                $"| {sensors:N0} | {largest.Seconds:0.0} | {1000 * largest.Seconds / sensors:0.0} | {packets:0.0} | {run.GetProperty("area_lifetime95")} of {run.GetProperty("network_bound95")} |");
        }

        var onTwo = workers.Add().Time(largest.Arguments).Seconds;
        Console.WriteLine($"\nThe last on two workers: {onTwo:0.0} s, or {largest.Seconds / onTwo:0.00}× as fast.");
        Console.WriteLine($"Two separate runs of 10,000 sensors, a core each, get {GainOfSecondCore(workspace):0.00}× as much done as one alone.");
        return Task.CompletedTask;
    }

    /// <summary>On 10,000 sensors where nothing is charged, each run right after the other.</summary>
    public static Task AdaptiveCpu()
    {
        using var workspace = new Workspace();
        Console.WriteLine("| seed | CPU seconds | adaptive | share | `area_lifetime95` | adaptive |\n|---|---|---|---|---|---|");
        for (var seed = 1; seed <= 3; seed++)
        {
            var arguments = $"run --protocol cooperative {RunBenchmarks.Square(10_000, 23)} --seed {seed} --threads 1 --force --out r";
            var usual = Measure(arguments);
            var adaptive = Measure($"{arguments} --set protocol.adaptive=true");
            Console.WriteLine(
                $"| {seed} | {usual.Seconds:0.0} | {adaptive.Seconds:0.0} | {adaptive.Seconds / usual.Seconds:0.00} | {usual.Lifetime} | {adaptive.Lifetime} |");
        }

        return Task.CompletedTask;

        (double Seconds, JsonElement Lifetime) Measure(string arguments) => (
            workspace.Time(arguments).CpuSeconds,
            JsonElement.Parse(workspace.Time("export r runs --format json").Output)[0].GetProperty("area_lifetime95"));
    }

    /// <summary>What the machine allows: its cores may share caches and memory.</summary>
    private static double GainOfSecondCore(Workspace workspace)
    {
        var alone = Stopwatch.StartNew();
        StartOn(0).WaitForExit();
        alone.Stop();
        var together = Stopwatch.StartNew();
        Array.ForEach([StartOn(0), StartOn(1)], run => run.WaitForExit());
        return 2 * alone.Elapsed / together.Elapsed;

        Process StartOn(int core) => workspace.Start("taskset", $"-c {core} {Workspace.Wsn} run --protocol cooperative {RunBenchmarks.Square(10_000, 23)} --force --out core{core}");
    }

    private static (string Name, Scenario Scenario) DrawSetting(Random random, Scenario defaults, string file)
    {
        var sensors = random.Next(50, 301);
        var range = OneOf(3, 4, 5, 6, 8, 10);
        var disksOnPoint = 3 + (13 * random.NextDouble());
        var area = sensors * Math.PI * range * range / disksOnPoint;
        var width = Math.Round(Math.Sqrt(area * OneOf(1, 2, 4)), 1);
        var height = Math.Round(area / width, 1);
        var radioRanges = OneOf(1, 1.5, 2, 2, 2, 3);
        int[] subregions = [(int)OneOf(1, 2, 3, 4, 6), random.Next(1, 4)];
        var leastJ = OneOf(15, 24, 40);
        double[] energies = [leastJ, leastJ * OneOf(1, 2, 2.5, 4)];
        var isClustered = random.Next(3) == 0;
        var scenario = defaults.With("sensing.range", range).With("radio.range", radioRanges * range).With("field.width", width).With("field.height", height)
            .With("field.subregions", subregions).With("energy.initial", energies).With("solver.max_nodes", 2000).With("output.detail", "summary");
        var name = $"{sensors}{(isClustered ? " clustered" : "")} on {width} × {height} m in {subregions[0]} × {subregions[1]}, ranges {range} and {radioRanges * range} m, {energies[0]} to {energies[1]} J";
        if (!isClustered)
        {
            return (name, scenario.With("deployment.sensors", sensors));
        }

        Point[] centres = [.. Enumerable.Range(0, random.Next(3, 9)).Select(_ => new Point(width * random.NextDouble(), height * random.NextDouble()))];
        var positions = Enumerable.Range(0, int.MaxValue).Select(_ => centres[random.Next(centres.Length)])
            .Select(centre => new Point(Normal.Sample(random, centre.X, width / 5), Normal.Sample(random, centre.Y, height / 3)))
            .Where(position => position.X > 0 && position.X < width && position.Y > 0 && position.Y < height);
        File.WriteAllLines(file, positions.Take(sensors).Select(position => $"{position.X:0.00},{position.Y:0.00}").Prepend("x (m),y (m)"));
        return (name, scenario.With("deployment.file", file));

        double OneOf(params double[] values) => values[random.Next(values.Length)];
    }
}

using System.Diagnostics;
using System.Globalization;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Benchmarks;

/// <summary>The twin of rich_half.py.</summary>
public sealed class RichHalf : Scheduler
{
    public override string Name => "rich-half";

    public override bool[] Decide(LeaderView view)
    {
        var middleJ = (view.EnergiesJ.Min() + view.EnergiesJ.Max()) / 2;
        return [.. view.EnergiesJ.Select(energyJ => energyJ >= middleJ)];
    }
}

/// <summary>Python beside C#, with all processes of either on one core.</summary>
internal static class PythonBenchmarks
{
    /// <summary>Has this program do in C# what driving.py does, and print the same lines.</summary>
    public const string TwinArgument = "--twin-of-driving";

    private const int Repeats = 3;
    private const double SecondsToWarmUp = 10;
    private const double SecondsMeasured = 2;
    private const int Sensors = 150;

    private static readonly string Scripts = Path.Combine(AppContext.BaseDirectory, "Python");

    public static Task BesideCSharp()
    {
        using var workspace = new Workspace();
        Console.WriteLine("| | Python | C# | Python / C# |\n|---|---|---|---|");
        Driving(workspace);
        foreach (var runs in new[] { 100, 1000 })
        {
            var (python, csharp) = Sweeps(workspace, "rich-half", runs, "rich_half.py", typeof(RichHalf));
            Print($"a sweep of {runs:N0} runs with a trivial scheduler, CPU seconds", python.CpuSeconds, csharp.CpuSeconds, "0.0");
        }

        foreach (var (sensors, runs) in new[] { (50, 1000), (150, 200), (300, 50) })
        {
            var (python, csharp) = Sweeps(workspace, $"probing --set deployment.sensors={sensors}", runs, "probing.py", typeof(OwnProtocol.Probing));
            var callbacks = CallbacksOfProbing(Path.Combine(workspace.Folder, "python"));
            Print($"`probing` on {sensors} sensors, callbacks a second", callbacks / python.Seconds, callbacks / csharp.Seconds, "N0");
        }

        return Task.CompletedTask;
    }

    public static async Task TwinOfDriving()
    {
        await using var simulator = new Simulator();
        var gaf = simulator.Defaults.With("protocol.name", "gaf");
        await simulator.RunAsync(gaf);
        var milliseconds = new List<double>();
        for (var seed = 1; seed <= 21; seed++)
        {
            var clock = Stopwatch.StartNew();
            await simulator.RunAsync(gaf.With("seed", seed));
            milliseconds.Add(clock.Elapsed.TotalMilliseconds);
        }

        Console.WriteLine(Workspace.Median(milliseconds));
        var episodes = new Episodes(threads: 1);
        Console.WriteLine(await StepsASecond(episodes, share: 0.5, SecondsToWarmUp));
        foreach (var share in new[] { 0.25, 0.5, 1 })
        {
            Console.WriteLine(await StepsASecond(episodes, share, SecondsMeasured));
        }
    }

    private static async Task<double> StepsASecond(Episodes episodes, double share, double seconds)
    {
        var scenario = episodes.Protocols.Narrow(episodes.Defaults.With("deployment.sensors", Sensors));
        var random = new Random(1);
        var steps = 0;
        var clock = Stopwatch.StartNew();
        for (var seed = 0; clock.Elapsed.TotalSeconds < seconds; seed++)
        {
            var episode = new Episode(episodes.Protocols.BuildNetwork(scenario.With("seed", seed), new DeploymentFiles()));
            await episodes.BeginAsync(episode);
            for (; !episode.IsTerminated; steps++)
            {
                await episodes.PlayAsync(Arrays.Of(Sensors, _ => random.NextDouble() < share ? 1 : 0));
            }
        }

        return steps / clock.Elapsed.TotalSeconds;
    }

    private static void Driving(Workspace workspace)
    {
        var interpreter = Environment.GetEnvironmentVariable("WSN_PYTHON") ?? "python3";
        var package = Path.Combine(Path.GetDirectoryName(Workspace.Wsn)!, "python");
        var pairs = Enumerable.Range(0, Repeats).Select(_ => (
            Python: FiguresOf($"env PYTHONPATH=\"{package}\" \"{interpreter}\" \"{Scripts}/driving.py\" {SecondsToWarmUp} {SecondsMeasured}"),
            CSharp: FiguresOf($"\"{Environment.ProcessPath}\" {TwinArgument}"))).ToList();
        string[] rows =
        [
            "a run of `gaf` after the first, ms",
            $"`Env` in its first {SecondsToWarmUp} s, half awake, steps a second",
            "`Env` after that, a quarter awake",
            "half awake",
            "all awake",
        ];
        for (var row = 0; row < rows.Length; row++)
        {
            Print(rows[row], Workspace.Median(pairs.Select(pair => pair.Python[row])), Workspace.Median(pairs.Select(pair => pair.CSharp[row])), "N0");
        }

        double[] FiguresOf(string command) =>
            [.. OnOneCore(workspace, command).Output.Trim().Split('\n').Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
    }

    /// <summary>The pair with the median ratio. Both must give the same runs.</summary>
    private static (Timed Python, Timed CSharp) Sweeps(Workspace workspace, string protocol, int runs, string script, Type twin)
    {
        File.WriteAllText(Path.Combine(workspace.Folder, "study.toml"), $"[sweep]\nruns = {runs}\n");
        var pairs = Enumerable.Range(0, Repeats)
            .Select(_ => (Python: Sweep("python", Path.Combine(Scripts, script)), CSharp: Sweep("csharp", twin.Assembly.Location)))
            .ToList();
        return FingerprintsIn("python") == FingerprintsIn("csharp")
            ? pairs.OrderBy(pair => pair.Python.CpuSeconds / pair.CSharp.CpuSeconds).ElementAt(Repeats / 2)
            : throw new InvalidOperationException($"{script} and {twin.Name} give different runs.");

        Timed Sweep(string folder, string plugin)
        {
            if (Directory.Exists(Path.Combine(workspace.Folder, folder)))
            {
                Directory.Delete(Path.Combine(workspace.Folder, folder), recursive: true);
            }

            return OnOneCore(workspace, $"\"{Workspace.Wsn}\" sweep study.toml --out {folder} --plugin \"{plugin}\" --set protocol.name={protocol}");
        }

        string FingerprintsIn(string folder) => (string)Ask(Path.Combine(workspace.Folder, folder), "SELECT group_concat(fingerprint) FROM runs");
    }

    /// <summary>Each participant gets on_decision, each sender on_timer, and each reception is an on_packet.</summary>
    private static long CallbacksOfProbing(string folder) =>
        (long)Ask(folder, "SELECT (SELECT SUM(participants) FROM rounds) + (SELECT SUM(sent + received) FROM traffic)");

    private static object Ask(string folder, string sql)
    {
        using var results = ResultsReader.Open(folder);
        return results.Database.Scalar(sql)!;
    }

    private static Timed OnOneCore(Workspace workspace, string command) => workspace.Time("taskset", $"-c 0 {command}");

    private static void Print(string what, double python, double csharp, string format) =>
        Console.WriteLine($"| {what} | {python.ToString(format, null)} | {csharp.ToString(format, null)} | {python / csharp:0.00} |");
}

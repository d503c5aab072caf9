using System.Diagnostics;
using WsnActors.Actors;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Benchmarks;

/// <summary>The values of compute.seconds in examples/thesis.toml.</summary>
internal static class ThesisBenchmarks
{
    /// <summary>By this factor the thesis takes a sensor to be slower than a laptop.</summary>
    private const double SlowerOnSensor = 2944.2;

    private const int Instances = 21;
    private const double TrialPrice = 1e-4;

    /// <summary>The thesis's subregions, from 32 to 2, with their mean numbers of sensors; then a crowded one of the two.</summary>
    private static readonly (int Sensors, double Width, double Height)[] Subregions =
        [(5, 6.25, 6.25), (9, 12.5, 6.25), (19, 12.5, 12.5), (38, 25, 12.5), (56, 25, 25), (75, 25, 25), (100, 25, 25)];

    public static async Task DecisionTimes()
    {
        using var workspace = new Workspace();
        var start = Workspace.Median(Enumerable.Range(0, Instances).Select(_ => SecondsOfGlpk(workspace, "--version")));
        Console.WriteLine("| sensors | GLPK, ms | on a sensor, s |\n|---|---|---|");
        foreach (var (sensors, width, height) in Subregions)
        {
            var scenario = Scenario.Core.With("deployment.sensors", sensors).With("field.width", width).With("field.height", height);
            var times = Enumerable.Range(1, Instances).Select(seed => SecondsToSolve(scenario.With("seed", seed), workspace));
            var seconds = Math.Exp(times.Average(Math.Log)) - start;
            Console.WriteLine($"| {sensors} | {1000 * seconds:0.0} | {SlowerOnSensor * seconds:0.0} |");
        }

        await SecondsOfStep(seed: 1);
        var step = Workspace.Median([await SecondsOfStep(seed: 2), await SecondsOfStep(seed: 3), await SecondsOfStep(seed: 4)]);
        Console.WriteLine($"\nA step of cooperative takes {1e9 * step:0.0} ns, or {SlowerOnSensor * step:0.0e0} s on a sensor.");
    }

    private static double SecondsToSolve(Scenario scenario, Workspace workspace)
    {
        var network = NetworkBuilder.Build(scenario, new DeploymentFiles(), undivided: true);
        using (var lp = new StreamWriter(Path.Combine(workspace.Folder, "p.lp")))
        {
            LpFile.Write(new CoverageProgram(scenario, Site.Of(scenario, network.Field.Bounds, network.Positions)), lp);
        }

        return SecondsOfGlpk(workspace, "--lp p.lp");
    }

    private static double SecondsOfGlpk(Workspace workspace, string arguments)
    {
        var clock = Stopwatch.StartNew();
        using var glpsol = Process.Start(new ProcessStartInfo("glpsol", arguments) { WorkingDirectory = workspace.Folder, RedirectStandardOutput = true })!;
        glpsol.StandardOutput.ReadToEnd();
        glpsol.WaitForExit();
        return clock.Elapsed.TotalSeconds;
    }

    private static async Task<double> SecondsOfStep(int seed)
    {
        await using var simulator = new Simulator(threads: 1);
        string[] keys =
        [
            "protocol.name=cooperative", "protocol.adaptive=true", "field.subregions=[4,4]", "round.seconds=3600", $"seed={seed}",
            "energy.initial=[500,700]", "energy.active=35", "energy.threshold=36", $"compute.seconds='{TrialPrice} per step'",
        ];
        var scenario = simulator.Defaults.With(keys.Select(TomlReader.ReadAssignment));
        var work = (await simulator.RunAsync(scenario)).Solver;
        return work.Seconds / (work.ComputeSeconds / TrialPrice);
    }
}

using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Hosting;

internal sealed class SolveCommand : WsnCommand
{
    private readonly ScenarioOptions scenarioOptions;
    private readonly Option<string?> objective;
    private readonly Option<string?> lp;
    private readonly Option<bool> json;

    public SolveCommand()
        : base(
            "solve",
            "Make one decision with the paper's program, taking the whole field as one region.",
            "wsn solve --sensors 75 --set field.width=25",
            "wsn solve --sensors 75 --objective sensors",
            "wsn solve --deployment lab.csv --lp lab.lp && glpsol --lp lab.lp")
    {
        scenarioOptions = new ScenarioOptions(this);
        objective = this.Declare<string?>(
            "--objective", "GOAL", "What to minimise: overcoverage, as the paper's program does, or sensors, the number that are awake.");
        lp = this.Declare<string?>("--lp", "FILE", "Also write the program in CPLEX LP format, as glpsol --lp reads it.");
        json = this.Declare<bool>("--json", null, "Print objective, optimal, active and seconds as one object.");
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var protocols = new ProtocolCatalog([]);
        var scenario = protocols.Narrow(scenarioOptions.Read(parsed, protocols.Defaults));
        if (parsed.GetValue(objective) is { } goal)
        {
            scenario = scenario.With(new Setting(Keys.Objective.Name, goal, objective.Name));
        }

        var files = new DeploymentFiles();
        if (files.SensorsOf(scenario) is > Limits.SensorsInSubregion and var sensors)
        {
            throw new InputException($"wsn solve takes the whole field as one region, and {sensors:N0} sensors are past its limit of {Limits.SensorsInSubregion:N0}. Use wsn run with subregions.");
        }

        var network = NetworkBuilder.Build(scenario, files, undivided: true);
        int[] able = [.. Enumerable.Range(0, network.Count).Where(sensor => network.KnownEnergyOf(sensor) >= scenario.Get(Keys.Threshold))];
        Log.Remarks([.. NetworkRemarks.Of(network.Outline), .. Dilco.SlowDecisions(network.Scenario, able.Length).Select(Remark.Warning)]);
        var site = new Site(network.Field.Bounds, Array.ConvertAll(able, network.DiskOf), able.Length == 0 ? null : network.Targets?.ForSensors)
        {
            EnergiesJ = Array.ConvertAll(able, network.KnownEnergyOf),
        };
        if (parsed.GetValue(lp) is { } path)
        {
            WriteLp(network.Scenario, site, path);
        }

        var clock = Stopwatch.StartNew();
        var progress = new SearchProgress();
        var solving = Task.Run(() => progress.Watch(new CoverageTask(network.Scenario, site) { IsForRun = false }, cancellation), cancellation);
        await ProgressDisplay.ShowAsync(solving, share: null, elapsed => $"deciding for {ProgressDisplay.Duration(elapsed)}: {progress}");
        var decision = await solving;
        var seconds = clock.Elapsed.TotalSeconds;
        string[] active = [.. able.Where((_, place) => decision.IsActive(place)).Select(network.Deployment.IdOf)];
        int[] modes = [.. Enumerable.Range(0, able.Length).Where(decision.IsActive).Select(decision.ModeOf)];
        var listed = network.Scenario.Modes.Count > 1 ? active.Zip(modes, (id, mode) => $"{id}:{mode}") : active;
        var optimal = decision.Proof == Proof.Optimal;
        StandardOutput.Print(parsed.GetValue(json)
            ? JsonSerializer.Serialize(
                new { objective = decision.Objective, optimal, active, seconds, gap = decision.Gap, nodes = decision.Nodes, engine = decision.Method, modes })
            : $"""
            Objective  {Math.Round(decision.Objective, 6)} ({(optimal ? "proven optimal" : $"unproven: solver.max_nodes was reached with a gap of {decision.Gap:0.00%}")})
            Active     {active.Length} of {able.Length}: {Wording.Printable(string.Join(' ', listed))}
            Solver     {decision.Method}, {Wording.Count(decision.Nodes, "node")}, {seconds:0.000} s
            """);
        return ExitCode.Success;
    }

    private static void WriteLp(Scenario scenario, Site site, string path)
    {
        try
        {
            if (File.Exists(path) && File.ReadLines(path).FirstOrDefault() is { } first && !first.StartsWith(LpFile.Heading, StringComparison.Ordinal))
            {
                throw new InputException($"{path} exists and is not an LP file of wsn's. Choose another name for --lp, or remove it.");
            }

            using var file = new StreamWriter(path);
            if (scenario.CountsSensors)
            {
                LpFile.Write(CoverageProgram.WithStatedObjective(scenario, site), file);
            }
            else
            {
                LpFile.Write(new WeightedProgram(scenario, site, scenario.Get(Keys.Objective)), file);
            }
        }
        catch (Exception e) when (e is DirectoryNotFoundException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write {Wording.Quote(path)}: {e.Message} Choose another path for --lp.");
        }
    }
}

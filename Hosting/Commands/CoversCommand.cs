using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Hosting;

internal sealed class CoversCommand : WsnCommand
{
    private const string EveryMethod = "all";
    private const long DefaultEffort = 40_000_000;
    private const int DefaultSlices = 10;

    private readonly ScenarioOptions scenarioOptions;
    private readonly PluginOption plugins;
    private readonly Option<string?> instanceFile;
    private readonly Option<string?> method;
    private readonly Option<string?> share;
    private readonly Option<string?> slices;
    private readonly Option<string?> effort;
    private readonly Option<bool> json;

    public CoversCommand()
        : base(
            "covers",
            "Schedule covers of the targets, or else of the area, in continuous time: exactly, or by a published heuristic.",
            "wsn covers --set targets.count=30",
            "wsn covers --set targets.count=30 --method all",
            "wsn covers --set targets.count=30 --plugin MyScheduler.dll",
            "wsn covers --share 0.95 --effort 5e6",
            "wsn covers --instance sensors.txt --method hef --json")
    {
        scenarioOptions = new ScenarioOptions(this);
        plugins = new PluginOption(this);
        instanceFile = this.Declare<string?>("--instance", "FILE", "In place of a scenario: the number of sensors, that of targets, a line of batteries, and a line of targets for each sensor.");
        method = this.Declare<string?>(
            "--method",
            "NAME",
            $"{string.Join(", ", CoversTask.Methods)}, a plugin's scheduler, or {EveryMethod} for a table of them. By default exact, and the plugins' schedulers.");
        share = this.Declare<string?>("--share", "S", "The share of the targets or the area that a cover needs; by default 1.");
        slices = this.Declare<string?>("--slices", "W", $"CCF, greedy-msc and hef run a cover for at most the mean battery divided by this; by default {DefaultSlices}.");
        effort = this.Declare<string?>("--effort", "STEPS", $"The work that a method may do. A million steps take about a second; by default {DefaultEffort:N0}.");
        json = this.Declare<bool>("--json", null, "Print lifetime, upper_bound, optimal and covers as one object; with exact also prices.");
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var protocols = plugins.Load(parsed);
        var schedulers = SchedulersIn(protocols);
        var names = MethodsNamed(parsed.GetValue(method), schedulers.ConvertAll(scheduler => scheduler.Name));
        var wanted = Number(parsed, share, least: 1e-6, most: 1) ?? 1;
        var slicesInBattery = Number(parsed, slices, least: 1, most: 10_000) ?? DefaultSlices;
        var steps = (long)(Number(parsed, effort, least: 1000, most: 1e15) ?? DefaultEffort);
        var scenario = scenarioOptions.Read(parsed, protocols.Defaults);
        var input = parsed.GetValue(instanceFile) is { } path
            ? CoverInput.OfFile(path, scenario, wanted, schedulers.SelectMany(scheduler => scheduler.Keys).Select(key => key.Name))
            : CoverInput.OfScenario(scenario, wanted);
        var methods = names.ConvertAll(name => schedulers.Find(scheduler => scheduler.Name == name) is { } own
            ? new ScheduledCovers(own, scenario.Knowing(own.Keys), input).Method
            : CoverMethod.Named(name));
        Log.Remarks(input.Remarks);

        var instance = input.Instance;
        var slice = instance.Useful.Select(sensor => instance.Batteries[sensor]).DefaultIfEmpty().Average() / slicesInBattery;
        var outcomes = new List<CoverOutcome>();
        foreach (var each in methods)
        {
            var outcome = await SolveAsync(each, new CoverProblem(instance, slice, new Effort(steps, cancellation), new Draws(scenario.Seed, Purpose.Covers)));
            outcomes.Add(outcome.Refusal is { } refusal && methods.Count == 1 ? throw new InputException($"{each.Name} cannot take this instance. {refusal}") : outcome);
        }

        var summary = new CoversSummary(input, outcomes);
        StandardOutput.Print(parsed.GetValue(json) ? summary.Json() : summary.Text());
        return ExitCode.Success;
    }

    private static List<Scheduler> SchedulersIn(ProtocolCatalog protocols)
    {
        var schedulers = protocols.All.OfType<Scheduler>().ToList();
        var hasPlugin = protocols.All.Any(protocol => !protocol.IsBuiltIn) || protocols.FieldMetrics.Count > 0;
        if (hasPlugin && schedulers.Count == 0)
        {
            throw new InputException(
                "The plugin has no class that derives from Scheduler, and wsn covers can rank only those. "
                + "To set a protocol against the bound, use wsn run or wsn sweep.");
        }

        if (schedulers.Find(own => CoversTask.Methods.Append(EveryMethod).Contains(own.Name, StringComparer.OrdinalIgnoreCase)) is { } taken)
        {
            throw new InputException($"--method {taken.Name} has a meaning already. Give {taken.GetType().Name} another name.");
        }

        return schedulers;
    }

    /// <param name="own">The names of the plugins' schedulers.</param>
    private static List<string> MethodsNamed(string? typed, List<string> own)
    {
        List<string> known = [.. CoversTask.Methods, .. own];
        if (typed is null)
        {
            return [CoverMethod.Exact.Name, .. own];
        }

        var name = typed.ToLowerInvariant();
        if (name == EveryMethod)
        {
            return known;
        }

        if (known.Find(each => each.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return [found];
        }

        var nearest = known.Find(each => each.Contains(name)) ?? Wording.Nearest(name, known);
        throw new InputException($"--method cannot be {Wording.Quote(typed)}. Did you mean {nearest}? Allowed: {string.Join(", ", known)}, {EveryMethod}.");
    }

    private static double? Number(ParseResult parsed, Option<string?> option, double least, double most)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new InputException($"{option.Name} cannot be {Wording.Quote(text)}. Allowed: a number from {least:#,0.######} to {most:#,0.######}.");
    }

    private static async Task<CoverOutcome> SolveAsync(CoverMethod method, CoverProblem problem)
    {
        var clock = Stopwatch.StartNew();
        var solving = Task.Run(() => new SearchProgress().Watch(() => method.Solve(problem)));
        try
        {
            await ProgressDisplay.ShowAsync(solving, share: null, elapsed => $"{method.Name} for {ProgressDisplay.Duration(elapsed)}: {problem.Effort}");
            return new CoverOutcome(method.Name, await solving, clock.Elapsed.TotalSeconds);
        }
        catch (InputException refused)
        {
            return new CoverOutcome(method.Name, new CoverSchedule([]), clock.Elapsed.TotalSeconds) { Refusal = refused.Message };
        }
    }
}

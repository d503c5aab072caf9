using System.Diagnostics;
using System.Globalization;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Hosting;

/// <summary>What wsn covers is asked to do. Each part is as its option was typed, or null for the default.</summary>
internal sealed record CoverRequest(string? Instance, string? Method, string? Share, string? Slices, string? Effort)
{
    public const string EveryMethod = "all";
    public const long DefaultEffort = 40_000_000;
    public const int DefaultSlices = 10;

    public async Task<CoversSummary> SolveAsync(ProtocolCatalog protocols, Scenario scenario, CancellationToken cancellation)
    {
        var schedulers = SchedulersIn(protocols);
        var names = MethodsNamed(Method, schedulers.ConvertAll(scheduler => scheduler.Name));
        var wanted = Number("--share", Share, least: 1e-6, most: 1) ?? 1;
        var slicesInBattery = Number("--slices", Slices, least: 1, most: 10_000) ?? DefaultSlices;
        var steps = (long)(Number("--effort", Effort, least: 1000, most: 1e15) ?? DefaultEffort);
        var input = Instance is { } path
            ? CoverInput.OfFile(path, scenario, wanted, schedulers.SelectMany(scheduler => scheduler.Keys).Select(key => key.Name))
            : CoverInput.OfScenario(scenario, wanted);
        var methods = names.ConvertAll(name => schedulers.Find(scheduler => scheduler.Name == name) is { } own
            ? new ScheduledCovers(own, (input.Network?.Scenario ?? scenario).Knowing(own.Keys), input).Method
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

        return new CoversSummary(input, outcomes);
    }

    private static List<Scheduler> SchedulersIn(ProtocolCatalog protocols)
    {
        var schedulers = protocols.All.OfType<Scheduler>().ToList();
        var hasPlugin = protocols.All.Any(protocol => !protocol.IsBuiltIn) || protocols.FieldMetrics.Count > 0;
        if (hasPlugin && schedulers.Count == 0)
        {
            throw new InputException(
                "The plugin has no scheduler, and wsn covers can rank only those. "
                + "To set a protocol against the bound, use wsn run or wsn sweep.");
        }

        if (schedulers.Find(own => CoversTask.Methods.Append(EveryMethod).Contains(own.Name, StringComparer.OrdinalIgnoreCase)) is { } taken)
        {
            throw new InputException($"--method {taken.Name} has a meaning already. Give {ProtocolCatalog.NameInCode(taken)} another name.");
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

    private static double? Number(string option, string? text, double least, double most)
    {
        if (text is null)
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new InputException($"{option} cannot be {Wording.Quote(text)}. Allowed: a number from {least:#,0.######} to {most:#,0.######}.");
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

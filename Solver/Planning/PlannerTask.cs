using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>What a leader knows of a sensor when it plans, beside its disk.</summary>
/// <param name="OverheadJ">At most this is drawn in a round for packets and deciding, awake or not.</param>
/// <param name="Plan">The turns that it was last given, from this round on.</param>
public readonly record struct PlannedSensor(double EnergyJ, double OverheadJ, ulong Plan)
{
    /// <summary>The same turns with their modes; null where each is in the first.</summary>
    public Rota? PlanWithModes { get; init; }

    internal Rota Rota => PlanWithModes ?? Rota.Of(Plan);
}

/// <summary>Plans the remaining rounds so that the region stays covered to a level for as long as it can. docs/planner.md explains how.</summary>
/// <param name="fallback">The level once the target is out of reach.</param>
/// <param name="effort">Search steps for a new plan.</param>
public sealed class PlannerTask(Scenario scenario, Site site, IReadOnlyList<PlannedSensor> sensors, double target, double fallback, long effort, int round) : ISolverTask
{
    private const int LongestPlan = 64;
    private const int SweepsForOpening = 100;

    /// <summary>Lengthening a plan that still holds, or planning for the fallback, gets the effort divided by this.</summary>
    private const int ShareToExtend = 16;

    /// <summary>Small regions need fewer steps, and a large network has thousands of them.</summary>
    private const int MostStepsPerPair = 150;

    /// <summary>Neighbours' disks overlap a subregion by about this share of it, so a last round this much short may still serve the field.</summary>
    private const double HelpFromNeighbours = 0.03;

    public Decision Solve(CancellationToken cancellation)
    {
        Point[] positions = [.. site.Sensors.Select(sensor => sensor.Centre)];
        var batteries = new TurnBudget(scenario);
        var duty = new Duty(scenario, site.Region);
        var (now, next) = (duty.InRound(round), duty.InRound(round + 1));
        var areas = new[] { now, next }.Distinct().Select(rect => new AreaSample(scenario, site with { Region = rect })).ToArray();
        int[] turns = [.. sensors.Select(sensor => batteries.TurnsOf(sensor.EnergyJ, sensor.OverheadJ, horizon: 1))];
        var nearly = duty.HasNeighbours ? Math.Max(target - HelpFromNeighbours, fallback) : target;
        Rota[] inherited = [.. sensors.Select(sensor => sensor.Rota)];
        var (level, opening) = new[] { target, nearly, fallback }
            .Where(each => areas[0].MostRounds(turns, each) > 0)
            .Select(each => (Level: each, Opening: OpeningRound(areas[0], each, inherited, cancellation)))
            .FirstOrDefault(each => each.Opening is not null);

        // No level is in reach: cover whatever can still be covered, now.
        if (opening is null && !scenario.CountsSensors)
        {
            return new GreedyTask(scenario, site).Solve(cancellation) with { Method = "planner", Objective = 0 };
        }

        if (opening is null)
        {
            var coverers = site.Targets is null ? CoverersOf(areas[0].Disks) : new CoverageProgram(scenario, site).Coverers;
            return new Decision(GreedyCover.OfLastResort(coverers, scenario, site), "planner");
        }

        // Each area has every so-manyth round, and at best all the turns.
        var bound = areas.Select((area, i) => (areas.Length * area.MostRounds(turns, level)) + i).Min();
        var share = Math.Min(1, (double)LongestPlan * areas.Length / bound);
        var planned = inherited.Select(rota => rota.Length).DefaultIfEmpty().Max();
        var good = Search(planned, level, inherited).GoodRounds;
        var needsNewPlan = level == target && (planned == 0 || Search(planned, nearly, inherited).GoodRounds < planned);
        var budget = Math.Min(effort, (long)MostStepsPerPair * sensors.Count * sensors.Count) / (needsNewPlan ? 1 : ShareToExtend);
        var (steps, spent, draws) = (budget, 0L, new Draws(scenario.Seed, Purpose.Planning)[round]);

        var best = good > 0 ? Search(good, level, inherited) : Search(1, level, opening);
        var from = planned > best.Horizon ? inherited : best.Rotas();
        while (best.Horizon < Math.Min(bound, LongestPlan) && Search(best.Horizon + 1, level, from) is var longer && longer.TryToSatisfy(ref steps, draws, cancellation))
        {
            (best, from) = (longer, longer.Rotas());
        }

        var rounds = best.Horizon;
        if (level > nearly && rounds < LongestPlan)
        {
            (spent, steps) = (budget - steps, budget);
            best = Search(rounds + 1, nearly, from) is var stretched && stretched.TryToSatisfy(ref steps, draws, cancellation) ? stretched : best;
        }

        new FirstRound(best, positions, scenario.RadioRange).Polish();
        var nodes = spent + budget - steps;
        return Decision.OfRotas(best.Rotas(), "planner") with { Objective = rounds, Nodes = nodes, Steps = (nodes + sensors.Count) * best.Horizon };

        PlanSearch Search(int horizon, double lastLevel, Rota[] start) => new(
            [.. Enumerable.Range(0, horizon).Select(i => new RoundCover(areas[i % areas.Length], i == horizon - 1 ? lastLevel : level))],
            [.. sensors.Select(sensor => batteries.Allowance(sensor.EnergyJ, sensor.OverheadJ, horizon, share, sensor.Rota))],
            start);
    }

    /// <summary>A round that meets a level which the bound allows. With one mode, waking all does. Otherwise it is null if a short search finds none.</summary>
    private Rota[]? OpeningRound(AreaSample area, double level, Rota[] inherited, CancellationToken cancellation)
    {
        if (scenario.Modes.Count == 1)
        {
            return Array.ConvertAll(inherited, _ => Rota.Of(1UL));
        }

        var batteries = new TurnBudget(scenario);
        var allowances = sensors.Select(sensor => (batteries.SpendableTurns(sensor.EnergyJ, sensor.OverheadJ, horizon: 1), Rounds: 1));
        var search = new PlanSearch([new RoundCover(area, level)], [.. allowances], inherited);
        var steps = SweepsForOpening * search.StepsInSweep;
        return search.TryToSatisfy(ref steps, new Draws(scenario.Seed, Purpose.Planning)[-round], cancellation) ? search.Rotas() : null;
    }

    private static BitMatrix CoverersOf(Disks area)
    {
        var covers = new BitMatrix(area.Sensors, 64 * area.Words);
        for (var sensor = 0; sensor < area.Sensors; sensor++)
        {
            foreach (var (word, bits) in area[sensor])
            {
                covers[sensor][word] = bits;
            }
        }

        return covers.Transposed();
    }
}

using System.Numerics;
using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>What a leader knows of a sensor when it plans, beside its disk.</summary>
/// <param name="OverheadJ">At most this is drawn in a round for packets and deciding, awake or not.</param>
/// <param name="Plan">The turns that it was last given, from this round on.</param>
public readonly record struct PlannedSensor(double EnergyJ, double OverheadJ, ulong Plan);

/// <summary>Plans the remaining rounds so that the region stays covered to a level for as long as it can. docs/planner.md explains how.</summary>
/// <param name="fallback">The level once the target is out of reach.</param>
/// <param name="effort">Search steps for a new plan.</param>
public sealed class PlannerTask(Scenario scenario, Site site, IReadOnlyList<PlannedSensor> sensors, double target, double fallback, long effort, int round) : ISolverTask
{
    private const int LongestPlan = 64;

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
        var level = new[] { target, nearly, fallback }.FirstOrDefault(each => areas[0].MostRounds(turns, each) > 0);
        if (level == 0)
        {
            // No level is in reach: cover whatever can still be covered, now.
            var coverers = site.Targets is null ? CoverersOf(areas[0].Disks) : new CoverageProgram(scenario, site).Coverers;
            return new Decision(GreedyCover.OfLastResort(coverers, scenario, site), "planner");
        }

        // Each area has every so-manyth round, and at best all the turns.
        var bound = areas.Select((area, i) => (areas.Length * area.MostRounds(turns, level)) + i).Min();
        var share = Math.Min(1, (double)LongestPlan * areas.Length / bound);
        ulong[] inherited = [.. sensors.Select(sensor => sensor.Plan)];
        var planned = LongestPlan - BitOperations.LeadingZeroCount(inherited.Aggregate(0UL, (all, plan) => all | plan));
        var good = Search(planned, level, inherited).GoodRounds;
        var needsNewPlan = level == target && (planned == 0 || Search(planned, nearly, inherited).GoodRounds < planned);
        var budget = Math.Min(effort, (long)MostStepsPerPair * sensors.Count * sensors.Count) / (needsNewPlan ? 1 : ShareToExtend);
        var (steps, spent, draws) = (budget, 0L, new Draws(scenario.Seed, Purpose.Planning)[round]);

        var best = good > 0 ? Search(good, level, inherited) : Search(1, level, [.. inherited.Select(_ => 1UL)]);
        var from = planned > best.Horizon ? inherited : WordsOf(best);
        while (best.Horizon < Math.Min(bound, LongestPlan) && Search(best.Horizon + 1, level, from) is var longer && longer.TryToSatisfy(ref steps, draws, cancellation))
        {
            (best, from) = (longer, WordsOf(longer));
        }

        var rounds = best.Horizon;
        if (level > nearly && rounds < LongestPlan)
        {
            (spent, steps) = (budget - steps, budget);
            best = Search(rounds + 1, nearly, from) is var stretched && stretched.TryToSatisfy(ref steps, draws, cancellation) ? stretched : best;
        }

        new FirstRound(best, positions, scenario.RadioRange).Polish();
        return new Decision(WordsOf(best), "planner", Objective: rounds, Nodes: spent + budget - steps);

        PlanSearch Search(int horizon, double lastLevel, ulong[] start) => new(
            [.. Enumerable.Range(0, horizon).Select(i => new RoundCover(areas[i % areas.Length], i == horizon - 1 ? lastLevel : level))],
            [.. sensors.Select(sensor => batteries.Allowance(sensor.EnergyJ, sensor.OverheadJ, horizon, share, BitOperations.PopCount(sensor.Plan)))],
            Array.ConvertAll(start, Rota.Of));
    }

    private static ulong[] WordsOf(PlanSearch search) => Array.ConvertAll(search.Rotas(), rota => rota.FirstWord);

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

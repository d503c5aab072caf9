using System.Numerics;
using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>What a leader knows of a sensor when it plans.</summary>
/// <param name="OverheadJ">At most this is drawn in a round for packets and deciding, awake or not.</param>
/// <param name="Plan">The turns that it was last given, from this round on.</param>
public readonly record struct PlannedSensor(Point Position, double EnergyJ, double OverheadJ, ulong Plan);

/// <summary>Plans the remaining rounds so that the region stays covered to a level for as long as it can. docs/planner.md explains how.</summary>
/// <param name="fallback">The level once the target is out of reach.</param>
/// <param name="effort">Search steps for a new plan.</param>
public sealed class PlannerTask(Scenario scenario, Rect region, IReadOnlyList<PlannedSensor> sensors, double target, double fallback, long effort, int round) : ISolverTask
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
        Point[] positions = [.. sensors.Select(sensor => sensor.Position)];
        var duty = new Duty(scenario, region);
        var (now, next) = (duty.InRound(round), duty.InRound(round + 1));
        var areas = new[] { now, next }.Distinct().Select(rect => new AreaSample(scenario, rect, positions)).ToArray();
        int[] turns = [.. sensors.Select(sensor => TurnsOf(sensor, horizon: 1))];
        var nearly = duty.HasNeighbours ? Math.Max(target - HelpFromNeighbours, fallback) : target;
        var level = new[] { target, nearly, fallback }.FirstOrDefault(each => areas[0].MostRounds(turns, each) > 0);
        if (level == 0)
        {
            // No level is in reach: cover whatever can still be covered, now.
            return new Decision(GreedyCover.Of(CoverersOf(areas[0])), "planner");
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
        var from = planned > best.Horizon ? inherited : best.Plan;
        while (best.Horizon < Math.Min(bound, LongestPlan) && Search(best.Horizon + 1, level, from) is var longer && longer.TryToSatisfy(ref steps, draws, cancellation))
        {
            (best, from) = (longer, longer.Plan);
        }

        var rounds = best.Horizon;
        if (level > nearly && rounds < LongestPlan)
        {
            (spent, steps) = (budget - steps, budget);
            best = Search(rounds + 1, nearly, from) is var stretched && stretched.TryToSatisfy(ref steps, draws, cancellation) ? stretched : best;
        }

        new FirstRound(best, positions, scenario.RadioRange).Polish();
        return new Decision(best.Plan, "planner", Objective: rounds, Nodes: spent + budget - steps);

        PlanSearch Search(int horizon, double lastLevel, ulong[] start) => new(
            [.. Enumerable.Range(0, horizon).Select(i => (areas[i % areas.Length], i == horizon - 1 ? lastLevel : level))],
            [.. sensors.Select(sensor => Allowance(sensor, horizon, share))],
            start);
    }

    private static BitMatrix CoverersOf(AreaSample area)
    {
        var covers = new BitMatrix(area.Disks.Length, 64 * area.Words);
        foreach (var (sensor, disk) in area.Disks.Index())
        {
            Array.ForEach(disk, part => covers[sensor][part.Word] = part.Bits);
        }

        return covers.Transposed();
    }

    /// <summary>A sensor that idling alone would drain before the horizon still has one turn, while it lasts.</summary>
    /// <param name="share">When the network outlasts the longest plan, a plan may spend only this share of each battery.</param>
    private (int Turns, int Rounds) Allowance(PlannedSensor sensor, int horizon, double share)
    {
        var turns = TurnsOf(sensor, horizon);
        return turns > 0
            ? (Math.Min(turns, Math.Max((int)Math.Ceiling(turns * share), BitOperations.PopCount(sensor.Plan))), horizon)
            : (1, Enumerable.Range(1, horizon).Count(rounds => TurnsOf(sensor, rounds) > 0));
    }

    // Every round before the last costs sleep and overhead, and a turn costs the difference to sleeping on top.
    private int TurnsOf(PlannedSensor sensor, int horizon)
    {
        var sleepJ = scenario.Get(Keys.SleepEnergy);
        return LifetimeBound.TurnsOf(sensor.EnergyJ - ((horizon - 1) * (sleepJ + sensor.OverheadJ)), scenario.Get(Keys.Threshold), scenario.Get(Keys.ActiveEnergy) - sleepJ);
    }
}

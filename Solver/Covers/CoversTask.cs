using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Has a cover-set method schedule a site's coming rounds, unless the plan that the sensors carry still covers this one.</summary>
/// <param name="method">One of <see cref="Methods"/>.</param>
/// <param name="shares">Of the targets or the area: the first that can still be covered is.</param>
/// <param name="effort">Steps for a new schedule.</param>
public sealed class CoversTask(Scenario scenario, Site site, IReadOnlyList<PlannedSensor> sensors, string method, IReadOnlyList<double> shares, long effort, int round) : ISolverTask
{
    private const int LongestPlan = 64;

    /// <summary>A time this close below a whole number of rounds counts as that.</summary>
    private const double Rounding = 1e-6;

    /// <summary>The names of the methods. docs/covers.md gives each rule.</summary>
    public static IReadOnlyList<string> Methods { get; } = [.. CoverMethod.All.Select(each => each.Name)];

    public Decision Solve(CancellationToken cancellation)
    {
        var grid = new AreaGrid(site.Region, scenario.GridStep);
        var targets = site.Targets?.Of(site.Region);
        FieldInstances.CheckSize(sensors.Count, targets?.Length ?? grid.Count);
        var points = targets ?? [.. scenario.OnOpenGround(grid.Points())];
        Rota[] held = [.. sensors.Select(sensor => sensor.Rota)];
        foreach (var share in shares)
        {
            var now = InstanceFor(points, share, horizon: 1);
            if (!now.HasCover)
            {
                continue;
            }

            if (now.IsCover(TimedCover.Of(Array.ConvertAll(held, rota => rota.ModeIn(0)), scenario.Modes)))
            {
                return Decision.OfRotas(held, method) with { Objective = held.Max(rota => rota.Length) };
            }

            // Sleep and packets are set aside for as long as the schedule could last.
            var horizon = (int)Math.Min(Limits.Rounds, CountingPrices.For(now, now.Batteries).Bound + 1);
            var work = new Effort(effort, cancellation);
            var instance = InstanceFor(points, share, horizon) is { HasCover: true } careful ? careful : now;
            var schedule = CoverMethod.Named(method).Solve(new CoverProblem(instance, Slice: 1, work, new Draws(scenario.Seed, Purpose.Covers)[round]));
            if (schedule.Covers.Count > 0)
            {
                return Decision.OfRotas(InRounds(schedule), method) with { Objective = schedule.Lifetime, Nodes = (long)work.Spent };
            }
        }

        // No share is in reach: cover whatever can still be covered, now.
        if (!scenario.CountsSensors)
        {
            return new GreedyTask(scenario, site).Solve(cancellation);
        }

        var coverers = Incidence.Of(site.Targets?.SeenBy(site.Sensors, scenario) ?? points, site.Sensors, scenario);
        return new Decision(GreedyCover.OfLastResort(coverers, scenario, site), "greedy");
    }

    private CoverInstance InstanceFor(Point[] points, double share, int horizon)
    {
        var budget = new TurnBudget(scenario);
        double[] turns = [.. sensors.Select(sensor => budget.SpendableTurns(sensor.EnergyJ, sensor.OverheadJ, horizon))];
        return FieldInstances.Of(points, site, turns, scenario, share);
    }

    /// <summary>Each cover runs for its whole rounds, or else the longest for one. What that leaves is scheduled anew afterwards.</summary>
    private Rota[] InRounds(CoverSchedule schedule)
    {
        var rounds = schedule.Covers
            .SelectMany(cover => Enumerable.Repeat(cover, (int)Math.Min(LongestPlan, cover.Time + Rounding)))
            .DefaultIfEmpty(schedule.Covers.MaxBy(cover => cover.Time)!)
            .Take(LongestPlan)
            .Select(cover => cover.Choice(sensors.Count))
            .ToList();
        return Arrays.Of(sensors.Count, sensor => Rota.OfModes(rounds.Select(choice => choice[sensor])));
    }
}

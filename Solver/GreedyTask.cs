using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Covers the same points as <see cref="CoverageTask"/>, greedily.</summary>
public sealed class GreedyTask(Scenario scenario, Site site) : ISolverTask
{
    public Decision Solve(CancellationToken cancellation)
    {
        if (!scenario.CountsSensors)
        {
            var weighted = new WeightedProgram(scenario, site, Objective.Overcoverage);
            var modes = GreedyModes.MostGainFirst(weighted.Sights);
            return GreedyModes.WithSteps(Decision.OfModes(modes, "greedy") with { Objective = weighted.Objective(modes) }, scenario);
        }

        var program = new CoverageProgram(scenario, site);
        var turns = GreedyCover.Of(program.Coverers, program.K);
        return GreedyModes.WithSteps(new Decision(turns, "greedy", program.Objective(turns)), scenario);
    }
}

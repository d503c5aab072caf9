using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Covers the same points as <see cref="CoverageTask"/>, greedily.</summary>
public sealed class GreedyTask(Scenario scenario, Rect region, IReadOnlyList<Point> sensors) : ISolverTask
{
    public Decision Solve(CancellationToken cancellation)
    {
        var program = new CoverageProgram(scenario, region, sensors);
        var turns = GreedyCover.Of(program.Coverers);
        return new Decision(turns, "greedy", program.Objective(turns));
    }
}

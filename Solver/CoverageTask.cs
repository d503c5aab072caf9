using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>The paper's coverage program for these sensors and this region, solved exactly with the scenario's solver keys.</summary>
public sealed class CoverageTask(Scenario scenario, Rect region, IReadOnlyList<Point> sensors) : ISolverTask
{
    public Decision Solve(CancellationToken cancellation)
    {
        var program = new CoverageProgram(scenario, region, sensors);
        return scenario.Get(Keys.Engine) == "auto" && program.IsSetCover
            ? SetCoverSolver.Solve(program, scenario.Get(Keys.MaxNodes), cancellation)
            : PaperProgram.Solve(program, scenario, cancellation);
    }
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>The paper's coverage program for a site, solved exactly with the scenario's solver keys.</summary>
public sealed class CoverageTask(Scenario scenario, Site site) : ISolverTask
{
    /// <summary>For the primary points of sensors that all have the scenario's range.</summary>
    public CoverageTask(Scenario scenario, Rect region, IReadOnlyList<Point> sensors)
        : this(scenario, Site.Of(scenario, region, sensors))
    {
    }

    /// <summary>False for the bare optimum, even where that wakes nobody.</summary>
    internal bool IsForRun { get; init; } = true;

    internal Rect Region => site.Region;

    private Scenario Scenario => scenario;

    private Site Site => site;

    public Decision Solve(CancellationToken cancellation) => scenario.CountsSensors
        ? Solve(CoverageProgram.WithStatedObjective(scenario, site), scenario, cancellation)
        : SolveWithWeights(cancellation);

    internal static Decision Solve(CoverageProgram program, Scenario scenario, CancellationToken cancellation)
    {
        var isAuto = scenario.Get(Keys.Engine) == "auto";
        if (isAuto && program.CoversAll && program.K == 1)
        {
            return SetCoverSolver.Solve(program, scenario.Get(Keys.MaxNodes), cancellation);
        }

        return program.CountsSensors || (isAuto && program.CoversAll)
            ? MultiCover.Solve(program, scenario, cancellation)
            : PaperProgram.Solve(program, scenario, isCompact: false, cancellation);
    }

    /// <summary>Then both have the same decision.</summary>
    internal bool IsSameAs(CoverageTask other) => ReferenceEquals(scenario, other.Scenario)
        && IsForRun == other.IsForRun
        && site.Region == other.Region
        && ReferenceEquals(site.Targets, other.Site.Targets)
        && site.Sensors.SequenceEqual(other.Site.Sensors)
        && (site.EnergiesJ ?? []).SequenceEqual(other.Site.EnergiesJ ?? []);

    private Decision SolveWithWeights(CancellationToken cancellation)
    {
        var program = new WeightedProgram(scenario, site, scenario.Get(Keys.Objective));
        var optimum = program.Solve(rounds: 1, turns: null, cancellation);
        return IsForRun ? program.OrGreedy(optimum) : optimum;
    }
}

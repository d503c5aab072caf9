using Google.OrTools.LinearSolver;
using WsnActors.Model;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace WsnActors.Solver;

/// <summary>The end of an OR-Tools search.</summary>
/// <param name="Chosen">The values of the variables asked for; null when the budget ran out before any solution.</param>
internal sealed record MipOutcome(string Engine, bool[]? Chosen, bool Proven, double LowerBound, long Nodes);

/// <summary>Runs an OR-Tools engine on one thread, silently, to a gap of zero or a node limit.</summary>
internal static class MipSolver
{
    private const int MillisecondsBetweenInterrupts = 50;

    // CBC keeps state in globals, so two searches at once corrupt each other.
    private static readonly Lock CbcTurn = new();

    /// <summary>With the scenario's engine and budget; SCIP stands for auto.</summary>
    public static MipOutcome Minimize(Scenario scenario, Func<OrSolver, Variable[]> build, CancellationToken cancellation)
    {
        var engine = scenario.Get(Keys.Engine) == "auto" ? "scip" : scenario.Get(Keys.Engine);
        var maxNodes = scenario.Get(Keys.MaxNodes);
        SearchProgress.Current?.StartWhole();
        var outcome = Minimize(engine, maxNodes, build, cancellation);

        // Through OR-Tools, HiGHS at its node limit tells neither its cover nor its bound. SCIP does, for the same budget.
        return outcome is { Engine: "highs", Chosen: null } && !scenario.IsAsFirstRelease ? Minimize("scip", maxNodes, build, cancellation) : outcome;
    }

    /// <param name="build">Adds the model, and returns the binary variables whose values are wanted.</param>
    public static MipOutcome Minimize(string engine, int maxNodes, Func<OrSolver, Variable[]> build, CancellationToken cancellation)
    {
        if (engine != "cbc")
        {
            return Search(engine, maxNodes, build, cancellation);
        }

        lock (CbcTurn)
        {
            return Search(engine, maxNodes, build, cancellation);
        }
    }

    private static string ScipSettings(int maxNodes, EngineLog? log) =>
        $"limits/totalnodes = {maxNodes}\nmisc/catchctrlc = FALSE" + (log is null ? "" : $"\nvisual/vbcfilename = \"{log.Path}\"\nvisual/displb = TRUE");

    private static string HighsSettings(int maxNodes, EngineLog? log) =>
        $"threads=1\nmip_rel_gap=0\nmip_max_nodes={maxNodes}\n"
        + (log is null ? "output_flag=false" : $"mip_min_logging_interval=1\nlog_file={log.Path}");

    // SCIP forgets an interrupt that comes while it is still taking in the model, so the interrupt is repeated.
    private static OrSolver.ResultStatus SolveUntilCancelled(OrSolver solver, MPSolverParameters parameters, CancellationToken cancellation)
    {
        using var ended = new ManualResetEventSlim();
        var interrupter = new Thread(() =>
        {
            while (!ended.Wait(MillisecondsBetweenInterrupts, CancellationToken.None))
            {
                solver.InterruptSolve();
            }
        })
        { IsBackground = true };
        try
        {
            using (cancellation.Register(interrupter.Start))
            {
                return solver.Solve(parameters);
            }
        }
        finally
        {
            ended.Set();
            if (interrupter.IsAlive)
            {
                interrupter.Join();
            }
        }
    }

    private static MipOutcome Search(string engine, int maxNodes, Func<OrSolver, Variable[]> build, CancellationToken cancellation)
    {
        using var log = EngineLog.Open(engine);
        using var solver = OrSolver.CreateSolver(engine.ToUpperInvariant())
            ?? throw new SimulationException($"OR-Tools has no {engine} on this platform. Choose another solver.engine.");
        var wanted = build(solver);
        solver.Objective().SetMinimization();
        if (engine != "cbc")
        {
            solver.SetSolverSpecificParametersAsString(engine == "scip" ? ScipSettings(maxNodes, log) : HighsSettings(maxNodes, log));
        }

        if (log is { NeedsOutput: true })
        {
            solver.EnableOutput();
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        var status = SolveUntilCancelled(solver, parameters, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return status switch
        {
            OrSolver.ResultStatus.OPTIMAL or OrSolver.ResultStatus.FEASIBLE => new MipOutcome(
                engine, [.. wanted.Select(variable => variable.SolutionValue() > 0.5)], status == OrSolver.ResultStatus.OPTIMAL, solver.Objective().BestBound(), solver.Nodes()),
            OrSolver.ResultStatus.INFEASIBLE or OrSolver.ResultStatus.UNBOUNDED or OrSolver.ResultStatus.MODEL_INVALID =>
                throw new SimulationException($"{engine} ended with status {status}. Try smaller solver weights, or another solver.engine."),
            _ => new MipOutcome(engine, null, false, 0, maxNodes),
        };
    }
}

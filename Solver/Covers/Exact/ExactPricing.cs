using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace WsnActors.Solver;

/// <summary>The end of an exact search for the cheapest cover.</summary>
/// <param name="Cover">The cheapest that it has found; null if its budget ended before any.</param>
/// <param name="LowerBound">No cover costs less.</param>
internal sealed record Priced(int[]? Cover, double LowerBound);

/// <summary>Finds the cheapest cover at some prices: in the kernel where that is a set cover, and else in SCIP.</summary>
internal static class ExactPricing
{
    /// <summary>A cover that matters costs about 1, and the kernel's tolerances suit covers that cost about this.</summary>
    private const double Scale = 1000;

    /// <summary>Of a cover's cost, the least saving that is looked for.</summary>
    private const double Resolution = 2e-7;

    // Measured costs of a node, for the kernel's cells to the power 1.5, and for each coefficient of SCIP's program.
    private const double KernelStepsForCells = 6e-6;
    private const double ScipStepsForCoefficient = 1;

    /// <summary>SCIP's presolve, cuts and heuristics at the root cost as much as this many nodes.</summary>
    public const int NodesInScipRoot = 200;

    /// <param name="steps">About the most that it may spend.</param>
    public static Priced Solve(CoverInstance instance, double[] prices, Effort effort, double steps) =>
        (instance is { K: 1, NeedsAll: true } ? InKernel(instance, prices, effort, steps) : null) ?? InScip(instance, prices, effort, steps);

    /// <returns>Null where the kernel cannot serve.</returns>
    public static Priced? InKernel(CoverInstance instance, double[] prices, Effort effort, double steps)
    {
        var chosen = Bits.Of(instance.Useful.Where(sensor => prices[sensor] == 0), instance.Sensors);
        var open = instance.SensorsOfTarget.Where(target => Bits.CountBoth(instance.SensorsOfTarget[target], chosen) == 0);
        var reduction = new Reduction(open, Array.ConvertAll(prices, price => Scale * price), Scale * Resolution);
        effort.SpendWords((long)(instance.Targets + instance.Sensors) * instance.Targets);
        if (reduction.Parts.Exists(part => part.Columns > SetCoverSolver.MostColumnsForKernel))
        {
            return null;
        }

        List<int> cover = [.. Bits.In(chosen).ToArray(), .. Bits.In(reduction.Forced).ToArray()];
        var lowerBound = cover.Sum(sensor => prices[sensor]);
        foreach (var part in reduction.Parts)
        {
            double cells = (long)part.Rows * part.Columns;
            var stepsForNode = 1 + (KernelStepsForCells * cells * Math.Sqrt(cells));
            var mostNodes = (long)Math.Max(1, steps / reduction.Parts.Count / stepsForNode);
            effort.StartExactSearch(mostNodes);
            if (BranchAndBound.Solve(part, mostNodes, effort.Cancellation) is not { } found)
            {
                return null;
            }

            effort.Spend(found.Nodes * stepsForNode);
            cover.AddRange(Bits.In(found.Columns).ToArray().Select(column => part.Sensors[column]));
            lowerBound += found.LowerBound / Scale;
        }

        return new Priced([.. cover], lowerBound);
    }

    public static Priced InScip(CoverInstance instance, double[] prices, Effort effort, double steps)
    {
        var stepsForNode = ScipStepsForCoefficient * instance.Groups.Sum(group => group.Sensors.Length);
        var nodes = (steps / stepsForNode) - NodesInScipRoot;
        if (nodes < 1)
        {
            return new Priced(null, 0);
        }

        effort.StartExactSearch(nodes);
        var outcome = MipSolver.Minimize("scip", (int)Math.Min(nodes, int.MaxValue), solver => Build(solver, instance, prices), effort.Cancellation);
        effort.Spend((outcome.Nodes + NodesInScipRoot) * stepsForNode);
        int[]? cover = outcome.Chosen is { } chosen ? [.. instance.Useful.Where((_, place) => chosen[place])] : null;
        return new Priced(cover, Math.Max(0, outcome.LowerBound / Scale));
    }

    private static Variable[] Build(OrSolver solver, CoverInstance instance, double[] prices)
    {
        var members = instance.Useful.ToDictionary(sensor => sensor, sensor => solver.MakeIntVar(prices[sensor] == 0 ? 1 : 0, 1, ""));
        foreach (var sensor in instance.Useful)
        {
            solver.Objective().SetCoefficient(members[sensor], Scale * prices[sensor]);
        }

        var enough = instance.NeedsAll ? null : solver.MakeConstraint(instance.Needed, double.PositiveInfinity);
        foreach (var group in instance.Groups)
        {
            var seen = solver.MakeConstraint(enough is null ? instance.K : 0, double.PositiveInfinity);
            Array.ForEach(group.Sensors, sensor => seen.SetCoefficient(members[sensor], 1));
            if (enough is not null)
            {
                var isCovered = solver.MakeBoolVar("");
                seen.SetCoefficient(isCovered, -instance.K);
                enough.SetCoefficient(isCovered, group.Targets);
            }
        }

        return Array.ConvertAll(instance.Useful, sensor => members[sensor]);
    }
}

using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace WsnActors.Solver;

/// <summary>Finds cheap covers where sensors have weights or modes. A sensor costs its price times the drain of its mode.</summary>
internal sealed class ModePricing(CoverProblem problem)
{
    /// <summary>The program may choose no cover at this cost, so that it is never infeasible. A cover that matters costs less than 1.</summary>
    private const double CostOfNoCover = 2;

    private const double Scale = 1000;

    /// <summary>SCIP works hard on rows of weights, however few they are.</summary>
    private const double StepsForSmallestNode = 1500;

    /// <summary>Looking at a weight costs about as much as this many words.</summary>
    private const int WordsForWeight = 2;

    private readonly CoverInstance instance = problem.Instance;
    private readonly WeightedSights sights = problem.Instance.Weighted!;

    /// <param name="prices">All above 0.</param>
    /// <returns>Null if the greedy rule ends short of a cover.</returns>
    public TimedCover? Greedily(double[] prices)
    {
        var greedy = new GreedyModes(sights, (sensor, mode) => prices[sensor] * mode.Turns);
        var choice = greedy.Cover(instance.Needed);
        problem.Effort.SpendWords(WordsForWeight * greedy.Work);
        return Pruned(choice, prices);
    }

    /// <returns>The cheapest cover that it has found, and what any costs at least.</returns>
    public (TimedCover? Cover, double LowerBound) Exactly(double[] prices, double steps)
    {
        var stepsForNode = StepsForSmallestNode + sights.ByPoint.Sum(seers => (long)seers.Count);
        var nodes = (steps / stepsForNode) - ExactPricing.NodesInScipRoot;
        if (nodes < 1)
        {
            return (null, 0);
        }

        problem.Effort.StartExactSearch(nodes);
        var outcome = MipSolver.Minimize("scip", (int)Math.Min(nodes, int.MaxValue), solver => Build(solver, prices), problem.Effort.Cancellation);
        problem.Effort.Spend((outcome.Nodes + ExactPricing.NodesInScipRoot) * stepsForNode);
        var choice = ModeChoice.Of(sights, outcome.Chosen is { } chosen ? ModeVariables.ChoiceOf(chosen, sights) : []);
        return (Pruned(choice, prices), Math.Max(0, outcome.LowerBound / Scale));
    }

    /// <summary>Lets each member sleep, or else take its cheapest mode that keeps the cover, the dearest member first.</summary>
    private TimedCover? Pruned(ModeChoice choice, double[] prices)
    {
        if (choice.CoveredPoints < instance.Needed)
        {
            return null;
        }

        var members = TimedCover.Of(choice.Modes, sights.Modes);
        foreach (var (sensor, held) in members.Sensors.Zip(members.Modes!).OrderByDescending(member => prices[member.First] * member.Second.Turns))
        {
            var cheaper = Enumerable.Reverse(sights.Modes).TakeWhile(mode => mode.Turns < held.Turns).Select(mode => mode.Number);
            foreach (var mode in cheaper.Prepend(0).Append(held.Number))
            {
                choice.Set(sensor, mode);
                if (choice.CoveredPoints >= instance.Needed)
                {
                    break;
                }
            }
        }

        return TimedCover.Of(choice.Modes, sights.Modes);
    }

    private Variable[] Build(OrSolver solver, double[] prices)
    {
        var variables = new ModeVariables(solver, sights, (sensor, mode) => Scale * prices[sensor] * mode.Turns);
        var givesUp = solver.MakeBoolVar("");
        solver.Objective().SetCoefficient(givesUp, Scale * CostOfNoCover);
        var enough = solver.MakeConstraint(instance.Needed, double.PositiveInfinity);
        enough.SetCoefficient(givesUp, instance.Needed);
        foreach (var point in Bits.In(instance.InReach))
        {
            var isCovered = solver.MakeBoolVar("");
            enough.SetCoefficient(isCovered, 1);
            var seen = solver.MakeConstraint(0, double.PositiveInfinity);
            seen.SetCoefficient(isCovered, -sights.Needs[point] / WeightedSights.Whole);
            variables.AddWeights(seen, point);
        }

        return variables.All;
    }
}

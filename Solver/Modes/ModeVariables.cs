using Google.OrTools.LinearSolver;
using WsnActors.Model;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace WsnActors.Solver;

/// <summary>One round's binary variables in a program: one for each sensor and mode, of which a sensor takes at most one.</summary>
internal sealed class ModeVariables
{
    private readonly WeightedSights sights;

    public ModeVariables(OrSolver solver, WeightedSights sights, Func<int, SensingMode, double> costOf)
    {
        this.sights = sights;
        All = Arrays.Of(sights.Sensors * sights.Modes.Length, _ => solver.MakeBoolVar(""));
        for (var sensor = 0; sensor < sights.Sensors; sensor++)
        {
            var atMostOne = solver.MakeConstraint(0, 1);
            foreach (var mode in sights.Modes)
            {
                atMostOne.SetCoefficient(this[sensor, mode], 1);
                solver.Objective().SetCoefficient(this[sensor, mode], costOf(sensor, mode));
                this[sensor, mode].SetUb(sights[sensor, mode.Number].Length > 0 ? 1 : 0);
            }
        }
    }

    public Variable[] All { get; }

    public Variable this[int sensor, SensingMode mode] => All[(sensor * sights.Modes.Length) + mode.Number - 1];

    /// <summary>By sensor, the number of its mode, from the values of <see cref="All"/>.</summary>
    public static int[] ChoiceOf(IEnumerable<bool> values, WeightedSights sights) =>
        [.. values.Chunk(sights.Modes.Length).Select(modes => Array.IndexOf(modes, true) + 1)];

    /// <summary>Adds the weights of those that see a point to a row.</summary>
    public void AddWeights(Constraint row, int point)
    {
        foreach (var (sensor, mode, weight) in sights.ByPoint[point])
        {
            row.SetCoefficient(this[sensor, mode], (double)weight / WeightedSights.Whole);
        }
    }
}

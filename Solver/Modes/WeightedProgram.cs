using WsnActors.Model;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace WsnActors.Solver;

/// <summary>
/// The paper's program with weights and modes: for each point, Σ w·X − Θ + U = k, where U is a whole number.
/// Θ is put into the objective. For the fewest sensors, one U costs more than all sensors together.
/// </summary>
internal sealed class WeightedProgram
{
    private readonly Scenario scenario;
    private readonly Site site;
    private readonly bool countsSensors;
    private readonly double overWeight;
    private readonly double underWeight;

    public WeightedProgram(Scenario scenario, Site site, Objective objective)
    {
        this.scenario = scenario;
        this.site = site;
        Sights = WeightedSights.Of(CoverageProgram.PointsOf(scenario, site), site, scenario);
        countsSensors = objective == Model.Objective.Sensors;
        overWeight = countsSensors ? 0 : scenario.Get(Keys.OverWeight);
        underWeight = countsSensors ? Sights.Sensors + 1 : scenario.Get(Keys.UnderWeight).For(Sights.Points);
    }

    public WeightedSights Sights { get; }

    public double CostOfShortfall => overWeight + underWeight;

    /// <summary>The objective's constant.</summary>
    public double Offset => -overWeight * Enumerable.Range(0, Sights.Points).Sum(KOf);

    public int KOf(int point) => Sights.Needs[point] / WeightedSights.Whole;

    public double CostOf(int sensor, SensingMode mode) =>
        countsSensors ? 1 : overWeight * Sights[sensor, mode.Number].Sum(seen => (double)seen.Weight) / WeightedSights.Whole;

    /// <summary>Counted from the definition rather than taken from an engine.</summary>
    public double Objective(int[] modes)
    {
        var lacking = ModeChoice.Of(Sights, modes).Lacking.Select(steps => (double)steps / WeightedSights.Whole).ToList();
        var shortfall = lacking.Sum(part => Math.Max(0, Math.Ceiling(part)));
        var sensors = countsSensors ? modes.Count(mode => mode > 0) : 0;
        return sensors + (overWeight * (shortfall - lacking.Sum())) + (underWeight * shortfall);
    }

    /// <param name="turns">By sensor, in how many of the rounds it can be active; null for all.</param>
    public Decision Solve(int rounds, IReadOnlyList<int>? turns, CancellationToken cancellation)
    {
        var outcome = MipSolver.Minimize(scenario, solver => [.. Build(solver, rounds, turns).SelectMany(round => round.All)], cancellation);
        var greedy = GreedyModes.MostGainFirst(Sights);
        var found = outcome.Chosen?.Chunk(Math.Max(1, Sights.Sensors * Sights.Modes.Length)).Select(round => ModeVariables.ChoiceOf(round, Sights));

        // The rounds are interchangeable, so the best go first.
        List<int[]> choices = [.. (found ?? Enumerable.Repeat(greedy, rounds)).OrderBy(Objective)];
        if (rounds == 1 && (choices.Count == 0 || Objective(greedy) < Objective(choices[0])))
        {
            choices = [greedy];
        }

        var objective = choices.Sum(Objective);

        // For the fewest sensors, the objective that is told leaves out the points that stay short.
        var untold = countsSensors ? objective - choices.Sum(modes => modes.Count(mode => mode > 0)) : 0;
        var rotas = Arrays.Of(Sights.Sensors, sensor => Rota.OfModes(choices.Select(modes => modes[sensor])));
        var words = Array.ConvertAll(rotas, rota => rota.FirstWord);
        var decision = Decision.OfSearch(words, outcome.Engine, objective - untold, outcome.LowerBound - untold, outcome.Proven, outcome.Nodes);
        return decision with { Rotas = rotas };
    }

    /// <summary>
    /// For a run. Where no point can be covered any more, the optimum wakes nobody, and sleepers would keep the run going for thousands
    /// of rounds. They then add what they can, as they do for a k that is out of reach.
    /// </summary>
    public Decision OrGreedy(Decision optimum)
    {
        if (optimum.Turns.Any(turns => turns != 0))
        {
            return optimum;
        }

        var modes = GreedyModes.MostGainFirst(Sights);
        return modes.All(mode => mode == 0) ? optimum : Decision.OfModes(modes, "greedy") with { Objective = Objective(modes) };
    }

    private ModeVariables[] Build(OrSolver solver, int rounds, IReadOnlyList<int>? turns)
    {
        var variables = Arrays.Of(rounds, _ => AddRound(solver));
        solver.Objective().SetOffset(rounds * Offset);
        for (var sensor = 0; turns is not null && sensor < Sights.Sensors; sensor++)
        {
            var taken = solver.MakeConstraint(0, turns[sensor]);
            var spent = solver.MakeConstraint(0, site.EnergiesJ is { } energiesJ ? scenario.Sensing.BudgetJ(energiesJ[sensor]) : double.PositiveInfinity);
            foreach (var round in variables)
            {
                foreach (var mode in Sights.Modes)
                {
                    taken.SetCoefficient(round[sensor, mode], 1);
                    spent.SetCoefficient(round[sensor, mode], mode.EnergyJ);
                }
            }
        }

        return variables;
    }

    private ModeVariables AddRound(OrSolver solver)
    {
        var variables = new ModeVariables(solver, Sights, CostOf);
        for (var point = 0; point < Sights.Points; point++)
        {
            var shortfall = solver.MakeIntVar(0, KOf(point), "");
            solver.Objective().SetCoefficient(shortfall, CostOfShortfall);
            var enough = solver.MakeConstraint(KOf(point), double.PositiveInfinity);
            enough.SetCoefficient(shortfall, 1);
            variables.AddWeights(enough, point);
        }

        return variables;
    }
}

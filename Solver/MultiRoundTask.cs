using Google.OrTools.LinearSolver;
using WsnActors.Model;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace WsnActors.Solver;

/// <summary>MuDiLCO's program: the paper's for each of some rounds, with no sensor active in more of them than it has turns.</summary>
public sealed class MultiRoundTask(Scenario scenario, Rect region, IReadOnlyList<Point> sensors, IReadOnlyList<int> turns, int rounds) : ISolverTask
{
    public Decision Solve(CancellationToken cancellation)
    {
        var (program, engine) = (new CoverageProgram(scenario, region, sensors), scenario.Get(Keys.Engine));
        if (engine == "auto" && new CoverageTask(scenario, region, sensors).Solve(cancellation) is var once
            && Enumerable.Range(0, sensors.Count).All(sensor => !once.IsActive(sensor) || turns[sensor] >= rounds))
        {
            // The best single round can be repeated, and nothing beats that.
            return once with { Turns = [.. once.Turns.Select(turn => turn * ((1UL << rounds) - 1))], Objective = rounds * once.Objective };
        }

        var outcome = MipSolver.Minimize(scenario, solver =>
        {
            var active = Enumerable.Range(0, rounds).SelectMany(_ => engine == "auto" ? AddCompactRound(solver, program) : PaperProgram.AddRound(solver, program)).ToArray();
            for (var sensor = 0; sensor < sensors.Count; sensor++)
            {
                var battery = solver.MakeConstraint(0, turns[sensor]);
                for (var round = 0; round < rounds; round++)
                {
                    battery.SetCoefficient(active[(round * sensors.Count) + sensor], 1);
                }
            }

            return active;
        }, cancellation);

        // The rounds are interchangeable, so the best go first. With no solution at all, each sensor takes the earliest rounds.
        var schedule = Enumerable.Range(0, rounds)
            .Select(round => turns.Select((own, sensor) => outcome.Chosen?[(round * sensors.Count) + sensor] ?? round < own ? 1UL : 0).ToArray())
            .OrderBy(cover => program.Objective(cover))
            .Index().Aggregate(new ulong[sensors.Count], (plan, round) => [.. plan.Zip(round.Item, (earlier, turn) => earlier | (turn << round.Index))]);
        return Decision.OfSearch(schedule, outcome.Engine, program.Objective(schedule, rounds), outcome.LowerBound, outcome.Proven, outcome.Nodes);
    }

    /// <summary>The same round with Θp = Σ αX + Up − 1 put into the objective, and points that have the same coverers merged.</summary>
    private static Variable[] AddCompactRound(OrSolver solver, CoverageProgram program)
    {
        var objective = solver.Objective();
        var covers = program.Coverers.Transposed();
        Variable[] active = [.. Enumerable.Range(0, program.Sensors).Select(_ => solver.MakeBoolVar(""))];
        for (var sensor = 0; sensor < active.Length; sensor++)
        {
            objective.SetCoefficient(active[sensor], program.OverWeight * Bits.Count(covers[sensor]));
        }

        objective.SetOffset(objective.Offset() - (program.OverWeight * program.Points));
        foreach (var alike in Enumerable.Range(0, program.Points).GroupBy(point => string.Join(',', program.Coverers[point].ToArray())))
        {
            var (under, atLeastOne) = (solver.MakeBoolVar(""), solver.MakeConstraint(1, double.PositiveInfinity));
            objective.SetCoefficient(under, alike.Count() * (program.UnderWeight + program.OverWeight));
            atLeastOne.SetCoefficient(under, 1);
            foreach (var sensor in Bits.In(program.Coverers[alike.First()]))
            {
                atLeastOne.SetCoefficient(active[sensor], 1);
            }
        }

        return active;
    }
}

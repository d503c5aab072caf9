using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>MuDiLCO's program: the paper's for each of some rounds, with no sensor active in more of them than it has turns.</summary>
public sealed class MultiRoundTask(Scenario scenario, Site site, IReadOnlyList<int> turns, int rounds) : ISolverTask
{
    public Decision Solve(CancellationToken cancellation)
    {
        if (!scenario.CountsSensors)
        {
            return SolveWithWeights(cancellation);
        }

        var (program, engine) = (new CoverageProgram(scenario, site), scenario.Get(Keys.Engine));
        if (engine == "auto" && CoverageTask.Solve(program, scenario, cancellation) is var once
            && Enumerable.Range(0, program.Sensors).All(sensor => !once.IsActive(sensor) || turns[sensor] >= rounds))
        {
            // The best single round can be repeated, and nothing beats that.
            return once with { Turns = [.. once.Turns.Select(turn => turn * ((1UL << rounds) - 1))], Objective = rounds * once.Objective };
        }

        var outcome = MipSolver.Minimize(scenario, solver =>
        {
            var active = Enumerable.Range(0, rounds).SelectMany(_ => engine == "auto" ? PaperProgram.AddCompactRound(solver, program) : PaperProgram.AddRound(solver, program)).ToArray();
            for (var sensor = 0; sensor < program.Sensors; sensor++)
            {
                var battery = solver.MakeConstraint(0, turns[sensor]);
                for (var round = 0; round < rounds; round++)
                {
                    battery.SetCoefficient(active[(round * program.Sensors) + sensor], 1);
                }
            }

            return active;
        }, cancellation);

        // The rounds are interchangeable, so the best go first. With no solution at all, each sensor takes the earliest rounds.
        var schedule = Enumerable.Range(0, rounds)
            .Select(round => turns.Select((own, sensor) => outcome.Chosen?[(round * program.Sensors) + sensor] ?? round < own ? 1UL : 0).ToArray())
            .OrderBy(cover => program.Objective(cover))
            .Index().Aggregate(new ulong[program.Sensors], (plan, round) => [.. plan.Zip(round.Item, (earlier, turn) => earlier | (turn << round.Index))]);
        return Decision.OfSearch(schedule, outcome.Engine, program.Objective(schedule, rounds), outcome.LowerBound, outcome.Proven, outcome.Nodes);
    }

    private Decision SolveWithWeights(CancellationToken cancellation)
    {
        var program = new WeightedProgram(scenario, site, Objective.Overcoverage);
        var once = program.OrGreedy(program.Solve(rounds: 1, turns: null, cancellation));
        var modes = Arrays.Of(turns.Count, once.ModeOf);
        if (!Enumerable.Range(0, modes.Length).All(CanRepeat))
        {
            return program.OrGreedy(program.Solve(rounds, turns, cancellation));
        }

        var rotas = Array.ConvertAll(modes, mode => Rota.OfModes(Enumerable.Repeat(mode, rounds)));
        return once with { Turns = Array.ConvertAll(rotas, rota => rota.FirstWord), Rotas = rotas, Objective = rounds * once.Objective };

        bool CanRepeat(int sensor) => modes[sensor] == 0 || (turns[sensor] >= rounds && CanPay(sensor));

        bool CanPay(int sensor) =>
            site.EnergiesJ is not { } energiesJ || rounds * scenario.Modes[modes[sensor] - 1].EnergyJ <= scenario.Sensing.BudgetJ(energiesJ[sensor]);
    }
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>What a leader does with its turn at the plan.</summary>
public enum PlanWork
{
    /// <summary>Moves turns so that every round meets the level.</summary>
    Search,

    /// <summary>Takes back the turns that the level does not need.</summary>
    Save,

    /// <summary>Only connects covers.</summary>
    Join,
}

/// <summary>One round of the field's plan, as a leader knows it.</summary>
/// <param name="Margin">The field's, when it was last counted.</param>
/// <param name="NearbyGain">What neighbours have added since.</param>
/// <param name="Weight">Of a point in this round, where 1 is the usual.</param>
/// <param name="Tilt">The search may multiply or divide that by up to this, as the round falls short or has a surplus.</param>
public readonly record struct RoundGoal(PointCount Margin, PointCount NearbyGain, double Weight, double Tilt);

/// <summary>Energy that a plan must leave unspent.</summary>
/// <param name="OnceJ">By sensor of the leader's own: what deciding costs it in this round.</param>
public sealed record Reserve(IReadOnlyList<double> OnceJ)
{
    /// <summary>What each turn costs on top of sensing.</summary>
    public double TurnJ { get; init; }

    /// <summary>The plan's first round will be run first, so a sensor that takes part now can serve in it whatever deciding costs.</summary>
    public bool KeepsFirstRound { get; init; }
}

/// <summary>What a leader is to do with its part of the field's plan.</summary>
public sealed record PlanGoal(PlanWork Work, IReadOnlyList<RoundGoal> Rounds)
{
    /// <summary>Setting the plan up, connecting it and counting it take about so many looks at each sensor and round.</summary>
    private const int LooksToSetUp = 20;

    /// <summary>Of each battery, what this plan may spend.</summary>
    public double BatteryShare { get; init; } = 1;

    public long Steps { get; init; }

    /// <summary>The covers of so many rounds, from the first, are to be connected.</summary>
    public int ConnectedRounds { get; init; }

    /// <summary>So many rounds, from the first, give up no turn to connect another.</summary>
    public int SettledRounds { get; init; } = 1;

    /// <summary>Whether the sensors in radio range of the sink are spread over the rounds, whatever that costs in coverage.</summary>
    public bool RationsGateways { get; init; }

    /// <summary>Null where deciding is taken to be free.</summary>
    public Reserve? Reserve { get; init; }

    /// <summary>The <see cref="Decision.Steps"/> of a search of so many moves, in an area with so many sensors.</summary>
    public long StepsWith(long moves, int sensors) => (moves + (LooksToSetUp * sensors)) * Rounds.Count;
}

/// <summary>One leader's turn at a plan that leaders share: it changes its own sensors' turns, given those of its neighbours. docs/planner.md explains how.</summary>
/// <param name="overheadsJ">By sensor of the leader's own: what a round costs apart from sensing and sleeping.</param>
/// <param name="rotas">Of all sensors of the area.</param>
/// <param name="attempt">Decides the random draws, with the scenario's seed.</param>
public sealed class SharedPlanTask(LocalArea area, IReadOnlyList<double> overheadsJ, IReadOnlyList<Rota> rotas, PlanGoal goal, long attempt) : ISolverTask
{
    /// <summary>Once it is solved: those of the leader's own sensors.</summary>
    public IReadOnlyList<Rota> Rotas { get; private set; } = [];

    /// <summary>Once it is solved: by round, how many more points of the field are covered.</summary>
    public IReadOnlyList<PointCount> Gains { get; private set; } = [];

    public Decision Solve(CancellationToken cancellation)
    {
        var plan = Start();
        var before = MarginsOf(plan);
        Ration(plan);
        var rationed = MarginsOf(plan);
        var steps = goal.Steps;
        if (goal.Work == PlanWork.Search)
        {
            plan.TryToSatisfy(ref steps, new Draws(area.Scenario.Seed, Purpose.Planning)[attempt], cancellation);
            plan = ShortfallOf(MarginsOf(plan)) > ShortfallOf(rationed) ? Start() : plan;
            Savings.DropIdleTurns(plan, pointsNeedSeveral: area.Disks.K > 1 || area.Scenario.Sensing.IsGraded || area.Scenario.HasOwnKs);
        }
        else if (goal.Work == PlanWork.Save)
        {
            new Savings(plan, area, rotas).SaveSurplus();
        }

        Ration(plan);
        Connect(plan);
        if (goal.RationsGateways)
        {
            // A bridge may have taken a turn that an earlier round was connected by.
            Connect(plan);
        }

        Rotas = plan.Rotas();
        Gains = [.. MarginsOf(plan).Zip(before, (now, was) => now - was)];
        return new Decision([.. Rotas.Select(rota => rota.FirstWord)], "cooperative", Objective: plan.Horizon, Nodes: goal.Steps - steps)
        {
            Steps = goal.StepsWith(goal.Steps - steps, rotas.Count),
        };
    }

    private static List<PointCount> MarginsOf(PlanSearch plan) => [.. plan.Rounds.Select(cover => new PointCount(cover.Margin.First, cover.Margin.Second))];

    private static long ShortfallOf(List<PointCount> margins) => margins.Sum(margin => Math.Max(0, -margin.First) + Math.Max(0, -margin.Second));

    private void Ration(PlanSearch plan)
    {
        if (goal.RationsGateways && goal.Work != PlanWork.Join)
        {
            Gateways.Ration(plan, area);
        }
    }

    private void Connect(PlanSearch plan)
    {
        var bridges = new Bridges(plan, area, goal.SettledRounds);
        for (var round = 0; round < goal.ConnectedRounds; round++)
        {
            bridges.Join(round);
        }
    }

    private (double Turns, int Rounds) AllowanceOf(int sensor, TurnBudget budget)
    {
        var energyJ = area.EnergiesJ[sensor] - (goal.Reserve?.OnceJ[sensor] ?? 0);
        var (turns, rounds) = budget.Allowance(energyJ, overheadsJ[sensor], goal.Rounds.Count, goal.BatteryShare, rotas[sensor]);
        if (goal.Reserve is null || rounds == goal.Rounds.Count)
        {
            return (turns, rounds);
        }

        // Rounds may yet change places, so a sensor that drains before the last is of no use in any other.
        return (turns, goal.Reserve.KeepsFirstRound ? Math.Max(rounds, 1) : 0);
    }

    private PlanSearch Start()
    {
        var budget = new TurnBudget(area.Scenario, goal.Reserve?.TurnJ ?? 0);
        var allowances = Enumerable.Range(0, overheadsJ.Count).Select(sensor => AllowanceOf(sensor, budget));
        var plan = new PlanSearch([.. goal.Rounds.Select(_ => new RoundCover(area.Disks))], [.. allowances], rotas)
        {
            WeightLimits = [.. goal.Rounds.Select(round => (round.Weight / 2 / round.Tilt, round.Weight / 2 * round.Tilt))],
        };

        // Leaders that it does not hear of make up their own shares of a shortfall. With no plan yet, it covers all that it can.
        var share = rotas.Take(area.Own).All(rota => rota.Length == 0) ? 1 : area.KnownShare;
        foreach (var (cover, (field, nearby, _, _)) in plan.Rounds.Zip(goal.Rounds))
        {
            cover.Margin = (Local(field.First, nearby.First), Local(field.Second, nearby.Second));
        }

        return plan;

        int Local(long field, long nearby) => (int)(Math.Floor(field * share) + nearby);
    }
}

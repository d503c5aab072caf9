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
        var steps = goal.Steps;
        if (goal.Work == PlanWork.Search)
        {
            plan.TryToSatisfy(ref steps, new Draws(area.Scenario.Seed, Purpose.Planning)[attempt], cancellation);
            plan = ShortfallOf(MarginsOf(plan)) > ShortfallOf(before) ? Start() : plan;
            Savings.DropIdleTurns(plan, pointsNeedSeveral: area.Disks.K > 1 || area.Scenario.Sensing.IsGraded || area.Scenario.HasOwnKs);
        }
        else if (goal.Work == PlanWork.Save)
        {
            new Savings(plan, area, rotas).SaveSurplus();
        }

        var bridges = new Bridges(plan, area);
        for (var round = 0; round < goal.ConnectedRounds; round++)
        {
            bridges.Join(round);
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

    private PlanSearch Start()
    {
        var budget = new TurnBudget(area.Scenario);
        var allowances = overheadsJ.Select((overheadJ, sensor) => budget.Allowance(area.EnergiesJ[sensor], overheadJ, goal.Rounds.Count, goal.BatteryShare, rotas[sensor]));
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

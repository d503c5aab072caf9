namespace WsnActors.Solver;

/// <summary>The search spends every turn. This takes back those that the level can do without, for the rounds after the plan.</summary>
/// <param name="rotas">Of all sensors of the area, as the plan began.</param>
internal sealed class Savings(PlanSearch plan, LocalArea area, IReadOnlyList<Rota> rotas)
{
    /// <summary>Of a round's surplus, what is left to the leaders that may be using it up at the same time.</summary>
    private const double LeftToOthers = 0.6;

    /// <summary>What the sensors with a turn left could cover after the plan.</summary>
    private readonly RoundCover afterwards = new(area.Disks);

    /// <param name="pointsNeedSeveral">Then a turn that adds nothing to a short round stays: a neighbour's sensors may join it.</param>
    public static void DropIdleTurns(PlanSearch plan, bool pointsNeedSeveral)
    {
        foreach (var (sensor, round) in TurnsIn(plan).Where(IsIdle))
        {
            plan.Toggle(sensor, round);
        }

        bool IsIdle((int Sensor, int Round) turn) =>
            plan.WorthOf(turn.Sensor, turn.Round) == 0 && (!pointsNeedSeveral || plan.Rounds[turn.Round].IsGood);
    }

    /// <summary>First the turns that would cover most afterwards for what they cost now, and then the cheapest.</summary>
    public void SaveSurplus()
    {
        var budget = new TurnBudget(area.Scenario);
        for (var sensor = 0; sensor < rotas.Count; sensor++)
        {
            if (sensor < plan.Sensors ? plan.HasSpareTurn(sensor) : budget.TurnsOf(area.EnergiesJ[sensor], overheadJ: 0, plan.Horizon) > budget.TurnsIn(rotas[sensor]))
            {
                afterwards.Toggle(sensor, afterwards.ModeToJoin(sensor), wasActive: false);
            }
        }

        var share = area.KnownShare == 1 ? 0 : LeftToOthers;
        var floors = plan.Rounds.Select(cover => (First: (int)Math.Ceiling(share * cover.Margin.First), Second: (int)Math.Ceiling(share * cover.Margin.Second))).ToList();
        foreach (var (sensor, round) in TurnsIn(plan).OrderByDescending(Thrift).ToList().Where(turn => Thrift(turn) > 1 && IsSurplus(turn)))
        {
            plan.Toggle(sensor, round);
            afterwards.Toggle(sensor, afterwards.ModeToJoin(sensor), wasActive: false);
        }

        foreach (var (sensor, round) in TurnsIn(plan).OrderBy(turn => plan.WorthOf(turn.Sensor, turn.Round)).ToList().Where(IsSurplus))
        {
            plan.Toggle(sensor, round);
        }

        bool IsSurplus((int Sensor, int Round) turn)
        {
            var (cover, floor) = (plan.Rounds[turn.Round], floors[turn.Round]);
            var (first, second) = plan.Worth(turn.Sensor, turn.Round);
            return cover.IsGood && cover.Margin.First - first >= floor.First && cover.Margin.Second - second >= floor.Second;
        }
    }

    private static IEnumerable<(int Sensor, int Round)> TurnsIn(PlanSearch plan) =>
        from sensor in Enumerable.Range(0, plan.Sensors)
        from round in Enumerable.Range(0, plan.Horizon)
        where plan.IsActive(sensor, round)
        select (sensor, round);

    /// <summary>The points that a turn would add afterwards, for each that it covers alone now.</summary>
    private double Thrift((int Sensor, int Round) turn)
    {
        var (first, second) = afterwards.Worth(turn.Sensor, afterwards.ModeToJoin(turn.Sensor), isActive: false);
        return (first + second) / (1.0 + plan.WorthOf(turn.Sensor, turn.Round));
    }
}

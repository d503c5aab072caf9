namespace WsnActors.Solver;

/// <summary>
/// Rations the sensors in radio range of the sink. No report arrives in a round without one of them,
/// so each round gets one before any round gets a second, the earliest rounds first.
/// </summary>
internal static class Gateways
{
    /// <summary>Pins the turn of one of the leader's own gateways in each round that has no other leader's.</summary>
    public static void Ration(PlanSearch plan, LocalArea area)
    {
        var own = Array.FindAll(area.NearSink, sensor => sensor < plan.Sensors);
        var others = Array.FindAll(area.NearSink, sensor => sensor >= plan.Sensors);
        plan.Unpin();
        for (var round = 0; round < plan.Horizon && own.Length > 0; round++)
        {
            if (!Array.Exists(others, sensor => plan.IsActive(sensor, round)))
            {
                PinOne(plan, own, round);
            }
        }
    }

    private static void PinOne(PlanSearch plan, int[] gateways, int round)
    {
        var offers =
            from sensor in gateways
            where plan.CanLastUntil(sensor, round)
            let given = plan.IsActive(sensor, round) || plan.HasSpareTurn(sensor) ? null : plan.CheapestTurn(sensor, firstRound: 0)
            where plan.IsActive(sensor, round) || plan.HasSpareTurn(sensor) || given is not null
            orderby plan.IsActive(sensor, round) descending, (given?.Worth ?? 0) - plan.WorthOf(sensor, round)
            select (Sensor: sensor, GivenUp: given?.Round);
        foreach (var (sensor, givenUp) in offers.Take(1).ToList())
        {
            if (givenUp is { } other)
            {
                plan.Toggle(sensor, other);
            }

            if (!plan.IsActive(sensor, round))
            {
                plan.Toggle(sensor, round);
            }

            plan.Pin(sensor, round);
        }
    }
}

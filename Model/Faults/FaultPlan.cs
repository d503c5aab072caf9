namespace WsnActors.Model;

/// <summary>Whether a sensor is to fail at some moment.</summary>
internal enum Fate : byte
{
    Survives,
    FailsIfLeading,
    Fails,
}

/// <summary>Which receptions are lost and which sensors fail in one subregion, as a pure function of the seed.</summary>
internal sealed class FaultPlan(Scenario scenario, PlannedFailure[] script)
{
    private readonly double loss = scenario.Get(Keys.Loss);
    private readonly int lastLossyRound = scenario.Get(Keys.LossLastRound) ?? int.MaxValue;
    private readonly double failure = scenario.Get(Keys.FailureProbability);
    private readonly int lastFailingRound = scenario.Get(Keys.FailureLastRound) ?? int.MaxValue;
    private readonly int fixedMoment = Array.IndexOf(ScriptedFailure.MomentNames, scenario.Get(Keys.FailureMoment));
    private readonly Draws lossDraws = new(scenario.Seed, Purpose.Loss);
    private readonly Draws failureDraws = new(scenario.Seed, Purpose.Failure);
    private readonly Draws momentDraws = new(scenario.Seed, Purpose.FailureMoment);

    public bool LosesPackets => loss > 0;

    /// <param name="sendNumber">How many packets the sender had sent before in this round.</param>
    public bool IsLost(int round, SensorId sender, int sendNumber, SensorId receiver) =>
        round <= lastLossyRound && lossDraws[round][sender.Index][sendNumber][receiver.Index].Unit < loss;

    public Fate FateOf(SensorId sensor, int round, FailureMoment moment)
    {
        if (failure > 0 && round <= lastFailingRound && failureDraws[round][sensor.Index].Unit < failure
            && (int)moment == (fixedMoment >= 0 ? fixedMoment : momentDraws[round][sensor.Index].Below(ScriptedFailure.MomentNames.Length)))
        {
            return Fate.Fails;
        }

        var fate = Fate.Survives;
        foreach (var planned in script)
        {
            if (planned.Round == round && planned.Moment == moment)
            {
                if (planned.Sensor == sensor.Index)
                {
                    return Fate.Fails;
                }

                fate = planned.Sensor is null ? Fate.FailsIfLeading : fate;
            }
        }

        return fate;
    }
}

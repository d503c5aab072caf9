namespace WsnActors.Model;

/// <summary>What time costs a sensor in a scenario, for a protocol that plans for it.</summary>
public sealed class TimeCosts(Scenario scenario)
{
    private readonly ComputeTime time = scenario.Get(ComputeKeys.Seconds);
    private readonly SwitchOff switchesOff = scenario.Get(RadioKeys.SwitchesOff);

    /// <summary>Whether <c>compute.seconds</c> is above 0.</summary>
    public bool DecisionsTakeTime => time.TakesTime;

    /// <summary>What a radio saves by being off. It is 0 where energy goes by the bit, or where the radio is never off.</summary>
    public double ListeningWatts => switchesOff != SwitchOff.Never && Watts is { } watts ? Math.Max(0, watts.Listening - watts.Off) : 0;

    /// <summary>Whether <c>radio.switch_off</c> is "after-order".</summary>
    public bool SwitchesOffAfterOrder => switchesOff == SwitchOff.AfterOrder && Watts?.Listening > 0;

    // Every sensor of a leader protocol asks for the switch, and most never need this.
    private RadioWatts? Watts => field ??= RadioWatts.Of(scenario);

    /// <summary>How long a decision about so many sensors takes, if its solver counts so many steps.</summary>
    public double DecisionSeconds(int sensors, long steps) => time.SecondsFor(sensors, steps);

    /// <summary>What such a decision costs its leader, apart from the radio.</summary>
    public double DecisionJ(int sensors, long steps) =>
        scenario.Get(Keys.ComputeEnergy) + (scenario.Get(ComputeKeys.Watts) * DecisionSeconds(sensors, steps));

    /// <summary>What the radio costs in a round without any packet or wait.</summary>
    public double IdleRadioJ(bool isActive)
    {
        var staysOn = switchesOff == SwitchOff.Never || (switchesOff == SwitchOff.WhenAsleep && isActive);
        return ((staysOn ? Watts?.Listening : Watts?.Off) ?? 0) * scenario.Get(Keys.RoundSeconds);
    }
}

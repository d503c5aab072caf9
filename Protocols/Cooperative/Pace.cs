using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>How long things take on a scenario's radio, in seconds.</summary>
internal sealed class Pace(ISensor sensor)
{
    private const int BitsOfUsualEnvelope = 1000;
    private const int LeastSlotsInRound = 10_000;

    /// <summary>Backoffs and the MAC's own retries mostly end within this.</summary>
    private const double Contention = 0.03;

    private readonly double round = sensor.Scenario.Get(Keys.RoundSeconds);
    private readonly bool contends = sensor.Scenario.PacketsContend;

    public bool IsLossy { get; } = sensor.Scenario.LosesPackets;

    /// <summary>Over which a burst of packets is spread.</summary>
    public double Spread => contends ? Math.Min(sensor.Scenario.Get(Cooperative.Spread), round / 40) : 0;

    /// <summary>After this much silence, no more reports are on their way.</summary>
    public double Lull => Math.Min(round / 20, Spread + (Airtime * (IsLossy ? 40 : 4)) + (contends ? 20 * Contention : 0));

    /// <summary>A leader that has not answered by then is taken to be gone.</summary>
    public double Patience => Math.Min(round / 10, (3 * Spread) + (250 * Airtime));

    /// <summary>How long an election is given that must end by the clock.</summary>
    public double RollCall => Math.Min(round / 15, (3 * Spread) + (60 * Airtime));

    /// <summary>A sensor with its order listens on for this long, for a message that it must relay or confirm again.</summary>
    public double Linger => Math.Min(round / 100, contends ? 20 * Contention : Airtime * (IsLossy ? 40 : 8));

    /// <summary>For how long a guest listens each time that it wakes.</summary>
    public double Window => Linger / 2;

    /// <summary>From one window to the next. All sensors count them from the round's start.</summary>
    public double Nap => round / 15;

    public double UntilNextWindow => Nap - (sensor.Now % Nap);

    /// <summary>By then, a sensor that would be a guest knows the groups around it.</summary>
    public double FirstBeacons => (2 * Spread) + (20 * Airtime);

    /// <summary>A guess at a meeting without passes.</summary>
    public double UsualMeeting => (4 * Spread) + Lull + (60 * Airtime);

    /// <summary>The time in the round by which the last pass should be over.</summary>
    public double LastPass => 0.7 * round;

    /// <summary>A leader then gives its orders, whatever it is still waiting for.</summary>
    public double Deadline => 0.85 * round;

    /// <summary>Nothing is sent after this.</summary>
    public double Curfew => 0.95 * round;

    private double Airtime => sensor.Airtime(BitsOfUsualEnvelope);

    /// <summary>Most hops take one slot, and a short round still has many.</summary>
    public static double SlotOf(Scenario scenario) =>
        Math.Min(scenario.Get(Keys.RoundSeconds) / LeastSlotsInRound, BitsOfUsualEnvelope / scenario.Get(Keys.BitRate));

    /// <summary>A guess at a pass, in which several neighbours search one after another.</summary>
    public double UsualPass(double searchSeconds) => (5 * searchSeconds) + (contends ? 30 * Contention : Airtime * (IsLossy ? 60 : 20));

    /// <summary>From the verdict until the last radio is off.</summary>
    public double Closing(double passSeconds, int members)
    {
        var verdict = passSeconds / 2;
        var orders = contends ? Spread + (members * Contention) : 0;
        return verdict + (3 * Linger) + orders;
    }

    /// <summary>Unlike <see cref="Jitter"/>, it sets sensors apart on any radio.</summary>
    public double Stagger() => ((Spread / 2) + (20 * Airtime)) * sensor.NextRandom();

    public double Jitter() => contends ? Spread * sensor.NextRandom() : 0;

    /// <param name="tries">Counting this one.</param>
    public double WaitForReceipt(int bits, int tries) =>
        (2 * (sensor.Airtime(bits) + sensor.Airtime(Sizes.Receipt))) + (contends ? Contention * tries * (1 + sensor.NextRandom()) : 2 * SlotOf(sensor.Scenario));
}

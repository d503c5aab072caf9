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

    public double Jitter() => contends ? Spread * sensor.NextRandom() : 0;

    /// <param name="tries">Counting this one.</param>
    public double WaitForReceipt(int bits, int tries) =>
        (2 * (sensor.Airtime(bits) + sensor.Airtime(Sizes.Receipt))) + (contends ? Contention * tries * (1 + sensor.NextRandom()) : 2 * SlotOf(sensor.Scenario));
}

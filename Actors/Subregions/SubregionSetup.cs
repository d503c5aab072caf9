using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The facts of one subregion in one run, read once and shared by its medium and its sensors' hardware.</summary>
internal sealed class SubregionSetup(SimulateSubregion request, Protocol protocol, Brake brake)
{
    private int lastStepped = int.MaxValue;

    public SimulateSubregion Request { get; } = request;

    public Protocol Protocol { get; } = protocol;

    public Brake Brake { get; } = brake;

    public Scenario Scenario => Request.Scenario;

    public int Size => Request.Sensors.Length;

    public RadioModel Radio { get; } = new(request.Scenario);

    public double RadioRange { get; } = request.Scenario.RadioRange;

    public bool Floods { get; } = request.Scenario.Floods && !protocol.IsLocalized;

    /// <summary>Only the direct mode can raise its power beyond the radio range.</summary>
    public bool IsLimitedToRadioRange => Floods || Protocol.IsLocalized;

    public double ActiveJ { get; } = request.Scenario.Get(Keys.ActiveEnergy);

    public double SleepJ { get; } = request.Scenario.Get(Keys.SleepEnergy);

    public double ThresholdJ { get; } = request.Scenario.Get(Keys.Threshold);

    public long RoundNanoseconds { get; } = Nanoseconds(request.Scenario.Get(Keys.RoundSeconds));

    /// <summary>The watchdog costs a twentieth of a step, which the built-in protocols are spared.</summary>
    public bool IsWatched { get; } = !protocol.IsBuiltIn;

    // Release 1.0 had neither limit.
    public int? MostEvents { get; } = request.Scenario.Get(Keys.MostEvents) ?? (request.Scenario.IsAsFirstRelease ? int.MaxValue : null);

    public int CallbackSeconds { get; } = request.Scenario.IsAsFirstRelease && !request.Scenario.Changes(Keys.CallbackSeconds)
        ? int.MaxValue
        : request.Scenario.Get(Keys.CallbackSeconds);

    public static long Nanoseconds(double seconds) => (long)Math.Round(Math.Min(seconds, 1e9) * 1e9);

    public SensorId IdOf(int slot) => new(Request.Sensors[slot]);

    public int SlotOf(SensorId sensor) => Array.BinarySearch(Request.Sensors, sensor.Index) is >= 0 and var slot
        ? slot
        : throw new ArgumentException($"{sensor} is not in this sensor's region.", nameof(sensor));

    /// <summary>Only the first fault of an instant counts, so the sensors in later slots need not take their steps.</summary>
    public void SkipAfter(int slot)
    {
        lock (Brake)
        {
            lastStepped = Math.Min(lastStepped, slot);
        }
    }

    public bool IsSkipped(int slot) => slot > Volatile.Read(ref lastStepped);

    public bool Traces(int round) => Request.Trace is { } trace && trace.Rounds?.Contains(round) != false;
}

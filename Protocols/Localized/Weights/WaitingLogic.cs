using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>A mode that a sensor would take, and when.</summary>
/// <param name="Wait">From 0 to 1, as a share of the time that there is.</param>
internal readonly record struct Bid(int Mode, double Wait);

/// <summary>
/// The frame of protocols in which the sensor with most to add speaks first. It tells its neighbours its disk and mode,
/// and they work out their waits anew. One that has nothing left to add sleeps.
/// </summary>
/// <param name="jitter">The share of the window that is drawn at random, so that equal sensors do not speak at once.</param>
internal abstract class WaitingLogic(ISensor sensor, double jitter) : SensorLogic
{
    private readonly double window = sensor.Scenario.Get(DecisionWindow.Key);

    /// <summary>What each neighbour has last been heard to add.</summary>
    private readonly Dictionary<SensorId, double[]> heard = [];
    private double start;
    private Bid? bid;

    protected OwnWeights Weights { get; } = new(sensor);

    /// <summary>What its points lack, with the neighbours that it has heard and without itself.</summary>
    protected double[] Lacking { get; private set; } = [];

    /// <summary>The number of the mode that it has taken in this round, or 0.</summary>
    protected int Mode { get; private set; }

    public override void OnRoundStart()
    {
        heard.Clear();
        Lacking = Weights.AllNeeds();
        Mode = 0;
    }

    public override void OnDecision()
    {
        start = sensor.Now + (jitter * window * sensor.NextRandom());
        bid = NextBid();
        if (bid is null)
        {
            sensor.SetState(active: false, "it sees nothing that is to be covered");
        }

        Wait();
    }

    public override void OnPacket(Packet packet, SensorId origin)
    {
        if (packet is not TakesMode notice || bid is null)
        {
            return;
        }

        OwnWeights.Supply(Lacking, heard.GetValueOrDefault(origin, []), sign: -1);
        heard[origin] = Weights.WeightsOf(OwnDisk.Heard(sensor, notice.Position, notice.Range, notice.Heading), sensor.Scenario.Modes[notice.Mode - 1]);
        OwnWeights.Supply(Lacking, heard[origin]);
        bid = NextBid();
        if (bid is null && Mode == 0)
        {
            sensor.SetState(active: false, "its neighbours cover all its points");
        }

        Wait();
    }

    public override void OnTimer()
    {
        var scenario = sensor.Scenario;
        sensor.Take(bid!.Value.Mode, Mode == 0 ? "its wait ended with points uncovered" : "a longer range covers more");
        Mode = bid.Value.Mode;
        var bits = scenario.InfoBits + OwnDisk.BitsOn(scenario) + SensorModes.BitsOn(scenario);
        sensor.Broadcast(new TakesMode(sensor.Position, OwnDisk.RangeToTell(sensor), OwnDisk.HeadingToTell(sensor), Mode, bits));
        bid = NextBid();
        Wait();
    }

    /// <returns>Null if it has nothing more to add.</returns>
    protected abstract Bid? NextBid();

    private void Wait()
    {
        if (bid is { } next)
        {
            sensor.SetTimer(Math.Max(0, start + ((1 - jitter) * window * next.Wait) - sensor.Now));
        }
        else
        {
            sensor.CancelTimer();
        }
    }

    private sealed record TakesMode(Point Position, double? Range, double? Heading, int Mode, int Bits) : Packet("ON", Bits);
}

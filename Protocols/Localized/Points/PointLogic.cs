using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>A sensor's last word in a round, with a few words for the trace.</summary>
internal sealed record Switching(bool IsOn, string Reason);

/// <summary>
/// The frame of protocols that negotiate about points: each sensor tells its neighbours its battery and disk, and then tells them
/// when it turns on or off. It looks again whenever a neighbour has decided. One that is still undecided when the window ends turns on.
/// </summary>
internal abstract class PointLogic(ISensor sensor) : SensorLogic
{
    /// <summary>Timers are rounded to this.</summary>
    private const double Nanosecond = 1e-9;

    // Shares of the window, over which first decisions and reactions are spread where packets contend.
    private const double FirstSpread = 0.25;
    private const double ReactionSpread = 0.02;

    private double deadline;
    private bool isDecided;
    private bool isAboutToLook;

    protected OwnPoints Points { get; } = new(sensor);

    protected double Window { get; } = sensor.Scenario.Get(DecisionWindow.Key);

    public override void OnRoundStart()
    {
        Points.Neighbours.Clear();
        isDecided = false;
        if (!Points.IsEmpty)
        {
            sensor.Broadcast(BatteryNotice.Of(sensor));
        }
    }

    public override void OnPacket(Packet packet, SensorId origin)
    {
        if (packet is BatteryNotice battery)
        {
            Points.Meet(origin, battery.DiskFor(sensor), battery.EnergyJ);
        }
        else if (!isDecided)
        {
            OnNotice(packet, Points.Find(origin));
        }
    }

    public override void OnDecision()
    {
        if (Points.IsEmpty)
        {
            isDecided = true;
            sensor.SetState(active: false, "it sees nothing that is to be covered");
            return;
        }

        Points.FinishExchange();
        deadline = sensor.Now + Window;
        StartNegotiation();
    }

    public override void OnTimer()
    {
        isAboutToLook = false;
        if (Decide() is { } switching)
        {
            Switch(switching);
        }
        else if (sensor.Now >= deadline - Nanosecond)
        {
            Switch(new Switching(IsOn: true, "it was still undecided when the window ended"));
        }
        else
        {
            sensor.SetTimer(deadline - sensor.Now);
        }
    }

    protected virtual void StartNegotiation() => LookAfter(sensor.Scenario.PacketsContend ? Window * (FirstSpread * sensor.NextRandom()) : 0);

    /// <param name="sender">Null if the two are not known to share a point.</param>
    protected virtual void OnNotice(Packet notice, PointNeighbour? sender)
    {
        if (sender is not null)
        {
            Note(notice, sender);
            LookSoon();
        }
    }

    /// <returns>Null to wait.</returns>
    protected abstract Switching? Decide();

    protected static void Note(Packet notice, PointNeighbour sender) => sender.Stance = notice switch
    {
        TurnsOn => Stance.On,
        TurnsOff => Stance.Off,
        _ => sender.Stance,
    };

    protected void LookAfter(double seconds)
    {
        isAboutToLook = true;
        sensor.SetTimer(seconds);
    }

    protected void Switch(Switching switching)
    {
        isDecided = true;
        sensor.SetState(switching.IsOn, switching.Reason);
        var bits = sensor.Scenario.OrderBits;
        sensor.Broadcast(switching.IsOn ? new TurnsOn(bits) : new TurnsOff(bits));
    }

    private void LookSoon()
    {
        if (isAboutToLook)
        {
            return;
        }

        var timeLeft = Math.Max(0, deadline - sensor.Now);
        LookAfter(sensor.Scenario.PacketsContend ? Math.Min(ReactionSpread * Window * sensor.NextRandom(), timeLeft) : 0);
    }

    private sealed record TurnsOn(int Bits) : Packet("ON", Bits);

    private sealed record TurnsOff(int Bits) : Packet("OFF", Bits);
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

internal enum Assessed
{
    Idle,
    Busy,

    /// <summary>The sensor had to send an acknowledgement first.</summary>
    Abandoned,
}

/// <summary>Records what happens below the sensors in one traced round. docs/debugging.md lists the details.</summary>
internal sealed class CsmaTrace(RadioSite site, Propagation propagation)
{
    private const int MostInterferersNamed = 8;

    public Overlaps Overlaps { get; } = new(site.Layout.Own.Length);

    public void Assess(LocalIndex sensor, Transmission sent, long backoffFrom, Assessed result, long now) =>
        Add(EventKind.Assess, sensor, sent, sent.NextHop, now, new { Result = result, WaitedNs = now - backoffFrom });

    public void Transmit(Airing airing, long now)
    {
        var frame = airing.Frame;
        var isFragment = airing.Fragments > 1 && !frame.IsAck;
        Add(EventKind.Transmit, airing.Sender, frame.Of, frame.Addressee, now, new
        {
            FrameBits = frame.Bits,
            frame.Sequence,
            Ack = Flag(frame.IsAck),
            Retry = frame.Retries > 0 && !frame.IsAck ? frame.Retries : (int?)null,
            Fragment = isFragment ? frame.Fragment + 1 : (int?)null,
            Fragments = isFragment ? airing.Fragments : (int?)null,
            AllSubregions = Flag(frame.Of.Reach == Reach.Range && site.Patch.Regions.Length > 1),
        });
    }

    public void Hear(Airing airing, LocalIndex sensor, Heard what, long now)
    {
        var frame = airing.Frame;
        Add(EventKind.Hear, sensor, frame.Of, frame.Sender, now, new { What = what, FrameBits = frame.Bits, Ack = Flag(frame.IsAck) });
    }

    public void Miss(EventKind kind, Airing airing, LocalIndex sensor, Missed why, long now)
    {
        var met = Overlaps.Ended;
        var strongest = met.Interferers.OrderByDescending(other => other.Power).Take(MostInterferersNamed);
        Add(kind, sensor, airing.Frame.Of, airing.Frame.Sender, now, new
        {
            Reason = ReasonOf(why, met),
            Collided = Flag(why == Missed.Collision),
            FrameBits = airing.Frame.Bits,
            Ack = Flag(airing.Frame.IsAck),
            Locked = Flag(met.IsLocked),
            LockedOn = met.FoundLockedOn is { } first ? SenderOf(first) : (SensorId?)null,
            PowerDbm = DbmOf(met),
            SinrDb = Math.Round(PortableMath.ToDecibels(met.Sinr), 1),
            Interferers = strongest.Select(Describe),
            MoreInterferers = met.Interferers.Length > MostInterferersNamed ? met.Interferers.Length - MostInterferersNamed : (int?)null,
        });
    }

    public void Drop(LocalIndex sensor, Transmission sent, GivingUp why, long now)
    {
        var reason = why == GivingUp.ChannelBusy ? "the channel stayed busy" : "no ACK came";
        Add(EventKind.Drop, sensor, sent, sent.NextHop, now, new { Reason = reason });
    }

    private static bool? Flag(bool isSet) => isSet ? true : null;

    private static string ReasonOf(Missed why, Overlap met) => why switch
    {
        Missed.RadioLoss => LossReason.RadioLoss,
        Missed.WeakSignal => "the signal was too weak",
        _ when met.IsLocked => "a collision spoilt it",
        _ when met.FoundDeaf => "its own radio was sending",
        _ when met.FoundLockedOn is not null => "it was receiving another frame",
        _ => "other frames drowned its start",
    };

    private object Describe(Overlap interferer) => new
    {
        Sensor = SenderOf(interferer),
        PowerDbm = DbmOf(interferer),
        StartNs = interferer.Airing.Frame.Arrival,
        Ack = Flag(interferer.Airing.Frame.IsAck),
    };

    private SensorId SenderOf(Overlap overlap) => site.Patch.IdOf(overlap.Airing.Frame.Sender);

    // Adding zero turns −0 into 0.
    private double DbmOf(Overlap overlap) => Math.Round(propagation.DbmOf(overlap.Power), 1) + 0.0;

    private void Add(EventKind kind, LocalIndex sensor, Transmission sent, PatchIndex peer, long now, object detail) =>
        site.Accounts.AddBelowSensor(kind, sensor, sent, peer, now, TraceDetail.Of(detail));
}

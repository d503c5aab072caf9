using System.Text.Json;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>Answers "why was this packet lost?" on the IEEE 802.15.4 radio.</summary>
internal sealed class LossExplanation(ViewRequest request, StoredEvent lost)
{
    private const int MostSteps = 12;
    private const int MostEventsSearched = 5000;

    private readonly Trace trace = request.Trace;
    private readonly ViewedField viewed = request.Field;

    /// <returns>Null for an event that is no loss, and on the ideal radio, where the event says it all.</returns>
    public static Explanation? Of(ViewRequest request, StoredEvent e)
    {
        var isLoss = e.Kind is EventKind.Loss or EventKind.Miss or EventKind.Drop;
        return isLoss && request.Field.Network.Scenario.Mac.TracesFrames ? new LossExplanation(request, e).Explain() : null;
    }

    private Explanation Explain()
    {
        var reason = lost.Field("reason") ?? "unknown";
        var opening = new Reason($"{char.ToUpperInvariant(reason[0])}{reason[1..]}.");
        var question = $"Why was this {(lost.Kind == EventKind.Miss ? "frame" : "packet")} lost?";
        return new Explanation(question, [opening, .. lost.Whole("frame_bits") is { } bits ? OfFrame(lost.TimeNs - (bits * Ieee802154.BitTime)) : OfAttempts()]);
    }

    private IEnumerable<Reason> OfFrame(long start)
    {
        var sinr = lost.Field("locked") is null ? $"Its SINR was {lost.Field("sinr_db")} dB at its start" : $"Its SINR was {lost.Field("sinr_db")} dB where that did most harm";
        yield return new Reason($"{sinr}. It came at {lost.Field("power_dbm")} dBm from", [lost.Peer!], TransmissionOf(lost.Peer!, start));
        foreach (var other in lost.Interferers)
        {
            yield return OfInterferer(other, start);
        }

        if (lost.Field("more_interferers") is { } more)
        {
            yield return new Reason($"{more} weaker frames were on the air too.");
        }

        var own = LatestTransmissions(lost.Sensor).FirstOrDefault(e => e.TimeNs - Ieee802154.Turnaround <= start);
        if (own is not null && start < own.TimeNs + (own.Whole("frame_bits") * Ieee802154.BitTime) + Ieee802154.Turnaround)
        {
            yield return new Reason("A radio is deaf while it sends, and for 0.192 ms before and after.", Event: own.Number);
        }
    }

    private Reason OfInterferer(JsonElement other, long start)
    {
        var (sensor, began) = (other.GetProperty("sensor").ToString(), other.GetProperty("start_ns").GetInt64());
        var when = began == start ? "at the same instant" : $"{Math.Abs(began - start) / 1e6:0.000} ms {(began < start ? "earlier" : "later")}";
        var laterIsAck = began > start ? other.TryGetProperty("ack", out _) : lost.IsAck;
        var why = !SenseEachOther(sensor, lost.Peer!) ? ", hidden from the sender"
            : laterIsAck ? "; an ACK goes out without assessing the channel"
            : Math.Abs(began - start) <= Ieee802154.Turnaround ? ", too close in time for either to notice"
            : "";
        var role = sensor == lost.Field("locked_on") ? "It was locked on a frame" : "Interferer";
        return new Reason($"{role} at {other.GetProperty("power_dbm")} dBm, begun {when}{why}:", [sensor], TransmissionOf(sensor, began));
    }

    /// <summary>What became of the packet at its sender and its addressee, the latest steps.</summary>
    private IEnumerable<Reason> OfAttempts()
    {
        if (lost.Cause is not { } send)
        {
            return [];
        }

        var filter = new EventFilter { Sensors = [.. new[] { lost.Sensor, lost.Peer }.OfType<string>()], Kinds = [EventKind.Assess, EventKind.Transmit, EventKind.Miss, EventKind.Drop] };
        var steps = trace.Between(send, lost.Number - 1, filter, backward: true).Take(MostEventsSearched).Where(e => e.Cause == send && e.Field("result") != "idle");
        return steps.Take(MostSteps).Reverse().Select(e => new Reason($"{e.TimeNs / 1e6:0.000} ms: {e.Sensor} {e.Text}.", Event: e.Number));
    }

    private bool SenseEachOther(string one, string other)
    {
        var propagation = new Propagation(viewed.Network.Scenario);
        var (a, b) = (viewed.PositionOf(one), viewed.PositionOf(other));
        return a.IsWithin(propagation.Reach, b)
            && propagation.PowerBetween(new SensorId(viewed.IndexOf(one)), new SensorId(viewed.IndexOf(other)), a, b) >= propagation.BusyPower;
    }

    private IEnumerable<StoredEvent> LatestTransmissions(string sensor) =>
        trace.Between(trace.RoundOf(lost).First, lost.Number, new EventFilter { Sensors = [sensor], Kinds = [EventKind.Transmit] }, backward: true).Take(MostSteps);

    private long? TransmissionOf(string sensor, long start) => LatestTransmissions(sensor).FirstOrDefault(e => e.TimeNs == start)?.Number;
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Puts one round's events of a subregion in order, and turns the sensors' names for causes into places in that order.</summary>
internal sealed class TraceRecorder(SubregionSetup setup)
{
    private const int NotRecorded = -1;

    /// <summary>How a storm begins is worth keeping; the millions of events after that are not.</summary>
    private const int EventsKeptOfStorm = 100_000;

    private readonly HashSet<int>? chosen = setup.Request.Trace!.Sensors?.ToHashSet();
    private readonly TraceBlock events = new();
    private readonly List<int>[] placesBySlot = [.. Enumerable.Range(0, setup.Size).Select(_ => new List<int>())];
    private readonly Dictionary<string, string> lossDetails = [];

    // A round past the limit goes on unrecorded, since it may yet turn out to be a storm.
    private bool isFull;

    public void Add(int slot, TraceEvent[] happened, long now, Phase phase)
    {
        for (var i = 0; i < happened.Length && !isFull; i++)
        {
            placesBySlot[slot].Add(Record(happened[i], now, phase));
        }
    }

    public void AddLoss(Transmission lost, int slot, string reason, long now, Phase phase)
    {
        if (!lossDetails.TryGetValue(reason, out var detail))
        {
            lossDetails[reason] = detail = TraceDetail.Of(new { Reason = reason });
        }

        Record(
            new TraceEvent(
                EventKind.Loss, setup.IdOf(slot).Index, lost.Event, setup.IdOf(lost.Sender).Index, lost.Packet.Type,
                setup.IdOf(lost.Origin).Index, lost.Hops, lost.Packet.Bits, Detail: detail),
            now,
            phase);
    }

    public byte[] Pack() => !isFull ? Chosen(events).ToArray() : throw new InputException(
        $"One round of one subregion has more than the limit of {Limits.TraceEventsInBlock:N0} events. Trace chosen sensors with --trace-sensors, or use smaller subregions.");

    /// <summary>The round so far, ending with an event for the fault.</summary>
    /// <param name="cause">What the sensor was reacting to.</param>
    public byte[] PackUpTo(ProtocolFault fault, long? cause)
    {
        var isCut = isFull || (fault.Kind is FaultKind.Storm or FaultKind.Overrun && events.Count > EventsKeptOfStorm);
        var kept = isCut ? TraceBlock.Of(events.Unpack().Take(EventsKeptOfStorm)) : events;
        var detail = TraceDetail.Of(new { What = fault.What.Split('\n')[0], KeptOfRound = isCut ? kept.Count : (int?)null });
        kept.Add(new TraceEvent(EventKind.Error, fault.Sensor, isCut ? null : PlaceOf(cause), Detail: detail, Time: fault.Time, Phase: fault.Phase));
        return Chosen(kept).ToArray();
    }

    private int Record(TraceEvent e, long now, Phase phase)
    {
        isFull |= events.Count == Limits.TraceEventsInBlock;

        // Others' sends are kept for now, since a chosen sensor may yet hear them.
        if (isFull || (!IsChosen(e) && e.Kind != EventKind.Send))
        {
            return NotRecorded;
        }

        events.Add(e with { Cause = PlaceOf(e.Cause), Time = now, Phase = phase });
        return events.Count - 1;
    }

    private long? PlaceOf(long? name)
    {
        if (name is null)
        {
            return null;
        }

        var (slot, number) = SensorTrace.Split(name.Value);

        // A callback that was stopped may have lost its last event.
        var place = number < placesBySlot[slot].Count ? placesBySlot[slot][number] : NotRecorded;
        return place == NotRecorded ? null : place;
    }

    private bool IsChosen(TraceEvent e) => chosen is null || chosen.Contains(e.Sensor) || e.Kind == EventKind.Error;

    /// <summary>The chosen sensors' events, and the sends that caused them.</summary>
    private TraceBlock Chosen(TraceBlock all)
    {
        if (chosen is null)
        {
            return all;
        }

        var causes = all.Unpack().Where(IsChosen).Select(e => e.Cause).ToHashSet();
        var newPlaces = new Dictionary<long, long>();
        var kept = new TraceBlock();
        foreach (var (place, e) in all.Unpack().Index().Where(entry => IsChosen(entry.Item) || causes.Contains(entry.Index)))
        {
            newPlaces[place] = kept.Count;
            kept.Add(e with { Cause = e.Cause is { } cause && newPlaces.TryGetValue(cause, out var moved) ? moved : null });
        }

        return kept;
    }
}

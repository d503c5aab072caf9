using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// Puts the tiles' events of one round into an order that depends on the events alone, and turns the sensors' names for
/// causes into places in that order. An instant has the radio's events first, in the order of sending, then each sensor's step.
/// </summary>
internal sealed class TraceMerger(TraceRequest request, IReadOnlyList<TileTrace> traces)
{
    /// <summary>How a storm begins is worth keeping; the millions of events after that are not.</summary>
    private const int EventsKeptOfStorm = 100_000;

    private readonly TraceFilter filter = new(request);
    private readonly TraceBlock events = new();

    /// <summary>By sensor and a sensor's count of its events; -1 for one that was not recorded.</summary>
    private readonly Dictionary<PatchIndex, List<int>> places = [];

    public byte[] Whole()
    {
        if (traces.Sum(trace => (long)trace.Keys.Length) > Limits.TraceEventsInBlock)
        {
            throw new InputException(
                $"One round has more than the limit of {Limits.TraceEventsInBlock:N0} events among sensors that hear each other. "
                + "Trace chosen sensors with --trace-sensors, or use smaller subregions.");
        }

        AddAll(Merged());
        return filter.Apply(events).ToArray();
    }

    /// <summary>The round so far, ending with an event for the fault. Other tiles may have gone on a little, which is left out.</summary>
    public byte[] UpTo(TileFault failed)
    {
        var fault = failed.Fault;
        var lastSensor = fault.Kind == FaultKind.Overrun ? int.MaxValue : fault.Sensor;
        var last = new EventOrder(fault.Phase, fault.Time, IsStep: true, 0, 0, lastSensor);
        var before = Merged().TakeWhile(entry => EventOrder.Of(entry).CompareTo(last) <= 0);
        var mostEvents = fault.Kind is FaultKind.Storm or FaultKind.Overrun ? EventsKeptOfStorm : Limits.TraceEventsInBlock;
        var isCut = before.Skip(mostEvents).Any();
        AddAll(isCut ? before.Take(EventsKeptOfStorm) : before);

        var detail = TraceDetail.Of(new { What = fault.What.Split('\n')[0], KeptOfRound = isCut ? events.Count : (int?)null });
        var cause = isCut ? null : PlaceOf(failed.Cause);
        events.Add(new TraceEvent(EventKind.Error, fault.Sensor, cause, Detail: detail, Time: fault.Time, Phase: fault.Phase));
        return filter.Apply(events).ToArray();
    }

    private static IEnumerable<(TraceEvent Event, long Key)> Entries(TileTrace trace) => TraceBlock.Unpack(trace.Events).Zip(trace.Keys);

    private IEnumerable<(TraceEvent Event, long Key)> Merged()
    {
        var next = new PriorityQueue<IEnumerator<(TraceEvent, long)>, EventOrder>();
        foreach (var source in traces.Select(trace => Entries(trace).GetEnumerator()).Where(source => source.MoveNext()))
        {
            next.Enqueue(source, EventOrder.Of(source.Current));
        }

        while (next.TryDequeue(out var source, out _))
        {
            yield return source.Current;
            if (source.MoveNext())
            {
                next.Enqueue(source, EventOrder.Of(source.Current));
            }
        }
    }

    private void AddAll(IEnumerable<(TraceEvent Event, long Key)> entries)
    {
        foreach (var (happened, key) in entries)
        {
            if (!happened.IsBelowSensor)
            {
                Remember(key, events.Count);
            }

            events.Add(happened with { Cause = PlaceOf(happened.Cause) });
        }
    }

    private void Remember(long name, int place)
    {
        var (sensor, number) = SensorTrace.Split(name);
        if (!places.TryGetValue(sensor, out var ofSensor))
        {
            ofSensor = [];
            places[sensor] = ofSensor;
        }

        while (ofSensor.Count < number)
        {
            ofSensor.Add(-1);
        }

        ofSensor.Add(place);
    }

    private long? PlaceOf(long? name)
    {
        if (name is null)
        {
            return null;
        }

        // A callback that was stopped may have lost its last event.
        var (sensor, number) = SensorTrace.Split(name.Value);
        return places.TryGetValue(sensor, out var ofSensor) && number < ofSensor.Count && ofSensor[number] >= 0 ? ofSensor[number] : null;
    }

    /// <param name="Send">Below the sensor, the name of its send, which orders those sent at one time.</param>
    private readonly record struct EventOrder(Phase Phase, long Time, bool IsStep, long SentAt, long Send, int Sensor) : IComparable<EventOrder>
    {
        public static EventOrder Of((TraceEvent Event, long Key) entry)
        {
            var e = entry.Event;
            return e.IsBelowSensor
                ? new EventOrder(e.Phase, e.Time, IsStep: false, entry.Key, e.Cause!.Value, e.Sensor)
                : new EventOrder(e.Phase, e.Time, IsStep: true, 0, 0, e.Sensor);
        }

        public int CompareTo(EventOrder other) => AsTuple().CompareTo(other.AsTuple());

        private (int, long, bool, long, long, int) AsTuple() => ((int)Phase, Time, IsStep, SentAt, Send, Sensor);
    }
}

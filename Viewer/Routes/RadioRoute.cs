using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

internal enum Activity
{
    Backoff,
    Idle,
    Busy,
    Sending,
    Receiving,
    Overhearing,

    /// <summary>It was locked on the frame, which did not get through.</summary>
    Spoilt,

    /// <summary>The frame was meant for it, and passed by.</summary>
    Missed,
    Dropped,
    Computing,

    /// <summary>Its protocol has switched the radio off.</summary>
    Off,
}

/// <summary>What one radio did for a while, in nanoseconds of the round.</summary>
internal sealed record RadioSpan(Activity Activity, long From, long To, long Event, string Label, string Text);

/// <summary>The radio timeline: a lane for the selected sensor and for those around it, over a stretch of the current round.</summary>
internal static class RadioRoute
{
    private const int MostLanes = 40;
    private const int MostEventsInLane = 300;

    // A frame is recorded at its start by its sender; all else at its end.
    private const long LongestFrame = 133 * 8 * Ieee802154.BitTime;
    private const long LongestBackoff = 256 * Ieee802154.BackoffPeriod;

    private static readonly EventKind[] Drawn = [EventKind.Assess, EventKind.Transmit, EventKind.Receive, EventKind.Hear, EventKind.Miss, EventKind.Loss, EventKind.Drop];

    public static object Timeline(ViewRequest request)
    {
        var (trace, now) = (request.Trace, request.Now);
        var round = trace.RoundOf(now);
        var from = (long)Math.Clamp(request.Number("from") ?? 0, -1e18, 1e18);
        var to = (long)Math.Clamp(request.Number("to") ?? now.TimeNs, from, 1e18);
        var first = trace.FirstWhere(round.First, round.Last, e => e.TimeNs >= from - LongestFrame);
        var last = trace.FirstWhere(round.First, round.Last, e => e.TimeNs >= to + LongestBackoff) - 1;
        var hasFrames = request.Field.Network.Scenario.Mac.TracesFrames;
        return new
        {
            EndNs = trace.At(round.Last).TimeNs,
            Lanes = (hasFrames ? LanesOf(request, now, round) : []).Select(id =>
            {
                var events = trace.Between(first, last, new EventFilter { Sensors = [id], Kinds = Drawn }).Take(MostEventsInLane).ToList();
                var isCut = events.Count == MostEventsInLane && events[^1].TimeNs < to;
                var spans = LongSpansOf(request, id, round).Concat(events.SelectMany(SpansOf));
                return new { Id = id, Spans = spans.Where(span => span.To >= from && span.From <= to), CutAt = isCut ? events[^1].TimeNs : (long?)null };
            }),
        };
    }

    /// <summary>The selected and pinned sensors, those that spoilt the current frame for them, and then the nearest.</summary>
    private static IEnumerable<string> LanesOf(ViewRequest request, StoredEvent now, TracedRound round)
    {
        var viewed = request.Field;
        var chosen = request.Texts("sensor").DefaultIfEmpty(now.Sensor).ToList();
        string?[] involved = now.Kind is EventKind.Loss or EventKind.Miss && chosen.Contains(now.Sensor)
            ? [now.Peer, .. now.Interferers.Select(other => other.GetProperty("sensor").ToString())]
            : [];
        var near = viewed.Nearest(4 * MostLanes, viewed.PositionOf(chosen[0])).ConvertAll(viewed.IdOf);
        var traced = request.Trace.Milestones(near, round.First, round.Last).Select(e => e.Sensor).ToHashSet();
        return chosen.Concat(involved.OfType<string>()).Concat(near.Where(traced.Contains)).Distinct().Take(MostLanes);
    }

    /// <summary>These may begin and end far outside the stretch that is shown.</summary>
    private static IEnumerable<RadioSpan> LongSpansOf(ViewRequest request, string sensor, TracedRound round)
    {
        foreach (var solved in ComputingTime.DecisionsOf(request, sensor, round))
        {
            yield return new RadioSpan(Activity.Computing, ComputingTime.StartOf(solved), solved.TimeNs, solved.Number, "computing", solved.Text);
        }

        var switches = request.Trace.Between(round.First, round.Last, new EventFilter { Sensors = [sensor], Kinds = [EventKind.Switch] }).ToList();
        foreach (var (place, off) in switches.Index().Where(each => each.Item.Field("radio") == "off"))
        {
            var until = switches.ElementAtOrDefault(place + 1)?.TimeNs
                ?? request.Trace.At(request.Trace.FirstWhere(round.First, round.Last - 1, e => e.Phase == Phase.Sensing)).TimeNs;
            yield return new RadioSpan(Activity.Off, off.TimeNs, until, off.Number, "off", off.Text);
        }
    }

    private static IEnumerable<RadioSpan> SpansOf(StoredEvent e)
    {
        var airtime = Ieee802154.BitTime * (e.Whole("frame_bits") ?? Ieee802154.LastFrameBits(e.Bits));
        var waitedFrom = e.TimeNs - (e.Whole("waited_ns") ?? 0);
        var assessedFrom = e.TimeNs - Ieee802154.Assessment;
        return e.Kind switch
        {
            EventKind.Assess when e.Field("result") == "abandoned" => [Span(Activity.Backoff, waitedFrom, e.TimeNs)],
            EventKind.Assess => [Span(Activity.Backoff, waitedFrom, assessedFrom), Span(e.Field("result") == "busy" ? Activity.Busy : Activity.Idle, assessedFrom, e.TimeNs)],
            EventKind.Transmit => [Span(Activity.Sending, e.TimeNs, e.TimeNs + airtime)],
            EventKind.Drop => [Span(Activity.Dropped, e.TimeNs, e.TimeNs)],
            EventKind.Receive or EventKind.Hear => [Span(e.Field("what") == "overheard" ? Activity.Overhearing : Activity.Receiving, e.TimeNs - airtime, e.TimeNs)],

            // A packet that its sender gave up has no frame to show.
            _ when e.Whole("frame_bits") is null => [],
            _ => [Span(e.Field("locked") is null ? Activity.Missed : Activity.Spoilt, e.TimeNs - airtime, e.TimeNs)],
        };

        RadioSpan Span(Activity activity, long from, long to) => new(activity, from, to, e.Number, e.IsAck ? "ACK" : e.Type ?? "", e.Text);
    }
}

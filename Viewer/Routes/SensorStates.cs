using System.Text.Json;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

internal enum ShownState
{
    /// <summary>Takes part, and has no state for this round yet.</summary>
    Deciding,
    Active,
    Sleep,
    Failed,
    Drained,

    /// <summary>Outside the trace, in a run that kept no schedule.</summary>
    Unknown,
}

/// <summary>Some sensors' states at a moment: from their events, or from the schedule where the trace leaves them out.</summary>
internal sealed class SensorStates
{
    private readonly Layout layout;
    private readonly ILookup<string, StoredEvent> milestones;
    private readonly Dictionary<int, Row> schedule;
    private readonly HashSet<string> failedEarlier;
    private readonly bool isDecided;
    private readonly bool knowsAll;

    public SensorStates(ViewRequest request, IReadOnlyList<int> sensors, TracedRound round, long at)
    {
        var trace = request.Trace;
        layout = request.Layout;
        milestones = trace.Milestones(sensors.Select(layout.IdOf), round.First, round.Last).ToLookup(e => e.Sensor);
        schedule = trace.LimitedTo == "" ? [] : trace.Results.Database
            .Query("SELECT * FROM schedule WHERE run = @1 AND round = @2 AND place IN (SELECT value + 1 FROM json_each(@3))", trace.RunNumber, round.Round, JsonSerializer.Serialize(sensors))
            .ToDictionary(row => row.Int("place") - 1);
        failedEarlier = [.. trace.Between(1, round.First - 1, new EventFilter { Kinds = [EventKind.Failure] }).Select(e => e.Sensor)];
        At = at;
        isDecided = at >= round.DecisionEnd;

        // A failed run has no schedule, and may have ended before every sensor had begun its round.
        var endsAtStart = trace.Failure is not null && round.Last == trace.Count && trace.At(trace.Count) is { TimeNs: 0, Phase: Phase.Exchange };
        knowsAll = !endsAtStart && (trace.LimitedTo == "" || (layout.Network.HasFullDetail && trace.Failure is null));
    }

    private long At { get; }

    public ShownState Of(int sensor)
    {
        var id = layout.IdOf(sensor);
        if (milestones.Contains(id))
        {
            return milestones[id].Where(e => e.Number <= At && e.Kind is EventKind.State or EventKind.Sense or EventKind.Failure).MaxBy(e => e.Number) is not { } latest
                ? ShownState.Deciding
                : latest.Kind == EventKind.Failure ? ShownState.Failed : Parse(latest.Field("state"));
        }

        return schedule.TryGetValue(sensor, out var row) ? (isDecided ? Parse(row.Text("state")) : ShownState.Deciding)
            : failedEarlier.Contains(id) ? ShownState.Failed
            : knowsAll ? ShownState.Drained : ShownState.Unknown;
    }

    public bool TakesPart(int sensor) => milestones.Contains(layout.IdOf(sensor)) || schedule.ContainsKey(sensor);

    public bool Leads(int sensor) => milestones[layout.IdOf(sensor)].Any(e => e.Number <= At && e.Kind == EventKind.Election && e.Peer == e.Sensor);

    private static ShownState Parse(string? state) => state switch { "active" => ShownState.Active, "sleep" => ShownState.Sleep, _ => ShownState.Failed };
}

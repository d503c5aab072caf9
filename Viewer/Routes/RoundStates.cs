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

/// <summary>Sensors' states throughout a round: from their events, or from the schedule where the trace leaves them out.</summary>
internal sealed class RoundStates
{
    private readonly TracedRound round;
    private readonly Dictionary<int, List<(long From, ShownState State, int Mode)>> changes = [];
    private readonly Dictionary<int, long> leadsFrom = [];
    private readonly HashSet<int> failedEarlier;
    private readonly bool knowsAll;

    /// <param name="sensors">Null for all.</param>
    public RoundStates(ViewRequest request, IReadOnlyList<int>? sensors, TracedRound round)
    {
        var (trace, viewed) = (request.Trace, request.Field);
        this.round = round;
        foreach (var milestone in trace.Milestones(sensors?.Select(viewed.IdOf), round.First, round.Last))
        {
            Note(viewed.IndexOf(milestone.Sensor), milestone);
        }

        if (trace.LimitedTo != "")
        {
            ReadSchedule(trace, sensors);
        }

        failedEarlier = [.. trace.Between(1, round.First - 1, new EventFilter { Kinds = [EventKind.Failure] }).Select(e => viewed.IndexOf(e.Sensor))];

        // A failed run has no schedule, and may have ended before every sensor had begun its round.
        var endsAtStart = trace.Failure is not null && round.Last == trace.Count && trace.At(trace.Count) is { TimeNs: 0, Phase: Phase.Exchange };
        knowsAll = !endsAtStart && (trace.LimitedTo == "" || (viewed.Network.HasFullDetail && trace.Failure is null));
    }

    /// <param name="at">The event that has just happened.</param>
    public ShownState Of(int sensor, long at)
    {
        if (!changes.TryGetValue(sensor, out var own))
        {
            return failedEarlier.Contains(sensor) ? ShownState.Failed : knowsAll ? ShownState.Drained : ShownState.Unknown;
        }

        var state = ShownState.Deciding;
        foreach (var change in own)
        {
            state = change.From <= at ? change.State : state;
        }

        return state;
    }

    /// <summary>The number of its mode; 1 until it has another.</summary>
    public int ModeOf(int sensor, long at) => Math.Max(1, changes.GetValueOrDefault(sensor)?.FindLast(change => change.From <= at).Mode ?? 1);

    public bool TakesPart(int sensor) => changes.ContainsKey(sensor);

    public bool Leads(int sensor, long at) => leadsFrom.TryGetValue(sensor, out var from) && from <= at;

    private static ShownState Parse(string? state) => state switch { "active" => ShownState.Active, "sleep" => ShownState.Sleep, _ => ShownState.Failed };

    private void Note(int sensor, Milestone milestone)
    {
        var own = changes.TryGetValue(sensor, out var known) ? known : changes[sensor] = [];
        if (milestone.Kind is EventKind.State or EventKind.Sense or EventKind.Failure)
        {
            own.Add((milestone.Number, Parse(milestone.State), milestone.Mode));
        }
        else if (milestone is { Kind: EventKind.Election, ElectsItself: true })
        {
            leadsFrom.TryAdd(sensor, milestone.Number);
        }
    }

    private void ReadSchedule(Trace trace, IReadOnlyList<int>? sensors)
    {
        var sql = $"SELECT place, state, COALESCE(mode, 1) AS mode FROM schedule WHERE run = @1 AND round = @2{(sensors is null ? "" : " AND place IN (SELECT value + 1 FROM json_each(@3))")}";
        foreach (var row in trace.Results.Database.Query(sql, trace.RunNumber, round.Round, JsonSerializer.Serialize(sensors)))
        {
            changes.TryAdd(row.Int("place") - 1, [(round.DecisionEnd, Parse(row.Text("state")), row.Int("mode"))]);
        }
    }
}

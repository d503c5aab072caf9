using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Gathers a tile's part of one round: its sensors' reports, the packets that they missed, and their events.</summary>
internal sealed class TileAccounts(Patch patch, TileLayout layout)
{
    private readonly List<SensorReport> reports = [];
    private readonly LossCounter losses = new(layout);
    private readonly Dictionary<string, string> lossDetails = [];
    private readonly TraceFilter? filter = patch.Rules.Plan.Trace is { } request ? new TraceFilter(request) : null;
    private readonly List<long> keys = [];

    /// <summary>Those of the present instant, each with the time at which its packet was sent.</summary>
    private readonly List<(TraceEvent Event, long SentAt)> belowSensors = [];

    private TraceBlock? events;

    public Phase Phase { get; set; }

    public DelayHistogram Delays { get; } = new();

    public void Open(int round)
    {
        Phase = Phase.Exchange;
        events = patch.Rules.Plan.Traces(round) ? new TraceBlock() : null;
    }

    public void Add(StepTaken answer, long now)
    {
        if (answer.Report is { } report)
        {
            reports.Add(report);
        }

        foreach (var (name, happened) in answer.Events)
        {
            Record(happened with { Time = now, Phase = Phase }, name);
        }
    }

    /// <summary>Counts it and traces it.</summary>
    public void AddLoss(Transmission lost, LocalIndex receiver, long now, string reason)
    {
        CountLoss(lost, receiver, now);
        if (events is null)
        {
            return;
        }

        if (!lossDetails.TryGetValue(reason, out var detail))
        {
            detail = TraceDetail.Of(new { Reason = reason });
            lossDetails[reason] = detail;
        }

        AddBelowSensor(EventKind.Loss, receiver, lost, lost.Sender, now, detail);
    }

    public void CountLoss(Transmission lost, LocalIndex receiver, long now) => losses.Add(lost, receiver, now);

    public void AddBelowSensor(EventKind kind, LocalIndex sensor, Transmission sent, PatchIndex peer, long now, string detail)
    {
        var happened = PacketEvents.Of(patch, kind, layout.InPatch(sensor), sent, peer);
        belowSensors.Add((happened with { Cause = sent.Event, Detail = detail, Time = now, Phase = Phase }, sent.SentAt));
    }

    /// <summary>Records what the radio did at this instant, in the order in which <see cref="TraceMerger"/> needs it.</summary>
    public void FinishLanding()
    {
        if (belowSensors.Count == 0)
        {
            return;
        }

        foreach (var (happened, sentAt) in belowSensors.OrderBy(entry => (entry.SentAt, entry.Event.Cause, entry.Event.Sensor)))
        {
            Record(happened, sentAt);
        }

        belowSensors.Clear();
    }

    public RoundAccount Close()
    {
        var trace = events is null ? null : new TileTrace(events.ToArray(), [.. keys]);
        var account = new RoundAccount([.. reports], losses.Take(), Delays.Take(), trace);
        reports.Clear();
        keys.Clear();
        events = null;
        return account;
    }

    private void Record(in TraceEvent happened, long key)
    {
        // Others' sends are kept for now, since a chosen sensor may yet hear them.
        var isWanted = filter!.IsChosen(happened) || happened.Kind == EventKind.Send;

        // A round past the limit goes on unrecorded, since it may yet turn out to be a storm.
        if (isWanted && events!.Count <= Limits.TraceEventsInBlock)
        {
            events.Add(happened);
            keys.Add(key);
        }
    }
}

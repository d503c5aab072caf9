using System.Text.Json;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>The inspector: what one sensor knows and has spent at the current moment.</summary>
internal static class SensorRoute
{
    private static readonly JsonSerializerOptions AsTraced = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static object Inspect(ViewRequest request)
    {
        var (trace, viewed, now) = (request.Trace, request.Field, request.Now);
        var id = request.Texts("id").FirstOrDefault() ?? "";
        if (viewed.IsSink(id))
        {
            throw new InputException("The sink has no state to inspect. Choose a sensor.");
        }

        var (sensor, round) = (viewed.IndexOf(id), trace.RoundOf(now));
        var whole = EventsIn(round);
        var own = whole.Events.TakeWhile(e => e.Number <= now.Number).ToList();

        // A sensor that is out of the round still has the ledger that its last round left.
        var lastStart = own.Count > 0 ? null : trace.Milestones([id], 1, now.Number).Where(e => e.Kind == EventKind.Start).Max(e => (long?)e.Number);
        var introductions = own.Where(e => e.Phase == Phase.Exchange && e.Kind is EventKind.Receive or EventKind.Loss && e.Origin != id).GroupBy(e => e.Origin!).ToList();
        var peers = introductions.Select(copies => copies.FirstOrDefault(e => e.Kind == EventKind.Receive)).OfType<StoredEvent>().Take(Limits.SensorsInSubregion).ToList();
        var why = new Explanations(request, sensor, round, own);
        var state = new RoundStates(request, [sensor], round).Of(sensor, now.Number);
        var lastEvents = lastStart is null ? own : EventsIn(trace.RoundOf(trace.At(lastStart.Value))).Events;
        var ledger = LedgerOfHarvest(request, id, lastEvents) ?? WithHarvest(LedgerAfter(lastEvents), viewed.Network, sensor);
        var isCharged = (ledger?.RemainingJ ?? viewed.Network.EnergiesJ[sensor]) >= viewed.Network.Scenario.Get(Keys.Threshold);
        return new
        {
            Id = id,
            Position = viewed.Network.Deployment.Positions[sensor],
            viewed.Network.DiskOf(sensor).Range,
            Subregion = viewed.Network.SubregionOf(sensor) + 1,
            State = state,

            // A subregion's rounds end once no sensor that sees anything to cover is left.
            IsUnneeded = state == ShownState.Drained && isCharged && own.Count == 0,
            IsOnMains = viewed.Network.IsOnMains?[sensor] == true,
            InitialJ = viewed.Network.EnergiesJ[sensor],
            Ledger = ledger,
            OwnMetrics = OwnValues.At(trace, id, round, now.Number),
            Election = own.FindLast(e => e.Kind == EventKind.Election),
            Peers = peers.Select(heard => new { Id = heard.Origin, Event = heard.Number, heard.Hops, Packet = whole.ContentOf(heard) }),
            Missed = introductions.Where(copies => copies.All(e => e.Kind == EventKind.Loss)).Select(copies => new { Id = copies.Key, Event = copies.First().Number }),
            Why = why.All(),
            why.MarkedPoints,
            why.MarkedSensors,
            ReportPath = why.Journey.Path,
        };

        SensorRound EventsIn(TracedRound wanted) => viewed.SensorRounds.Get((id, wanted), () => new SensorRound(trace, id, wanted));
    }

    /// <summary>A harvest ends a sensor's round, and is all that happens to a drained one. Null unless that is its latest event.</summary>
    private static Ledger? LedgerOfHarvest(ViewRequest request, string id, List<StoredEvent> lastEvents)
    {
        if (!request.Field.Network.Scenario.Harvests)
        {
            return null;
        }

        var since = lastEvents is [{ Kind: EventKind.Start } start, ..] ? start.Number : 1;
        var harvests = new EventFilter { Sensors = [id], Kinds = [EventKind.Harvest] };
        var latest = request.Trace.Between(since, request.Now.Number, harvests, backward: true).FirstOrDefault();
        return latest?.Detail?.GetProperty("ledger").Deserialize<Ledger>(AsTraced);
    }

    /// <summary>Whatever was spent and did not come from the battery was harvested.</summary>
    private static Ledger? WithHarvest(Ledger? ledger, Network network, int sensor)
    {
        if (ledger is not { } known || !(network.Scenario.Harvests || network.Scenario.HasMains))
        {
            return ledger;
        }

        var spentJ = known.RadioJ + known.ComputeJ + known.ActiveJ + known.SleepJ;
        return known with { HarvestedJ = Math.Max(0, spentJ + known.RemainingJ - network.EnergiesJ[sensor]) };
    }

    /// <summary>The ledger in a round's start event, plus what each later event drew.</summary>
    private static Ledger? LedgerAfter(List<StoredEvent> events)
    {
        if (events is not [{ Kind: EventKind.Start, Detail: { } detail }, ..] || !detail.TryGetProperty("ledger", out var start))
        {
            return null;
        }

        return new Ledger(
            events.FindLast(e => e.BatteryJ is not null)?.BatteryJ ?? 0,
            Account("tx_j", e => e.Kind == EventKind.Send),
            Account("rx_j", e => e.Kind == EventKind.Receive),
            Account("compute_j", e => e.Kind is EventKind.Solve or EventKind.Solved or EventKind.Fuse),
            Account("active_j", e => e.Kind == EventKind.Sense && e.Field("state") == "active"),
            Account("sleep_j", e => e.Kind == EventKind.Sense && e.Field("state") == "sleep"))
        { ListenJ = Account("listen_j", _ => false) };

        // A radio that pays by time does so in one event, which has a part for each account. So does a sensor that is awake for part of a round.
        double Account(string name, Func<StoredEvent, bool> belongs) =>
            events.Aggregate(Part(start, name), (sum, e) => sum + (e.Kind == EventKind.Radio || e.Field("awake_share") is not null ? Part(e.Detail, name) : belongs(e) ? e.EnergyJ : 0));

        static double Part(JsonElement? accounts, string name) => accounts?.TryGetProperty(name, out var joules) == true ? joules.GetDouble() : 0;
    }
}

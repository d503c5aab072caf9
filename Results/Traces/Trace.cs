using System.Text.Json;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The event numbers at which a traced round and its phases begin and end.</summary>
internal sealed record TracedRound(int Round, long First, long ExchangeEnd, long DecisionEnd, long Last);

/// <summary>An event that changes how a sensor is drawn.</summary>
/// <param name="State">Of a state or sense event.</param>
internal readonly record struct Milestone(long Number, string Sensor, EventKind Kind, string? State, bool ElectsItself)
{
    /// <summary>The number of the sensor's mode.</summary>
    public int Mode { get; init; }
}

/// <summary>One run's stored trace. Every query goes through an index, and reads only what is enumerated.</summary>
internal sealed class Trace
{
    private const int EventsInPage = 10_000;

    private readonly long idBase;
    private readonly Row stored;

    public Trace(ResultsReader results, int run)
    {
        (Results, RunNumber, idBase) = (results, run, TraceTables.BaseOf(run));
        var failed = results.FailedRun(run);
        Failure = failed?.Text("cause");
        Run = failed ?? results.Run(run);
        stored = results.Database.Query("SELECT * FROM traces WHERE run = @1", run).FirstOrDefault() ?? throw Untraced(results);
        Count = stored.Long("events");
        LimitedTo = stored.Text("limited_to");
    }

    public ResultsReader Results { get; }

    public int RunNumber { get; }

    /// <summary>Its row of runs, or of failed_runs.</summary>
    public Row Run { get; }

    /// <summary>Why the run failed; null if it finished.</summary>
    public string? Failure { get; }

    /// <summary>Null for a run that failed.</summary>
    public string? Fingerprint => Failure is null ? Run.Text("fingerprint") : null;

    public long Count { get; }

    /// <summary>Empty for a whole trace.</summary>
    public string LimitedTo { get; }

    public List<string> PacketTypes
    {
        get
        {
            // A failed run has no table of traffic.
            var rows = Failure is null
                ? Results.Database.Query("SELECT DISTINCT type FROM traffic WHERE run = @1 ORDER BY type", RunNumber)
                : Results.Database.Query($"SELECT DISTINCT type FROM events WHERE kind = {(int)EventKind.Send} AND id BETWEEN @1 AND @2 ORDER BY type", idBase, idBase + Count);
            return [.. rows.Select(row => row.Text("type"))];
        }
    }

    public static List<int> RunsIn(ResultsReader results) => [.. results.Database.Query("SELECT run FROM traces ORDER BY run").Select(row => row.Int("run"))];

    public static InputException Untraced(ResultsReader results) => new(
        $"{results.Folder} holds no trace. Add --run N (a single run is run 1) to trace it now by replay, or record one next time with wsn run --trace.");

    /// <summary>Places the run's sensors again, which also works for a run that kept no rows of them.</summary>
    public Network BuildNetwork()
    {
        var subregions = Failure is null ? ResultsReader.FieldOf(Run).Subregions : stored.Int("subregions");
        return Results.NetworkOf(Run, undivided: subregions == 1);
    }

    public IEnumerable<TracedRound> Rounds(int from = 1) => Results.Database.Query("SELECT * FROM trace_rounds WHERE run = @1 AND round >= @2 ORDER BY round", RunNumber, from)
        .Select(row => new TracedRound(row.Int("round"), row.Long("first_event"), row.Long("exchange_end"), row.Long("decision_end"), row.Long("last_event")));

    public TracedRound RoundOf(StoredEvent happened) => Rounds(happened.Round).FirstOrDefault() ?? throw Results.Damaged($"round {happened.Round} of its trace is missing");

    public StoredEvent At(long number) => Results.Database.Query("SELECT * FROM events WHERE id = @1", idBase + Math.Clamp(number, 0, Count + 1)).Select(StoredEvent.Of).FirstOrDefault()
        ?? throw (number < 1 || number > Count ? new InputException($"There is no event {number}: this trace has {Count:N0}.") : Results.Damaged($"event {number} is missing"));

    public Dictionary<long, StoredEvent> AtEach(IEnumerable<long> numbers) => Results.Database
        .Query("SELECT * FROM events WHERE id IN (SELECT value + @1 FROM json_each(@2))", idBase, $"[{string.Join(',', numbers)}]")
        .Select(StoredEvent.Of).ToDictionary(happened => happened.Number);

    /// <summary>The event, its cause, that one's cause and so on, up to so many. The earliest comes first.</summary>
    public IEnumerable<StoredEvent> ChainTo(long number, int most) => Results.Database.Query(
        """
        WITH RECURSIVE chain (id) AS (VALUES (@1 + @2) UNION ALL SELECT @1 + cause FROM events JOIN chain USING (id) WHERE cause IS NOT NULL LIMIT @3)
        SELECT events.* FROM chain CROSS JOIN events USING (id) ORDER BY id
        """,
        idBase, number, most).Select(StoredEvent.Of);

    /// <summary>The number of the first event for which something holds that then holds for all later ones; one past the last if there is none.</summary>
    public long FirstWhere(long first, long last, Func<StoredEvent, bool> holds)
    {
        var (low, high) = (first, last + 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(At(middle)) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>Both ends included. With <paramref name="backward"/>, the latest comes first.</summary>
    public IEnumerable<StoredEvent> Between(long first, long last, EventFilter? filter = null, bool backward = false)
    {
        filter ??= new EventFilter();
        var (condition, parameters) = filter.Condition();

        // One arm for each sensor, which SQLite merges in order; with IN it would sort them all before giving the first.
        var arms = filter.Sensors.Count == 0
            ? [$"SELECT * FROM events WHERE id BETWEEN @1 AND @2{condition}"]
            : filter.Sensors.Select((_, i) => $"SELECT * FROM events INDEXED BY events_by_sensor WHERE sensor = @3 ->> {i} AND id BETWEEN @1 AND @2{condition}");
        return Results.Database.Query(
            $"{string.Join(" UNION ALL ", arms)} ORDER BY id{(backward ? " DESC" : "")}",
            [idBase + Math.Max(first, 1), idBase + Math.Min(last, Count), JsonSerializer.Serialize(filter.Sensors), .. parameters]).Select(StoredEvent.Of);
    }

    /// <summary>As <see cref="Between"/>, with no query open between two events, so that a slow consumer holds no lock.</summary>
    public IEnumerable<StoredEvent> InPages(long first, long last, EventFilter? filter = null)
    {
        while (first <= last)
        {
            var page = Between(first, last, filter).Take(EventsInPage).ToList();
            foreach (var happened in page)
            {
                yield return happened;
            }

            first = page.Count < EventsInPage ? last + 1 : Math.Max(first, page[^1].Number) + 1;
        }
    }

    /// <summary>Starts, elections, states, failures and sensing, each sensor's in order.</summary>
    /// <param name="sensors">Null for all.</param>
    public IEnumerable<Milestone> Milestones(IEnumerable<string>? sensors, long first, long last)
    {
        var columns = $"e.id, sensor, kind, IIF(kind IN ({(int)EventKind.State}, {(int)EventKind.Sense}), detail ->> 'state', NULL) AS state, "
            + $"IIF(kind IN ({(int)EventKind.State}, {(int)EventKind.Sense}), detail ->> 'mode', NULL) AS mode, peer IS sensor AS itself";
        var source = sensors is null
            ? "events e INDEXED BY events_by_kind WHERE"
            : "json_each(@3) j CROSS JOIN events e INDEXED BY milestones_by_sensor ON sensor = j.value AND";
        var rows = Results.Database.Query($"SELECT {columns} FROM {source} {TraceTables.IsMilestone} AND e.id BETWEEN @1 AND @2", idBase + first, idBase + last, JsonSerializer.Serialize(sensors));
        return rows.Select(row => new Milestone(row.Long("id") - idBase, row.Text("sensor"), (EventKind)row.Int("kind"), row["state"] as string, row.Long("itself") == 1)
        {
            Mode = (int)(row["mode"] as long? ?? 1),
        })
            .OrderBy(milestone => milestone.Number);
    }

    public bool Has(EventKind kind) => Between(1, Count, new EventFilter { Kinds = [kind] }).Any();

    /// <summary>The charge of each of these sensors after its latest event up to this one, if it has any.</summary>
    public Dictionary<string, double> Batteries(IEnumerable<string> sensors, long last) => Results.Database.Query(
        """
        SELECT j.value AS sensor, (SELECT battery_j FROM events e INDEXED BY events_by_sensor
            WHERE e.sensor = j.value AND e.id BETWEEN @1 AND @2 AND battery_j IS NOT NULL ORDER BY e.id DESC LIMIT 1) AS joules FROM json_each(@3) j
        """,
        idBase, idBase + last, JsonSerializer.Serialize(sensors)).Where(row => row["joules"] is not null).ToDictionary(row => row.Text("sensor"), row => row.Real("joules"));

    /// <summary>The values that a sensor has recorded about itself, and others about it.</summary>
    public IEnumerable<StoredEvent> RecordedAbout(string sensor, long first, long last) => Results.Database.Query(
        $"SELECT * FROM events WHERE kind = {(int)EventKind.Record} AND COALESCE(peer, sensor) = @3 AND id BETWEEN @1 AND @2 ORDER BY id",
        idBase + first,
        idBase + last,
        sensor).Select(StoredEvent.Of);

    /// <summary>The elections in which a sensor names itself.</summary>
    public IEnumerable<StoredEvent> Leaders(long first, long last) => Results.Database.Query(
        $"SELECT * FROM events WHERE kind = {(int)EventKind.Election} AND peer = sensor AND id BETWEEN @1 AND @2 ORDER BY id", idBase + first, idBase + last).Select(StoredEvent.Of);
}

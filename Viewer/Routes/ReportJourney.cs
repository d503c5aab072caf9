using System.Text.Json;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>Follows one sensor's report of a round to the sink, or to where it was lost. It looks ahead to the round's end.</summary>
internal sealed class ReportJourney(ViewRequest request, string maker, TracedRound round)
{
    private const string Data = "DATA";

    private readonly Trace trace = request.Trace;
    private readonly ViewedField viewed = request.Field;

    /// <summary>For the map: where the report has been, and last where it was sent in vain.</summary>
    public List<Point> Path { get; } = [];

    /// <summary>Null without a sink, and for a sensor that makes no report.</summary>
    public Explanation? Explain()
    {
        var isActive = viewed.Network.Sink is not null && EventsOf(maker, round.First, EventKind.Sense).Any(e => e.Field("state") == "active");
        return isActive ? new Explanation("Where does its report go?", [.. Steps()]) : null;
    }

    private IEnumerable<Reason> Steps()
    {
        Path.Add(viewed.PositionOf(maker));
        var (holder, since) = (maker, round.First);
        while (AttemptsOf(holder, since) is [.., var last] attempts)
        {
            var failures = attempts.TakeWhile(attempt => attempt.Landing?.Kind != EventKind.Receive).Count();
            var (send, landing) = failures < attempts.Count ? attempts[failures] : last;
            var next = send.Peer!;
            Path.Add(viewed.PositionOf(next));
            foreach (var (lost, loss) in attempts.Take(Math.Min(failures, attempts.Count - 1)))
            {
                yield return new Reason($"{TimeOf(lost)}: {holder} sends it to {lost.Peer} in vain: {CauseOf(loss)}.", Event: (loss ?? lost).Number);
            }

            if (landing?.Kind != EventKind.Receive)
            {
                yield return new Reason($"{TimeOf(send)}: {holder} sends it to {next}, and there the trail ends: {CauseOf(landing)}.", Event: (landing ?? send).Number);
                yield break;
            }

            if (viewed.IsSink(next))
            {
                yield return new Reason($"{TimeOf(landing)}: it reaches the sink, after {Wording.Count(Path.Count - 1, "hop")}.", Event: landing.Number);
                yield break;
            }

            yield return new Reason($"{TimeOf(landing)}: it reaches", [next], landing.Number);
            (holder, since) = (next, landing.Number);
        }

        yield return WhyItStaysWith(holder);
    }

    private static string TimeOf(StoredEvent e) => FormattableString.Invariant($"{e.TimeNs / 1e6:0.000} ms");

    private string CauseOf(StoredEvent? loss) => loss?.Field("reason") ?? (trace.LimitedTo == "" ? "it never arrived" : "the trace leaves out what became of it");

    /// <summary>Each time that the holder sends the report, and how that lands.</summary>
    private List<(StoredEvent Send, StoredEvent? Landing)> AttemptsOf(string holder, long since) =>
    [
        .. from send in EventsOf(holder, since, EventKind.Send).Where(Carries)
           select (send, EventsOf(send.Peer!, send.Number, EventKind.Receive, EventKind.Loss).FirstOrDefault(e => IsLandingOf(send, e))),
    ];

    private Reason WhyItStaysWith(string holder)
    {
        if (EventsOf(holder, round.First, EventKind.Failure).FirstOrDefault() is { } failure)
        {
            return new Reason($"It is lost with {holder}, which {failure.Text}.", Event: failure.Number);
        }

        var hasRoute = EventsOf(holder, round.First, EventKind.Receive).Any(e => e.Type == "ROUTE");
        return new Reason(hasRoute ? $"It stays with {holder}, which does not pass it on in this round." : $"It stays with {holder}, which hears of no route to the sink.");
    }

    /// <summary>Under contention a landing's cause is a frame, whose causes lead back to the send.</summary>
    private bool IsLandingOf(StoredEvent send, StoredEvent landing)
    {
        if (landing.Type != Data || landing.Peer != send.Sensor)
        {
            return false;
        }

        var cause = landing;
        while (cause is { Kind: not EventKind.Send, Cause: { } earlier })
        {
            cause = trace.At(earlier);
        }

        return cause.Number == send.Number;
    }

    private bool Carries(StoredEvent send) =>
        send is { Type: Data, Peer: not null, Detail: { ValueKind: JsonValueKind.Object } detail }
        && detail.TryGetProperty("packet", out var packet)
        && packet.TryGetProperty("readings", out var readings)
        && readings.EnumerateArray().Any(reading => reading.GetProperty("sensor").ToString() == maker);

    private IEnumerable<StoredEvent> EventsOf(string node, long since, params EventKind[] kinds) =>
        trace.Between(since, round.Last, new EventFilter { Sensors = [node], Kinds = kinds });
}

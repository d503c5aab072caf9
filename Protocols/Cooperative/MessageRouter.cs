using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>
/// Carries messages hop by hop, or in one transmission where the radio's direct mode can raise its power.
/// On a lossy radio each hop is acknowledged, and repeated until it is; a sensor then has one envelope on its way at a time.
/// </summary>
internal sealed class MessageRouter(ISensor sensor, Group group, Alarms alarms, Pace pace)
{
    private const int MostAttempts = 16;

    private readonly string receiptType = MeetsReceiptsOfReports(sensor.Scenario) ? "PLAN_RECEIPT" : "RECEIPT";

    private readonly bool reachesAll = Group.ReachesAll(sensor.Scenario);
    private readonly Queue<Envelope> waiting = new();
    private readonly Dictionary<SensorId, int> latestFrom = [];
    private int numbered;

    private Retransmitter<Outgoing, double> Retransmitter => field ??= new(Attempt);

    public bool IsIdle => Retransmitter.Due is null;

    public void StartRound()
    {
        latestFrom.Clear();
        waiting.Clear();
        Retransmitter.Clear();
    }

    /// <param name="route">Ending with the addressee, or with a sensor whose leader that is.</param>
    public void Send(RoutedMessage message, IEnumerable<SensorId> route, bool climbs = false) =>
        PassOn(new Envelope(0, [.. route], climbs, [], message));

    /// <returns>Whether this sensor is its addressee, and has not had it before.</returns>
    public bool Receive(Envelope envelope, SensorId from)
    {
        if (pace.IsLossy && sensor.Now < pace.Curfew)
        {
            sensor.Send(from, new Receipt(envelope.Number, receiptType));
            if (latestFrom.GetValueOrDefault(from) == envelope.Number)
            {
                return false;
            }

            latestFrom[from] = envelope.Number;
        }

        if (envelope.Route.Length == 0 && (!envelope.Climbs || group.Leads))
        {
            return true;
        }

        PassOn(envelope);
        return false;
    }

    public void OnReceipt(Receipt receipt)
    {
        if (Retransmitter.Confirm(outgoing => outgoing.Sent.Number == receipt.Number))
        {
            alarms.Cancel(Repeat);
            SendWaiting();
        }
    }

    private void PassOn(Envelope envelope)
    {
        waiting.Enqueue(envelope);
        SendWaiting();
    }

    private void SendWaiting()
    {
        while (Retransmitter.Due is null && waiting.TryDequeue(out var envelope))
        {
            // It skips to the last sensor of the route that is in range.
            var next = Math.Max(0, Array.FindLastIndex(envelope.Route, other => reachesAll || group.IsNeighbour(other)));
            var upward = reachesAll ? group.Leader.Sensor : group.Parent;
            var addressee = envelope.Route.Length > 0 ? envelope.Route[next] : upward;
            if (addressee is not { } to || to == sensor.Id || sensor.Now >= pace.Curfew)
            {
                continue;
            }

            numbered++;
            var onward = new Envelope(numbered, [.. envelope.Route.Skip(next + 1)], envelope.Climbs, [.. envelope.Trail, sensor.Id], envelope.Message);
            Retransmitter.Send(new Outgoing(to, onward, envelope));
        }
    }

    /// <summary>Reports to a sink are confirmed by a RECEIPT too, and two kinds of packet must not share a row of traffic.</summary>
    private static bool MeetsReceiptsOfReports(Scenario scenario) =>
        scenario.HasSink && scenario.Get(SinkKeys.Retries) > 0 && !scenario.KeepsErrorsOf(ReleaseVersion.OneOne);

    private double? Attempt(Outgoing outgoing, int attempt)
    {
        var bits = outgoing.Sent.Bits;
        var isHopeless = attempt > MostAttempts || (attempt > 1 && sensor.Now + pace.WaitForReceipt(bits, attempt) >= pace.Curfew);
        if (isHopeless)
        {
            GiveUp(outgoing);
            return null;
        }

        sensor.Send(outgoing.To, outgoing.Sent);
        if (!pace.IsLossy)
        {
            return null;
        }

        var wait = Math.Min(pace.WaitForReceipt(bits, attempt), pace.Curfew - sensor.Now);
        alarms.Set(wait, Repeat);
        return sensor.Now + wait;
    }

    // An alarm may ring a fraction of a nanosecond early.
    private void Repeat() => Retransmitter.RepeatDue(Retransmitter.Due!.Value);

    /// <summary>The message then takes another way, unless its route has none.</summary>
    private void GiveUp(Outgoing outgoing)
    {
        group.Forget(outgoing.To);
        var wasOnlyWay = reachesAll || (outgoing.Received.Route is [var first, ..] && first == outgoing.To);
        if (!wasOnlyWay)
        {
            waiting.Enqueue(outgoing.Received);
        }

        SendWaiting();
    }

    /// <param name="Received">As it came to this sensor.</param>
    private sealed record Outgoing(SensorId To, Envelope Sent, Envelope Received);
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// One sensor's part, for one round, in taking reports to the sink. Routes spread from the sink over the active sensors, each of which
/// takes the neighbour with the fewest hops for its parent, and among those the one with most energy. docs/sink.md has the rules.
/// </summary>
internal sealed class Reporter
{
    private const int RoutesOnLossyRadio = 3;

    private readonly IReportingSensor sensor;
    private readonly ReportTimes times;
    private readonly bool fuses;

    /// <summary>0 where nothing is sent again, and so no receipts are sent either.</summary>
    private readonly int retries;

    private readonly Retransmitter<DataPacket, long> retransmitter;

    /// <summary>Whose reports it has had, to tell a packet that comes again because its receipt was lost.</summary>
    private readonly HashSet<SensorId> makersSeen = [];

    /// <summary>To be merged with its own report.</summary>
    private readonly List<DataPacket> held = [];

    private Parent? parent;
    private long now;
    private long? routeDue;
    private long? reportDue;
    private int routesLeft;
    private bool hasReported;

    public Reporter(IReportingSensor sensor, ReportTimes times)
    {
        this.sensor = sensor;
        this.times = times;
        fuses = sensor.Scenario.Get(SinkKeys.Fusion);
        retries = sensor.Scenario.LosesPackets ? sensor.Scenario.Get(SinkKeys.Retries) : 0;
        retransmitter = new Retransmitter<DataPacket, long>(SendToParent);
        if (sensor.IsSink)
        {
            routesLeft = RoutesToSend;
            routeDue = times.Start;
        }
    }

    /// <summary>When <see cref="OnTimer"/> is to be called next.</summary>
    public long? Due => Instants.Earlier(Instants.Earlier(routeDue, reportDue), retransmitter.Due);

    private int Hops => parent is null ? 0 : parent.Route.Hops + 1;

    private int RoutesToSend => sensor.Scenario.LosesPackets ? RoutesOnLossyRadio : 1;

    /// <returns>False for a packet that is the protocol's, or the sink's.</returns>
    public bool Takes(Packet packet, SensorId from, long instant)
    {
        now = instant;
        switch (packet)
        {
            case Route route:
                OnRoute(route, from);
                return true;
            case DataPacket data:
                OnData(data, from);
                return !sensor.IsSink;
            case ReportReceipt receipt:
                retransmitter.Confirm(sent => sent.Readings[0].Sensor == receipt.FirstMaker);
                return true;
            default:
                return false;
        }
    }

    public void OnTimer(long instant)
    {
        now = instant;
        if (routeDue == now)
        {
            SendRoute();
        }

        if (reportDue == now)
        {
            SendReport();
        }

        retransmitter.RepeatDue(now);
    }

    private void OnRoute(Route route, SensorId from)
    {
        // Frames may carry further than the radio range, but not dependably.
        var isDependable = route.Position.IsWithin(sensor.Scenario.RadioRange, sensor.Position);
        if (sensor.IsSink || !sensor.IsActive || !isDependable)
        {
            return;
        }

        if (parent is null || route.Hops < parent.Route.Hops)
        {
            parent = new Parent(from, route);
            PlanSending();
        }
        else if (route.Hops == parent.Route.Hops && route.EnergyJ > parent.Route.EnergyJ)
        {
            parent = new Parent(from, route);
        }
    }

    private void PlanSending()
    {
        routesLeft = RoutesToSend;
        routeDue ??= BeforeCurfew(now + 1 + (long)(Luck() * times.Slot / 2));
        if (!hasReported)
        {
            var turn = fuses ? times.FusedAt(Hops, Luck()) : times.SingleAt(Luck());
            reportDue = BeforeCurfew(Math.Max(now + 1, turn));
        }
    }

    private void OnData(DataPacket data, SensorId from)
    {
        if (retries > 0)
        {
            sensor.SendOneHop(from, new ReportReceipt(data.Readings[0].Sensor, sensor.Scenario.InfoBits));
        }

        if (sensor.IsSink || (retries > 0 && !IsNew(data)))
        {
            return;
        }

        if (fuses && reportDue is not null)
        {
            held.Add(data);
        }
        else
        {
            retransmitter.Send(data);
        }
    }

    private bool IsNew(DataPacket data)
    {
        var before = makersSeen.Count;
        makersSeen.UnionWith(data.Readings.Select(reading => reading.Sensor));
        return makersSeen.Count > before;
    }

    private void SendRoute()
    {
        routesLeft--;
        routeDue = routesLeft > 0 ? BeforeCurfew(now + 1 + (long)((1 + Luck()) * times.Slot / 4)) : null;
        if (sensor.IsActive)
        {
            sensor.BroadcastAcrossBorders(new Route(Hops, sensor.Position, sensor.EnergyJ, sensor.Scenario.InfoBits));
        }
    }

    private void SendReport()
    {
        reportDue = null;
        hasReported = true;
        if (sensor.CountsAsActive)
        {
            held.Add(sensor.NewReport());
        }

        if (held.Count > 0 && sensor.IsActive)
        {
            retransmitter.Send(sensor.Fuse(held));
        }
    }

    private long? SendToParent(DataPacket data, int attempt)
    {
        if (parent is null || now >= times.Curfew || !sensor.IsActive)
        {
            return null;
        }

        sensor.SendOneHop(parent.Sensor, data);
        return attempt <= retries ? BeforeCurfew(now + (long)((1 + Luck()) * times.Slot)) : null;
    }

    private long? BeforeCurfew(long due) => due < times.Curfew ? due : null;

    /// <summary>On the ideal radio nothing need be spread out.</summary>
    private double Luck() => sensor.Scenario.PacketsContend ? sensor.NextRandom() : 0;

    private sealed record Parent(SensorId Sensor, Route Route);
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>What the routing of reports may ask of its sensor. No allowance limits it.</summary>
internal sealed partial class SensorNode : IReportingSensor
{
    public bool IsSink => patch.IsSink(self);

    public bool IsActive => round.Clock!.IsActive;

    public bool CountsAsActive => !round.Sleeps;

    public void SendOneHop(SensorId neighbour, Packet packet) => radio.SendOneHop(patch.IndexOf(neighbour)!.Value, packet, now);

    public void BroadcastAcrossBorders(Packet packet) => radio.BroadcastAcrossBorders(packet, now);

    private Reporter NewReporter()
    {
        // Where sensors change their state while sensing, those that count are known only in the middle of the round.
        var statesKnown = Math.Max(now, rules.Protocol.ActsWhileSensing ? rules.RoundNanoseconds / 2 : 0);
        var longestPacketBits = Math.Max(Scenario.InfoBits, Scenario.Get(SinkKeys.DataBits));
        var hopTime = rules.ArrivalOf(longestPacketBits, sentAt: 0);
        var farthest = Math.Sqrt(Field.SquaredDistanceToFarthestCorner(Sink!.Position));
        var times = new ReportTimes(Scenario, farthest, patch.SensorCount, hopTime, statesKnown + 1, rules.RoundNanoseconds);
        return new Reporter(this, times);
    }

    private bool IsTakenByReporter(Transmission arrived)
    {
        if (round.Reporter is null)
        {
            return false;
        }

        if (arrived.Packet is Route)
        {
            round.FirstRouteEvent ??= trace?.Cause;
        }

        return round.Reporter.Takes(arrived.Packet, patch.IdOf(arrived.Sender), now);
    }

    private ReportArrival[] ArrivalsAtSink() =>
        [.. ((SinkLogic)Logic!).Arrivals.Select(arrival => new ReportArrival(patch.IndexOf(arrival.Sensor)!.Value, arrival.DelaySeconds))];
}

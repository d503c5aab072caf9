using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Adds up the sensors' reports, in slot order, into the subregion's result. A place is a sensor's among its members.</summary>
internal sealed class SubregionLog
{
    private readonly int subregion;
    private readonly Fingerprint fingerprint = new();
    private readonly List<RoundTally> roundsInDetail = [];
    private readonly ActivityLog activity;
    private readonly Ledger[] ledgers;
    private readonly SubregionDetail? detail;
    private readonly List<SensorReport> reports = [];
    private readonly List<TrafficTally> traffic = [];

    /// <summary>Null without a sink.</summary>
    private readonly ActivityLog? delivered;

    private readonly int[] placesNearSink = [];
    private DeliveryTally deliveries;
    private int finishedRounds;

    public SubregionLog(Patch patch, Region region)
    {
        subregion = region.Number;
        activity = new ActivityLog(region.Size);
        ledgers = Arrays.Of(region.Size, place => default(Ledger) with { RemainingJ = patch.EnergiesJ[region.Slots[place]] });
        detail = patch.Rules.Plan.KeepsDetail ? new SubregionDetail([], ledgers, Arrays.Of(region.Size, _ => new List<TrafficTally>()), []) : null;
        if (patch.Sink is { } sink)
        {
            delivered = new ActivityLog(region.Size);
            placesNearSink = [.. Enumerable.Range(0, region.Size).Where(place => sink.Position.IsWithin(patch.Rules.RadioRange, patch.Positions[region.Slots[place]]))];
        }
    }

    /// <param name="place">Null for the sink.</param>
    public void AddTraffic(int? place, in TrafficTally tally)
    {
        tally.AddTo(traffic);
        if (detail is not null)
        {
            tally.AddTo(place is { } ofSensor ? detail.Traffic[ofSensor] : detail.SinkTraffic);
        }
    }

    public void AddDelivery(int place, double delaySeconds)
    {
        delivered!.MarkActive(place, finishedRounds + 1);
        deliveries = DeliveryTally.Sum(deliveries, new DeliveryTally(1, delaySeconds))!.Value;
    }

    public void Add(int place, SensorReport report)
    {
        ledgers[place] = report.Ledger;
        reports.Add(report);
        foreach (var tally in report.Traffic)
        {
            AddTraffic(place, tally);
        }

        if (report.Entry.State == SensorState.Active)
        {
            activity.MarkActive(place, finishedRounds + 1);
        }
    }

    public RoundTally FinishRound()
    {
        var (active, failed, leaders, withoutOrder, joules, decidedAt, solver) = (0, 0, 0, 0, 0.0, 0L, default(SolverTally));
        RadioTime? radio = null;
        foreach (var report in reports)
        {
            var entry = report.Entry;
            active += entry.State == SensorState.Active ? 1 : 0;
            failed += entry.State == SensorState.Failed ? 1 : 0;
            leaders += report.Led ? 1 : 0;
            withoutOrder += entry.State != SensorState.Failed && report.DecidedAt is null ? 1 : 0;
            joules += entry.EnergyJ - report.Ledger.RemainingJ;
            decidedAt = Math.Max(decidedAt, report.DecidedAt ?? 0);
            solver = solver.Plus(report.Solver);
            radio = RadioTime.Sum(radio, report.Radio);
            fingerprint.Add(entry.Sensor, (long)entry.State, entry.Leader ?? -1, BitConverter.DoubleToInt64Bits(report.Ledger.RemainingJ));
        }

        foreach (var tally in traffic)
        {
            fingerprint.Add(tally.Sent, tally.Received, tally.Lost, tally.BitsSent);

            // Where these are all zero, as on the ideal radio, the released fingerprint stays.
            if (tally.Collided + tally.AccessFailures + tally.Retries > 0)
            {
                fingerprint.Add(tally.Collided, tally.AccessFailures, tally.Retries, tally.Completed);
            }
        }

        if (delivered is not null)
        {
            fingerprint.Add(deliveries.Reports);
        }

        var round = new RoundTally(reports.Count, active, failed, leaders, withoutOrder, joules, decidedAt / 1e9, solver, traffic.ToArray())
        {
            Radio = radio,
            Delivered = delivered is null ? null : deliveries,
        };
        if (detail is not null)
        {
            roundsInDetail.Add(round);
            detail.Schedule.Add(Arrays.Of(reports.Count, place => reports[place].Entry));
        }

        finishedRounds++;
        deliveries = default;
        reports.Clear();
        traffic.Clear();
        return round;
    }

    public SubregionFinished Result(bool stoppedEarly) => new(
        subregion, fingerprint.Value, roundsInDetail, activity.Pages, ledgers.Aggregate(default(Ledger), (sum, ledger) => sum.Plus(ledger)), detail, stoppedEarly)
    {
        Delivered = delivered?.Pages ?? [],
        HasRun = finishedRounds > 0,
        RadioNearSinkJ = placesNearSink.Sum(place => ledgers[place].RadioJ),
    };
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Adds up the reports of a region's sensors, in deployment order, into the subregion's result.</summary>
internal sealed class SubregionLog
{
    private readonly Patch patch;
    private readonly Region region;
    private readonly Fingerprint fingerprint = new();
    private readonly ActivityLog activity;
    private readonly Ledger[] ledgers;
    private readonly List<RoundTally> roundsInDetail = [];

    /// <summary>Null in summary detail.</summary>
    private readonly SubregionDetail? detail;

    /// <summary>It has an entry for each mode of each member. Null where there is only one mode.</summary>
    private readonly ActivityLog? modes;

    /// <summary>Null without a sink.</summary>
    private readonly ActivityLog? delivered;

    /// <summary>Null without a plugin's metric of the field.</summary>
    private readonly SensorHistory? history;

    // Of the present round.
    private readonly List<SensorReport> reports = [];
    private readonly List<TrafficTally> traffic = [];
    private DeliveryTally deliveries;
    private double harvestedJ;
    private double harvestedByParticipantsJ;
    private int round = 1;

    public SubregionLog(Patch patch, Region region)
    {
        this.patch = patch;
        this.region = region;
        activity = new ActivityLog(region.Size);
        ledgers = Array.ConvertAll(region.Members, sensor => default(Ledger) with { RemainingJ = patch.InitialEnergyOf(sensor) });
        modes = patch.Rules.HasModes ? new ActivityLog(region.Size * patch.Rules.Sensing.Modes.Length) : null;
        delivered = patch.Sink is null ? null : new ActivityLog(region.Size);
        history = patch.Rules.Plan.KeepsHistory ? new SensorHistory([], []) : null;
        if (patch.Rules.Plan.KeepsDetail)
        {
            detail = new SubregionDetail([], ledgers, Arrays.Of(region.Size, _ => new List<TrafficTally>()), [], []);
        }
    }

    public ulong Fingerprint => fingerprint.Value;

    public bool WasActiveInLastRound(PatchIndex sensor) => IsMarkedInLastRound(activity, sensor);

    public bool WasDeliveredInLastRound(PatchIndex sensor) => delivered is not null && IsMarkedInLastRound(delivered, sensor);

    /// <param name="sensor">A member, or the sink.</param>
    public void AddTraffic(PatchIndex sensor, in TrafficTally tally)
    {
        tally.AddTo(traffic);
        if (detail is not null)
        {
            tally.AddTo(patch.IsSink(sensor) ? detail.SinkTraffic : detail.Traffic[patch.MemberNumberOf(sensor)]);
        }
    }

    public void AddDelivery(PatchIndex sensor, double delaySeconds)
    {
        delivered!.MarkActive(patch.MemberNumberOf(sensor), round);
        deliveries = DeliveryTally.Sum(deliveries, new DeliveryTally(1, delaySeconds))!.Value;
    }

    public void Add(SensorReport report)
    {
        var member = patch.MemberNumberOf(report.Sensor);
        var newJ = report.Ledger.HarvestedJ - ledgers[member].HarvestedJ;
        ledgers[member] = report.Ledger;
        harvestedJ += newJ;
        if (report.Entry.State == SensorState.Charging)
        {
            return;
        }

        harvestedByParticipantsJ += newJ;
        reports.Add(report);
        foreach (var tally in report.Traffic)
        {
            AddTraffic(report.Sensor, tally);
        }

        if (report.Entry.State == SensorState.Active)
        {
            activity.MarkActive(member, round);
            modes?.MarkActive((member * patch.Rules.Sensing.Modes.Length) + report.Entry.Mode - 1, round);
        }
    }

    public RoundTally FinishRound()
    {
        AddToFingerprint();
        var recorded = RecordedValues();
        var tally = Tally(recorded);
        if (detail is not null)
        {
            roundsInDetail.Add(tally);
            detail.Schedule.Add(Arrays.Of(reports.Count, place => reports[place].Entry));
            detail.Recorded.Add(recorded);
        }

        if (history is not null)
        {
            AddTo(history);
        }

        round++;
        deliveries = default;
        harvestedJ = 0;
        harvestedByParticipantsJ = 0;
        reports.Clear();
        traffic.Clear();
        return tally;
    }

    public SubregionFinished Result(bool stoppedEarly)
    {
        var energy = ledgers.Aggregate(default(Ledger), (sum, ledger) => sum.Plus(ledger));
        return new SubregionFinished(region.Number, fingerprint.Value, roundsInDetail, activity.Pages, energy, detail, stoppedEarly)
        {
            Delivered = delivered?.Pages ?? [],
            Modes = modes?.Pages ?? [],
            HasRun = round > 1,
            RadioNearSinkJ = patch.Sink is { } sink ? RadioJoulesAround(sink.Position) : 0,
            History = history,
        };
    }

    private bool IsMarkedInLastRound(ActivityLog log, PatchIndex sensor) => round > 1 && log.IsActive(patch.MemberNumberOf(sensor), round - 1);

    private double RadioJoulesAround(Point sink) => region.Members
        .Where(sensor => sink.IsWithin(patch.Rules.RadioRange, patch.PositionOf(sensor)))
        .Sum(sensor => ledgers[patch.MemberNumberOf(sensor)].RadioJ);

    private void AddToFingerprint()
    {
        foreach (var report in reports)
        {
            var entry = report.Entry;
            fingerprint.Add(entry.Sensor, (long)entry.State, entry.Leader ?? -1, BitConverter.DoubleToInt64Bits(report.Ledger.RemainingJ));
            if (modes is not null)
            {
                fingerprint.Add(entry.Mode);
            }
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
    }

    /// <summary>Where several sensors have recorded a value about the same one, the last in the deployment counts.</summary>
    private RecordedValue[] RecordedValues()
    {
        RecordedValues? values = null;
        foreach (var report in reports)
        {
            foreach (var value in report.Recorded ?? [])
            {
                values ??= new RecordedValues();
                values.Set(value);
            }
        }

        return values?.InOrder() ?? [];
    }

    private RoundTally Tally(RecordedValue[] recorded)
    {
        var active = 0;
        var failed = 0;
        var leaders = 0;
        var withoutOrder = 0;
        var joules = harvestedByParticipantsJ;
        var decidedAt = 0L;
        var solver = default(SolverTally);
        RadioTime? radio = null;
        foreach (var report in reports)
        {
            var state = report.Entry.State;
            active += state == SensorState.Active ? 1 : 0;
            failed += state == SensorState.Failed ? 1 : 0;
            leaders += report.Led ? 1 : 0;
            withoutOrder += state != SensorState.Failed && report.DecidedAt is null ? 1 : 0;
            joules += report.Entry.EnergyJ - report.Ledger.RemainingJ;
            decidedAt = Math.Max(decidedAt, report.DecidedAt ?? 0);
            solver = solver.Plus(report.Solver);
            radio = RadioTime.Sum(radio, report.Radio);
        }

        return new RoundTally(reports.Count, active, failed, leaders, withoutOrder, joules, decidedAt / 1e9, solver, traffic.ToArray())
        {
            Radio = radio,
            HarvestedJ = harvestedJ,
            Delivered = delivered is null ? null : deliveries,
            Recorded = QuantityTally.Of(recorded),
        };
    }

    private void AddTo(SensorHistory kept)
    {
        var isAlive = new bool[region.Size];
        foreach (var report in reports)
        {
            isAlive[patch.MemberNumberOf(report.Sensor)] = report.Entry.State != SensorState.Failed;
        }

        kept.IsAlive.Add(isAlive);
        kept.RemainingJ.Add(Array.ConvertAll(ledgers, ledger => ledger.RemainingJ));
    }
}

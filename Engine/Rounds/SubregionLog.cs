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
    private readonly RoundSums sums = new();
    private readonly List<ScheduleEntry> schedule = [];
    private readonly List<TrafficTally> traffic = [];
    private DeliveryTally deliveries;
    private bool[]? isAlive;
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

    /// <summary>A round lists its packet types as they were first lost, and then as the sensors report them. The fingerprint depends on that.</summary>
    public static List<LossTally> InOrder(List<LossTally> losses)
    {
        losses.Sort(static (a, b) => a.FirstAt != b.FirstAt ? a.FirstAt.CompareTo(b.FirstAt) : a.First.CompareTo(b.First));
        return losses;
    }

    public bool WasActiveInLastRound(PatchIndex sensor) => IsMarkedInLastRound(activity, sensor);

    public double RemainingJ(PatchIndex sensor) => ledgers[patch.MemberNumberOf(sensor)].RemainingJ;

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

    /// <summary>Before the round's reports, and <see cref="InOrder"/>.</summary>
    public void AddLoss(in LossTally loss) => AddTraffic(loss.Sensor, new TrafficTally(loss.Type, Lost: loss.Count));

    public void AddDelivery(PatchIndex sensor, double delaySeconds)
    {
        delivered!.MarkActive(patch.MemberNumberOf(sensor), round);
        deliveries = DeliveryTally.Sum(deliveries, new DeliveryTally(1, delaySeconds))!.Value;
    }

    public void Add(SensorReport report)
    {
        var member = patch.MemberNumberOf(report.Sensor);
        sums.Add(report, harvestedJ: report.Ledger.HarvestedJ - ledgers[member].HarvestedJ);
        ledgers[member] = report.Ledger;
        if (report.Entry.State == SensorState.Charging)
        {
            return;
        }

        AddToFingerprint(report);
        if (detail is not null)
        {
            schedule.Add(report.Entry);
        }

        if (history is not null)
        {
            isAlive ??= new bool[region.Size];
            isAlive[member] = report.Entry.State != SensorState.Failed;
        }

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
        AddTrafficToFingerprint();
        var (tally, recorded) = sums.Take([.. traffic], delivered is null ? null : deliveries);
        if (detail is not null)
        {
            roundsInDetail.Add(tally);
            detail.Schedule.Add([.. schedule]);
            detail.Recorded.Add(recorded);
        }

        history?.IsAlive.Add(isAlive ?? new bool[region.Size]);
        history?.RemainingJ.Add(Array.ConvertAll(ledgers, ledger => ledger.RemainingJ));
        round++;
        deliveries = default;
        isAlive = null;
        schedule.Clear();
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

    private void AddToFingerprint(SensorReport report)
    {
        var entry = report.Entry;
        fingerprint.Add(entry.Sensor, (long)entry.State, entry.Leader ?? -1, BitConverter.DoubleToInt64Bits(report.Ledger.RemainingJ));
        if (modes is not null)
        {
            fingerprint.Add(entry.Mode);
        }
    }

    private void AddTrafficToFingerprint()
    {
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
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Sorts the tiles' accounts of each round into the logs of a patch's regions, and knows from them who can go on.</summary>
internal sealed class PatchLog(Patch patch)
{
    private readonly Dictionary<int, SubregionLog> logs =
        patch.Regions.ToDictionary(region => region.Number, region => new SubregionLog(patch, region));

    /// <summary>Each sensor's report of the last round that it took part in.</summary>
    private readonly PatchArray<SensorReport?> latest = new(patch.Size);

    /// <summary>In summary detail, each round added up over the regions. Keeping them apart would fill the memory in a long run.</summary>
    private readonly List<RoundTally>? totals = patch.Rules.Plan.KeepsDetail ? null : [];

    private readonly DelayHistogram delays = new();
    private readonly PatchArray<SensingMode?>? neededFrom = NeededSensors.In(patch);
    private PatchArray<Standing> standings = new([]);

    /// <summary>Is found before the first round.</summary>
    private bool? hasBatteries;
    private int rounds;

    public long ScheduleRows { get; private set; }

    /// <summary>Up to the last round, without a break.</summary>
    public int RoundsWithNobodyAwake { get; private set; }

    /// <summary>Whether a sensor was too drained for the last round, or failed in it.</summary>
    public bool HasSeenDeath => standings.Items.Any(standing => standing is Standing.Absent or Standing.Charges) || patch.Sensors.Any(HasFailed);

    /// <summary>Whether a sensor that is needed can take part in another round. A run ends with its last battery, if it has any.</summary>
    public bool IsAnyoneLeft => patch.Sensors.Any(sensor => CouldGoOn(sensor) && !(patch.IsOnMains(sensor) && HasBatteries));

    private bool HasBatteries => hasBatteries ??= patch.Sensors.Any(sensor => !patch.IsOnMains(sensor) && CouldGoOn(sensor));

    public PatchArray<Standing> StandingsIn(int round)
    {
        standings = new PatchArray<Standing>(patch.Size);
        foreach (var sensor in patch.Sensors)
        {
            if (CanTakePart(sensor))
            {
                standings[sensor] = FailsAtOnce(sensor, round) ? Standing.FailsAtOnce : Standing.TakesPart;
            }
            else if (patch.Rules.Harvest is not null && !HasFailed(sensor))
            {
                standings[sensor] = Standing.Charges;
            }
        }

        if (patch.Sink is not null)
        {
            standings[patch.SinkIndex] = Standing.TakesPart;
        }

        return standings;
    }

    /// <summary>How far the run has come, from 0 to 1.</summary>
    public double ShareDone()
    {
        var byRounds = (double)rounds / patch.Rules.Plan.LastRound ?? 0;
        var usableJ = patch.Sensors.Where(CanTakePart).Sum(RemainingJ);
        var initialJ = patch.Sensors.Sum(patch.InitialEnergyOf);
        return patch.Rules.Harvest is null && initialJ > 0 ? Math.Max(byRounds, 1 - (usableJ / initialJ)) : byRounds;
    }

    public void AddRound(List<RoundAccount> accounts)
    {
        foreach (var account in accounts)
        {
            delays.Add(account.Delays);
            ScheduleRows += account.Reports.Length;
            foreach (var report in account.Reports)
            {
                latest[report.Sensor] = report;
            }
        }

        // A round lists its packet types as they were first lost, and then as the sensors report them. The fingerprint depends on that.
        AddLosses(accounts);
        if (patch.Sink is not null)
        {
            AddSink(latest[patch.SinkIndex]!);
        }

        RoundTally? total = null;
        var active = 0;
        var participants = 0;
        foreach (var region in patch.Regions)
        {
            var round = FinishRoundOf(region);
            active += round.Active;
            participants += round.Participants;
            if (totals is not null)
            {
                total = total?.Plus(round) ?? round;
            }
        }

        totals?.Add(total!);
        rounds++;
        RoundsWithNobodyAwake = active == 0 && participants > 0 ? RoundsWithNobodyAwake + 1 : 0;
    }

    /// <summary>For an episode, which keeps no detail.</summary>
    public PatchRound LastRound()
    {
        var sensors = Arrays.Of(patch.SensorCount, index => LastRoundOf((PatchIndex)index));
        return new PatchRound(totals!.LastOrDefault(), sensors, Array.ConvertAll(patch.Regions, region => logs[region.Number].Fingerprint));
    }

    public List<SubregionFinished> Results()
    {
        var results = new List<SubregionFinished>();
        foreach (var region in patch.Regions)
        {
            var couldGoOn = Array.Exists(region.Members, CouldGoOn);
            results.Add(logs[region.Number].Result(stoppedEarly: couldGoOn));
        }

        results[0] = results[0] with { Delays = delays.Take(), Rounds = totals ?? results[0].Rounds };
        return results;
    }

    private void AddLosses(List<RoundAccount> accounts)
    {
        var losses = new List<LossTally>();
        foreach (var account in accounts)
        {
            losses.AddRange(account.Losses);
        }

        losses.Sort(static (a, b) => (a.FirstAt, a.First).CompareTo((b.FirstAt, b.First)));
        foreach (var loss in losses)
        {
            LogOf(loss.Sensor).AddTraffic(loss.Sensor, new TrafficTally(loss.Type, Lost: loss.Count));
        }
    }

    private void AddSink(SensorReport sink)
    {
        foreach (var tally in sink.Traffic)
        {
            LogOf(sink.Sensor).AddTraffic(sink.Sensor, tally);
        }

        foreach (var (sensor, delaySeconds) in sink.Arrivals!)
        {
            if (latest[sensor]!.Entry.State == SensorState.Active)
            {
                LogOf(sensor).AddDelivery(sensor, delaySeconds);
            }
        }
    }

    private RoundTally FinishRoundOf(Region region)
    {
        var log = logs[region.Number];
        foreach (var sensor in region.Members)
        {
            if (standings[sensor] != Standing.Absent)
            {
                log.Add(latest[sensor]!);
            }
        }

        return log.FinishRound();
    }

    private SensorRound LastRoundOf(PatchIndex sensor)
    {
        var log = LogOf(sensor);
        var knownJ = patch.IsOnMains(sensor) ? Mains.AsBatteryJ : RemainingJ(sensor);
        return new SensorRound(patch.IdOf(sensor), log.WasActiveInLastRound(sensor), log.WasDeliveredInLastRound(sensor), knownJ, CanTakePart(sensor))
        {
            Mode = latest[sensor]?.Entry.Mode ?? 0,
        };
    }

    private SubregionLog LogOf(PatchIndex sensor) => logs[patch.RegionOf(sensor).Number];

    // Before INFO nobody has been elected yet, so "the leader" is last round's.
    private bool FailsAtOnce(PatchIndex sensor, int round) => patch.FateOf(sensor, round, FailureMoment.BeforeInfo) switch
    {
        Fate.Fails => true,
        Fate.FailsIfLeading => latest[sensor]?.Led == true,
        _ => false,
    };

    private bool CouldGoOn(PatchIndex sensor) => (CanTakePart(sensor) || CanComeBack(sensor)) && IsNeeded(sensor);

    private bool IsNeeded(PatchIndex sensor) => neededFrom is not { } modes
        || (modes[sensor] is { } cheapest && patch.Rules.Sensing.CanAfford(MostChargeJ(sensor), cheapest));

    /// <summary>That it can have from now on.</summary>
    private double MostChargeJ(PatchIndex sensor) => patch.IsOnMains(sensor) ? Mains.AsBatteryJ
        : patch.Rules.Harvest is null ? RemainingJ(sensor)
        : Harvest.CapacityJ(patch.Rules.Scenario, patch.InitialEnergyOf(sensor));

    private bool CanComeBack(PatchIndex sensor) => patch.Rules.Harvest is not null
        && !HasFailed(sensor)
        && Harvest.CapacityJ(patch.Rules.Scenario, patch.InitialEnergyOf(sensor)) >= patch.Rules.ThresholdJ;

    private bool HasFailed(PatchIndex sensor) => latest[sensor]?.Entry.State == SensorState.Failed;

    private double RemainingJ(PatchIndex sensor) => latest[sensor]?.Ledger.RemainingJ ?? patch.InitialEnergyOf(sensor);

    private bool CanTakePart(PatchIndex sensor) =>
        (RemainingJ(sensor) >= patch.Rules.ThresholdJ || patch.IsOnMains(sensor)) && !HasFailed(sensor);
}

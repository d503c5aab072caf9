using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Sorts the tiles' accounts of each round into the logs of a patch's regions.</summary>
internal sealed class PatchLog(Patch patch, Attendance attendance)
{
    private readonly Dictionary<int, SubregionLog> logs =
        patch.Regions.ToDictionary(region => region.Number, region => new SubregionLog(patch, region));

    /// <summary>In summary detail, each round added up over the regions. Keeping them apart would fill the memory in a long run.</summary>
    private readonly List<RoundTally>? totals = patch.Rules.Plan.KeepsDetail ? null : [];

    /// <summary>Of the round that is being added.</summary>
    private readonly PatchArray<SensorReport?> reports = new(patch.Size);

    private readonly DelayHistogram delays = new();

    public long ScheduleRows { get; private set; }

    /// <returns>How many of the round's participants were active.</returns>
    public (int Active, int Participants) AddRound(List<RoundAccount> accounts)
    {
        var losses = new List<LossTally>();
        foreach (var account in accounts)
        {
            losses.AddRange(account.Losses);
            delays.Add(account.Delays);
            ScheduleRows += account.Reports.Length;
            foreach (var report in account.Reports)
            {
                reports[report.Sensor] = report;
                attendance.Note(report);
            }
        }

        foreach (var loss in SubregionLog.InOrder(losses))
        {
            LogOf(loss.Sensor).AddLoss(loss);
        }

        if (patch.Sink is not null)
        {
            AddSink(reports[patch.SinkIndex]!);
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
        Array.Clear(reports.Items);
        return (active, participants);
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
            var couldGoOn = Array.Exists(region.Members, attendance.CouldGoOn);
            results.Add(logs[region.Number].Result(stoppedEarly: couldGoOn));
        }

        results[0] = results[0] with { Delays = delays.Take(), Rounds = totals ?? results[0].Rounds };
        return results;
    }

    private void AddSink(SensorReport sink)
    {
        foreach (var tally in sink.Traffic)
        {
            LogOf(sink.Sensor).AddTraffic(sink.Sensor, tally);
        }

        foreach (var (sensor, delaySeconds) in sink.Arrivals!)
        {
            if (reports[sensor]!.Entry.State == SensorState.Active)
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
            if (attendance.StandingOf(sensor) != Standing.Absent)
            {
                log.Add(reports[sensor]!);
            }
        }

        return log.FinishRound();
    }

    private SensorRound LastRoundOf(PatchIndex sensor)
    {
        var log = LogOf(sensor);
        var knownJ = patch.IsOnMains(sensor) ? Mains.AsBatteryJ : attendance.RemainingJ(sensor);
        var goesOn = attendance.CanTakePart(sensor);
        return new SensorRound(patch.IdOf(sensor), log.WasActiveInLastRound(sensor), log.WasDeliveredInLastRound(sensor), knownJ, goesOn)
        {
            Mode = attendance.ModeOf(sensor),
        };
    }

    private SubregionLog LogOf(PatchIndex sensor) => logs[patch.RegionOf(sensor).Number];
}

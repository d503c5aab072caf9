using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Sorts the tiles' accounts of each round into the logs of a patch's regions, and knows from them who can go on.</summary>
internal sealed class PatchLog(Patch patch)
{
    private readonly Dictionary<int, SubregionLog> logs = patch.Regions.ToDictionary(region => region.Number, region => new SubregionLog(patch, region));

    /// <summary>By slot, the report of the last round that the sensor took part in.</summary>
    private readonly SensorReport?[] latest = new SensorReport?[patch.Size];

    /// <summary>In summary detail, each round added up over the regions. Keeping them apart would fill the memory in a long run.</summary>
    private readonly List<RoundTally>? totals = patch.Rules.Plan.KeepsDetail ? null : [];

    private readonly DelayHistogram delays = new();
    private readonly bool[]? isNeeded = patch.FindNeeded();
    private Standing[] standings = [];

    public long ScheduleRows { get; private set; }

    /// <summary>Whether a sensor was too drained for the last round, or failed in it.</summary>
    public bool HasSeenDeath => standings.Contains(Standing.Absent) || latest.Any(report => report?.Entry.State == SensorState.Failed);

    /// <returns>By slot; null if nobody who is needed can take part.</returns>
    public Standing[]? StandingsIn(int round)
    {
        standings = new Standing[patch.Size];
        var isAnyoneLeft = false;
        for (var slot = 0; slot < patch.Sensors; slot++)
        {
            if (CanTakePart(slot))
            {
                // Before INFO nobody has been elected yet, so "the leader" is last round's.
                var fate = patch.FateOf(slot, round, FailureMoment.BeforeInfo);
                var fails = fate == Fate.Fails || (fate == Fate.FailsIfLeading && latest[slot]?.Led == true);
                standings[slot] = fails ? Standing.FailsAtOnce : Standing.TakesPart;
                isAnyoneLeft |= IsNeeded(slot);
            }
        }

        standings.AsSpan(patch.Sensors).Fill(Standing.TakesPart);
        return isAnyoneLeft ? standings : null;
    }

    /// <summary>The share of the initial energy that can no longer be used.</summary>
    public double DrainedShare() =>
        1 - (Enumerable.Range(0, patch.Sensors).Where(CanTakePart).Sum(RemainingJ) / Math.Max(patch.EnergiesJ.Sum(), double.Epsilon));

    /// <summary>A round lists its packet types as they were first lost, and then as the sensors report them. The fingerprint depends on that.</summary>
    public void AddRound(List<RoundAccount> accounts)
    {
        var losses = new List<LossTally>();
        foreach (var account in accounts)
        {
            losses.AddRange(account.Losses);
            delays.Add(account.Delays);
            ScheduleRows += account.Reports.Length;
            foreach (var report in account.Reports)
            {
                latest[report.Slot] = report;
            }
        }

        losses.Sort(static (a, b) => (a.FirstAt, a.First).CompareTo((b.FirstAt, b.First)));
        foreach (var loss in losses)
        {
            AddTraffic(loss.Slot, new TrafficTally(loss.Type, Lost: loss.Count));
        }

        if (patch.Sink is not null)
        {
            AddSink(latest[patch.Sensors]!);
        }

        RoundTally? total = null;
        foreach (var region in patch.Regions)
        {
            var log = logs[region.Number];
            for (var place = 0; place < region.Size; place++)
            {
                if (standings[region.Slots[place]] != Standing.Absent)
                {
                    log.Add(place, latest[region.Slots[place]]!);
                }
            }

            var round = log.FinishRound();
            if (totals is not null)
            {
                total = total?.Plus(round) ?? round;
            }
        }

        totals?.Add(total!);
    }

    public List<SubregionFinished> Results()
    {
        var results = patch.Regions.Select(region => logs[region.Number].Result(stoppedEarly: region.Slots.Any(slot => CanTakePart(slot) && IsNeeded(slot)))).ToList();
        results[0] = results[0] with { Delays = delays.Take(), Rounds = totals ?? results[0].Rounds };
        return results;
    }

    private void AddTraffic(int slot, in TrafficTally tally) => logs[patch.RegionOf(slot).Number].AddTraffic(patch.IsSink(slot) ? null : patch.PlaceInRegion(slot), tally);

    private void AddSink(SensorReport sink)
    {
        Array.ForEach(sink.Traffic, tally => AddTraffic(sink.Slot, tally));
        foreach (var (slot, delaySeconds) in sink.Arrivals!.Where(arrival => latest[arrival.Sensor]!.Entry.State == SensorState.Active))
        {
            logs[patch.RegionOf(slot).Number].AddDelivery(patch.PlaceInRegion(slot), delaySeconds);
        }
    }

    private bool IsNeeded(int slot) => isNeeded?[slot] ?? true;

    private double RemainingJ(int slot) => latest[slot]?.Ledger.RemainingJ ?? patch.EnergiesJ[slot];

    private bool CanTakePart(int slot) => RemainingJ(slot) >= patch.Rules.ThresholdJ && latest[slot]?.Entry.State != SensorState.Failed;
}

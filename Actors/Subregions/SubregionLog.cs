using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Adds up the sensors' reports, in slot order, into the subregion's result.</summary>
internal sealed class SubregionLog
{
    private readonly SubregionSetup setup;
    private readonly Fingerprint fingerprint = new();
    private readonly List<RoundTally> rounds = [];
    private readonly ActivityLog activity;
    private readonly Ledger[] ledgers;
    private readonly SubregionDetail? detail;
    private readonly SensorReport?[] latest;
    private readonly List<SensorReport> reports = [];
    private readonly List<TrafficTally> traffic = [];

    public SubregionLog(SubregionSetup setup)
    {
        this.setup = setup;
        activity = new ActivityLog(setup.Size);
        ledgers = [.. setup.Request.EnergiesJ.Select(joules => default(Ledger) with { RemainingJ = joules })];
        latest = new SensorReport?[setup.Size];
        detail = setup.Request.KeepsDetail ? new SubregionDetail([], ledgers, [.. ledgers.Select(_ => new List<TrafficTally>())]) : null;
    }

    public long ScheduleRows { get; private set; }

    public bool LedLastRound(int slot) => latest[slot]?.Led == true;

    public List<int> AbleToTakePart()
    {
        var able = new List<int>(setup.Size);
        for (var slot = 0; slot < setup.Size; slot++)
        {
            if (ledgers[slot].RemainingJ >= setup.ThresholdJ && latest[slot]?.Entry.State != SensorState.Failed)
            {
                able.Add(slot);
            }
        }

        return able;
    }

    /// <summary>The share of the initial energy that can no longer be used.</summary>
    public double DrainedShare() => 1 - (AbleToTakePart().Sum(slot => ledgers[slot].RemainingJ) / Math.Max(setup.Request.EnergiesJ.Sum(), double.Epsilon));

    public void AddTraffic(int slot, in TrafficTally tally)
    {
        tally.AddTo(traffic);
        if (detail is not null)
        {
            tally.AddTo(detail.Traffic[slot]);
        }
    }

    public void Add(int slot, SensorReport report)
    {
        (latest[slot], ledgers[slot]) = (report, report.Ledger);
        reports.Add(report);
        foreach (var tally in report.Traffic)
        {
            AddTraffic(slot, tally);
        }

        if (report.Entry.State == SensorState.Active)
        {
            activity.MarkActive(slot, rounds.Count + 1);
        }
    }

    public void FinishRound()
    {
        var (active, failed, leaders, withoutOrder, joules, decidedAt, solver) = (0, 0, 0, 0, 0.0, 0L, default(SolverTally));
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
            fingerprint.Add(entry.Sensor, (long)entry.State, entry.Leader ?? -1, BitConverter.DoubleToInt64Bits(report.Ledger.RemainingJ));
        }

        foreach (var tally in traffic)
        {
            fingerprint.Add(tally.Sent, tally.Received, tally.Lost, tally.BitsSent);
        }

        rounds.Add(new RoundTally(reports.Count, active, failed, leaders, withoutOrder, joules, decidedAt / 1e9, solver, traffic.ToArray()));
        detail?.Schedule.Add([.. reports.Select(report => report.Entry)]);
        ScheduleRows += reports.Count;
        reports.Clear();
        traffic.Clear();
    }

    public SubregionFinished Result() => new(
        setup.Request.Subregion, fingerprint.Value, rounds, activity.Pages, ledgers.Aggregate(default(Ledger), (sum, ledger) => sum.Plus(ledger)), detail,
        StoppedEarly: AbleToTakePart().Count > 0);
}

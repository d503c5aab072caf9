using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Knows from the sensors' reports who of a patch takes part in a round, and whether there is another. A margin has no say in that.</summary>
internal sealed class Attendance(Patch patch)
{
    private readonly PatchArray<Latest> latest = new(Arrays.Of(patch.Size, sensor => new Latest(patch.InitialEnergyOf((PatchIndex)sensor))));
    private readonly PatchArray<SensingMode?>? neededFrom = NeededSensors.In(patch);
    private PatchArray<Standing> standings = new(patch.Size);

    /// <summary>Is found before the first round.</summary>
    private bool? hasBatteries;
    private int rounds;

    /// <summary>Whether a sensor was too drained for the last round, or failed in it.</summary>
    public bool HasSeenDeath => rounds > 0 && Counted.Any(sensor => standings[sensor] is Standing.Absent or Standing.Charges || HasFailed(sensor));

    /// <summary>Whether a sensor that is needed can take part in another round. A run ends with its last battery, if it has any.</summary>
    public bool IsAnyoneLeft => Counted.Any(sensor => CouldGoOn(sensor) && !(patch.IsOnMains(sensor) && HasBatteries));

    private IEnumerable<PatchIndex> Counted => patch.HasMargin ? patch.Sensors.Where(sensor => !patch.IsInMargin(sensor)) : patch.Sensors;

    private bool HasBatteries => hasBatteries ??= patch.Sensors.Any(sensor => !patch.IsOnMains(sensor) && CouldGoOn(sensor));

    /// <summary>In the round that was begun last.</summary>
    public Standing StandingOf(PatchIndex sensor) => standings[sensor];

    /// <summary>In the last round that it took part in.</summary>
    public byte ModeOf(PatchIndex sensor) => latest[sensor].Mode;

    public void Note(SensorReport report) =>
        latest[report.Sensor] = new Latest(report.Ledger.RemainingJ, report.Entry.State == SensorState.Failed, report.Led, report.Entry.Mode);

    public void EndRound() => rounds++;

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

    public bool CouldGoOn(PatchIndex sensor) => (CanTakePart(sensor) || CanComeBack(sensor)) && IsNeeded(sensor);

    public double RemainingJ(PatchIndex sensor) => latest[sensor].RemainingJ;

    public bool CanTakePart(PatchIndex sensor) =>
        (RemainingJ(sensor) >= patch.Rules.ThresholdJ || patch.IsOnMains(sensor)) && !HasFailed(sensor);

    // Before INFO nobody has been elected yet, so "the leader" is last round's.
    private bool FailsAtOnce(PatchIndex sensor, int round) => patch.FateOf(sensor, round, FailureMoment.BeforeInfo) switch
    {
        Fate.Fails => true,
        Fate.FailsIfLeading => latest[sensor].Led,
        _ => false,
    };

    private bool IsNeeded(PatchIndex sensor) => neededFrom is not { } modes
        || (modes[sensor] is { } cheapest && patch.Rules.Sensing.CanAfford(MostChargeJ(sensor), cheapest));

    /// <summary>That it can have from now on.</summary>
    private double MostChargeJ(PatchIndex sensor) => patch.IsOnMains(sensor) ? Mains.AsBatteryJ
        : patch.Rules.Harvest is null ? RemainingJ(sensor)
        : Harvest.CapacityJ(patch.Rules.Scenario, patch.InitialEnergyOf(sensor));

    private bool CanComeBack(PatchIndex sensor) => patch.Rules.Harvest is not null
        && !HasFailed(sensor)
        && Harvest.CapacityJ(patch.Rules.Scenario, patch.InitialEnergyOf(sensor)) >= patch.Rules.ThresholdJ;

    private bool HasFailed(PatchIndex sensor) => latest[sensor].HasFailed;

    /// <summary>What still matters of a sensor's last report.</summary>
    private readonly record struct Latest(double RemainingJ, bool HasFailed = false, bool Led = false, byte Mode = 0);
}

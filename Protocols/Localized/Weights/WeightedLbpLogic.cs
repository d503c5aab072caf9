using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// <see cref="Lbp"/> with weights and modes. A sensor decides once it needs the same mode whether or not the poorer neighbours help.
/// With several headings nobody can count on an undecided neighbour, so the richest choose first.
/// </summary>
internal sealed class WeightedLbpLogic(ISensor sensor) : SensorLogic
{
    /// <summary>Timers are rounded to this.</summary>
    private const double Nanosecond = 1e-9;

    /// <summary>Of the window, over which a look is put off where packets contend.</summary>
    private const double Spread = 0.02;

    private readonly OwnWeights weights = new(sensor);
    private readonly double window = sensor.Scenario.Get(DecisionWindow.Key);
    private readonly bool hasHeadings = sensor.Scenario.HeadingCount > 1;

    /// <summary>Those that share a point, with what each would add at its longest range.</summary>
    private readonly Dictionary<SensorId, (Disk Disk, bool IsRicher, double[] Weights)> undecided = [];
    private double[] lacking = [];
    private double deadline;
    private bool isDecided;
    private bool isAboutToLook;

    public override void OnRoundStart()
    {
        undecided.Clear();
        lacking = weights.AllNeeds();
        isDecided = weights.IsEmpty;
        isAboutToLook = false;
        if (!weights.IsEmpty)
        {
            sensor.Broadcast(BatteryNotice.Of(sensor));
        }
    }

    public override void OnPacket(Packet packet, SensorId origin)
    {
        if (packet is BatteryNotice battery && !isDecided)
        {
            Meet(origin, battery);
        }
        else if (packet is Decided decided && !isDecided && undecided.Remove(origin, out var neighbour))
        {
            OwnWeights.Supply(lacking, decided.Mode == 0 ? [] : weights.WeightsOf(neighbour.Disk, sensor.Scenario.Modes[decided.Mode - 1]));
            LookSoon();
        }
    }

    public override void OnDecision()
    {
        if (weights.IsEmpty)
        {
            sensor.SetState(active: false, "it sees nothing that is to be covered");
            return;
        }

        deadline = sensor.Now + window;
        LookSoon();
    }

    public override void OnTimer()
    {
        isAboutToLook = false;
        if (SettledMode() is { } mode)
        {
            Decide(mode, mode == 0 ? "workers or richer sensors see all its points" : "its points need it");
        }
        else if (sensor.Now >= deadline - Nanosecond)
        {
            Decide(weights.ModeOfMostGain(lacking), "it was still undecided when the window ended");
        }
        else
        {
            sensor.SetTimer(deadline - sensor.Now);
        }
    }

    private void Meet(SensorId id, BatteryNotice battery)
    {
        var scenario = sensor.Scenario;
        var disk = battery.DiskFor(sensor);
        var byHeading = scenario.Modes.Take(scenario.HeadingCount).Select(mode => weights.WeightsOf(disk, scenario.AffordableMode(battery.EnergyJ, mode)));
        if (byHeading.FirstOrDefault(added => Array.Exists(added, weight => weight > 0)) is { } shared)
        {
            undecided[id] = (disk, (battery.EnergyJ, id.Index).CompareTo((sensor.EnergyJ, sensor.Id.Index)) > 0, shared);
        }
    }

    /// <returns>Null to wait.</returns>
    private int? SettledMode()
    {
        if (hasHeadings)
        {
            var best = weights.ModeOfMostGain(lacking);
            return best == 0 || !undecided.Values.Any(neighbour => neighbour.IsRicher) ? best : null;
        }

        var withRicher = ModeWithHelpOf(undecided.Values.Where(neighbour => neighbour.IsRicher).Select(neighbour => neighbour.Weights));
        return withRicher == ModeWithHelpOf(undecided.Values.Select(neighbour => neighbour.Weights)) ? withRicher : null;
    }

    private int ModeWithHelpOf(IEnumerable<double[]> helpers)
    {
        double[] left = [.. lacking];
        foreach (var helper in helpers)
        {
            OwnWeights.Supply(left, helper);
        }

        return weights.ModeOfMostGain(left);
    }

    private void Decide(int mode, string reason)
    {
        isDecided = true;
        sensor.Take(mode, reason);
        sensor.Broadcast(new Decided(mode, sensor.Scenario.OrderBits + (mode == 0 ? 0 : SensorModes.BitsOn(sensor.Scenario))));
    }

    private void LookSoon()
    {
        if (!isAboutToLook)
        {
            isAboutToLook = true;
            var timeLeft = Math.Max(0, deadline - sensor.Now);
            sensor.SetTimer(sensor.Scenario.PacketsContend ? Math.Min(Spread * window * sensor.NextRandom(), timeLeft) : 0);
        }
    }

    private sealed record Decided(int Mode, int Bits) : Packet(Mode == 0 ? "OFF" : "ON", Bits);
}

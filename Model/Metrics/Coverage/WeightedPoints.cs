using System.Numerics;

namespace WsnActors.Model;

/// <summary>Measures one set of a strip's points where counting sensors is not enough: with modes, fading detection, or targets' own k.</summary>
/// <param name="budgetsJ">By the index's numbering of the sensors, what each can spend on sensing.</param>
/// <param name="counters">Their pages have an entry for each mode of each sensor.</param>
/// <param name="bound">Null for points that have none.</param>
internal sealed class WeightedPoints(DiskIndex index, Scenario scenario, double[] budgetsJ, MetricCounter[] counters, LifetimeBound? bound)
{
    private readonly SensingMode[] modes = scenario.Sensing.Modes;
    private readonly bool hasLevels = scenario.Sensing.HasLevels;
    private readonly bool neverDrains = scenario.Get(Keys.Threshold) == 0 || scenario.Sensing.CheapestJ == 0;
    private readonly double[] sumByRound = new double[ActivityLog.RoundsInPage];
    private readonly List<(double InRound, double InLife)> givers = [];

    /// <summary>For each mode of each sensor, the points that it covers in a round. A point counts by the share of its need that it gets.</summary>
    private readonly double[] pointsOfMode = new double[budgetsJ.Length * scenario.Modes.Count];

    public void Count(Point point, int k)
    {
        var weights = index.Weighing(point);
        foreach (var (counts, pages) in counters)
        {
            for (var page = 0; page < pages.Length; page++)
            {
                counts.Add(point, page, RoundsCovered(weights, pages[page], k));
            }
        }

        if (bound is not null)
        {
            AddToBound(weights, k);
        }
    }

    /// <summary>After the last point.</summary>
    public void Finish()
    {
        for (var sensor = 0; sensor < budgetsJ.Length && modes.Length > 1; sensor++)
        {
            bound?.AddSensor(modes.Max(mode => TurnsOf(sensor, mode.Number) * pointsOfMode[EntryOf(sensor, mode.Number)]));
        }
    }

    private int EntryOf(int sensor, int mode) => (sensor * modes.Length) + mode - 1;

    /// <summary>A mix of levels may use up what whole turns of one level would leave.</summary>
    private double TurnsOf(int sensor, int mode)
    {
        var turns = neverDrains ? Limits.Rounds : Math.Min(Limits.Rounds, budgetsJ[sensor] / modes[mode - 1].EnergyJ);
        return hasLevels ? turns : Math.Floor(turns);
    }

    private ulong RoundsCovered(List<ModeWeight> weights, ulong[] masks, int k)
    {
        Array.Clear(sumByRound);
        var covered = 0UL;
        foreach (var (sensor, mode, weight) in weights)
        {
            for (var open = masks[EntryOf(sensor, mode)] & ~covered; open != 0; open &= open - 1)
            {
                var round = BitOperations.TrailingZeroCount(open);
                sumByRound[round] += weight;
                covered |= sumByRound[round] >= k ? 1UL << round : 0;
            }
        }

        return covered;
    }

    private void AddToBound(List<ModeWeight> weights, int k)
    {
        givers.Clear();
        var latest = -1;
        foreach (var (sensor, mode, weight) in weights)
        {
            if (sensor != latest)
            {
                givers.Add(default);
                latest = sensor;
            }

            givers[^1] = (Math.Max(givers[^1].InRound, weight), Math.Max(givers[^1].InLife, weight * TurnsOf(sensor, mode)));
            pointsOfMode[EntryOf(sensor, mode)] += weight / k;
        }

        bound!.AddPoint(LifetimeBound.RoundsOfPoint(givers, k));
    }
}

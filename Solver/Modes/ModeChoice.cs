namespace WsnActors.Solver;

/// <summary>A mode for each sensor in one round, and what that gives each point.</summary>
internal sealed class ModeChoice(WeightedSights sights)
{
    /// <summary>By point, in steps: its need less the weights of the active sensors.</summary>
    private readonly int[] lacking = [.. sights.Needs];

    /// <summary>By sensor, the number of its mode, or 0 for sleep.</summary>
    public int[] Modes { get; } = new int[sights.Sensors];

    public int CoveredPoints { get; private set; }

    /// <summary>By point, in steps; negative where it has a surplus.</summary>
    public IReadOnlyList<int> Lacking => lacking;

    public static ModeChoice Of(WeightedSights sights, IEnumerable<int> modes)
    {
        var choice = new ModeChoice(sights);
        foreach (var (sensor, mode) in modes.Index())
        {
            choice.Set(sensor, mode);
        }

        return choice;
    }

    public void Set(int sensor, int mode)
    {
        Add(sights[sensor, Modes[sensor]], sign: -1);
        Modes[sensor] = mode;
        Add(sights[sensor, mode], sign: 1);
    }

    /// <summary>The lacking steps that a sleeping sensor would supply in a mode.</summary>
    public long GainOf(int sensor, int mode)
    {
        var gain = 0L;
        foreach (var (point, weight) in sights[sensor, mode])
        {
            gain += Math.Clamp(lacking[point], 0, weight);
        }

        return gain;
    }

    private void Add(PointWeight[] seen, int sign)
    {
        foreach (var (point, weight) in seen)
        {
            CoveredPoints -= lacking[point] <= 0 ? 1 : 0;
            lacking[point] -= sign * weight;
            CoveredPoints += lacking[point] <= 0 ? 1 : 0;
        }
    }
}

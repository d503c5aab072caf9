using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Sensors that are awake together, and for how long.</summary>
internal sealed record TimedCover(int[] Sensors, double Time)
{
    /// <summary>One for each of its sensors; null where counting sensors tells the coverage.</summary>
    public SensingMode[]? Modes { get; init; }

    /// <summary>Is the same for two covers just when their sensors and modes are.</summary>
    public int[] Key => Modes is null ? [.. Sensors.Order()] : [.. Sensors.Zip(Modes, (sensor, mode) => (sensor * Limits.Modes) + mode.Number).Order()];

    /// <param name="choice">By sensor, the number of its mode, or 0 for sleep.</param>
    public static TimedCover Of(int[] choice, IReadOnlyList<SensingMode> modes)
    {
        int[] active = [.. Enumerable.Range(0, choice.Length).Where(sensor => choice[sensor] > 0)];
        return new TimedCover(active, Time: 0) { Modes = Array.ConvertAll(active, sensor => modes[choice[sensor] - 1]) };
    }

    /// <summary>By sensor, the number of its mode, or 0 for sleep.</summary>
    public int[] Choice(int sensors)
    {
        var choice = new int[sensors];
        for (var place = 0; place < Sensors.Length; place++)
        {
            choice[Sensors[place]] = Modes?[place].Number ?? 1;
        }

        return choice;
    }

    /// <summary>What a unit of time takes from the battery of its sensor at this place.</summary>
    public double DrainOf(int place) => Modes?[place].Turns ?? 1;

    public double CostAt(double[] prices) => Enumerable.Range(0, Sensors.Length).Sum(place => prices[Sensors[place]] * DrainOf(place));
}

/// <summary>What a method has found.</summary>
internal sealed record CoverSchedule(IReadOnlyList<TimedCover> Covers)
{
    /// <summary>A lifetime this close to its bound, as a share, counts as optimal.</summary>
    public const double OptimalGap = 1e-6;

    private const double Rounding = 1e-12;

    public double Lifetime => Covers.Sum(cover => cover.Time);

    /// <summary>Only the exact method has one of its own.</summary>
    public PriceBound? Proof { get; init; }

    /// <summary>The method was not done when its steps were.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>Why it ends, if its user should be told.</summary>
    public string? Ending { get; init; }

    public bool Meets(double bound) => Lifetime >= bound * (1 - OptimalGap);

    /// <summary>By sensor, what it takes from the battery.</summary>
    public double[] Loads(int sensors)
    {
        var loads = new double[sensors];
        foreach (var cover in Covers)
        {
            for (var place = 0; place < cover.Sensors.Length; place++)
            {
                loads[cover.Sensors[place]] += cover.Time * cover.DrainOf(place);
            }
        }

        return loads;
    }

    /// <summary>With all times scaled alike, so that the sensor that works hardest just lasts.</summary>
    public CoverSchedule FittedTo(double[] batteries)
    {
        var worst = Loads(batteries.Length).Zip(batteries, (load, battery) => load == 0 ? 0 : load / battery).Max();
        return this with { Covers = [.. Covers.Select(cover => cover with { Time = cover.Time / worst })] };
    }

    /// <summary>Each cover once, where it first stands, with all its time.</summary>
    public CoverSchedule Merged() => this with
    {
        Covers = [.. Covers.GroupBy(cover => cover.Key, SameSensors.Comparer).Select(same => same.First() with { Time = same.Sum(cover => cover.Time) })],
    };

    /// <exception cref="SimulationException">A cover is incomplete, or a battery overdrawn.</exception>
    public void Check(CoverInstance instance, string method)
    {
        if (Covers.Index().FirstOrDefault(cover => cover.Item.Time is not > 0 || !instance.IsCover(cover.Item)) is (var place, not null))
        {
            throw Fault($"its cover {place + 1} is incomplete or has no time");
        }

        var loads = Loads(instance.Sensors);
        for (var sensor = 0; sensor < loads.Length; sensor++)
        {
            if (loads[sensor] > instance.Batteries[sensor] * (1 + Rounding))
            {
                throw Fault($"it keeps a sensor awake for {loads[sensor]} on a battery of {instance.Batteries[sensor]}");
            }
        }

        SimulationException Fault(string what) => new($"The schedule of {method} was dropped: {what}. This is a fault in wsn.");
    }
}

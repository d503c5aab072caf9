namespace WsnActors.Model;

/// <summary>What one sensor adds to a point in one of its modes.</summary>
/// <param name="Mode">Its number.</param>
internal readonly record struct ModeWeight(int Sensor, int Mode, double Weight);

/// <summary>Finds the sensors that see a point. For one thread.</summary>
/// <param name="ranges">Null where all have the scenario's.</param>
/// <param name="headings">Null where none has its own.</param>
internal sealed class DiskIndex(Point[] centres, double[]? ranges, double[]? headings, Scenario scenario)
{
    private const int AnyMode = 0;

    private readonly double longest = scenario.SensingRange;
    private readonly bool seesWholeDisks = scenario.SeesWholeDisks;
    private readonly SensingMode[] modes = scenario.Sensing.Modes;
    private readonly SpatialIndex index = new(centres, scenario.SensingReach);
    private readonly List<ModeWeight> weights = [];

    /// <summary>By the mode's number, and then by sensor. Each is made when it is first needed.</summary>
    private readonly Sight?[]?[] sights = new Sight?[]?[scenario.Modes.Count + 1];

    /// <summary>Cell by cell: visiting them in this order keeps queries in the cache.</summary>
    public IEnumerable<Disk> InCellOrder => index.InCellOrder.Select(DiskOf);

    /// <summary>Those that see it in any of their modes. In no set order; valid until the next call.</summary>
    public Span<int> Covering(Point point)
    {
        var near = index.Near(point);
        if (!seesWholeDisks)
        {
            return Seeing(point, near);
        }

        if (ranges is null)
        {
            return near;
        }

        var count = 0;
        foreach (var sensor in near)
        {
            near[count] = sensor;
            count += centres[sensor].IsWithin(ranges[sensor], point) ? 1 : 0;
        }

        return near[..count];
    }

    /// <summary>All weights above 0, with those of one sensor together. Valid until the next call.</summary>
    public List<ModeWeight> Weighing(Point point)
    {
        weights.Clear();
        foreach (var sensor in index.Near(point))
        {
            for (var mode = 1; mode <= modes.Length; mode++)
            {
                if (SightOf(sensor, mode).WeightAt(point) is > 0 and var weight)
                {
                    weights.Add(new ModeWeight(sensor, mode, weight));
                }
            }
        }

        return weights;
    }

    /// <summary>The highest k at which the point is covered.</summary>
    /// <param name="modeOf">By sensor, the number of its mode, or 0 if it sleeps. Null if each gives the point all that it could.</param>
    public int TimesCovered(Point point, int[]? modeOf = null)
    {
        if (modeOf is null && seesWholeDisks)
        {
            return Covering(point).Length;
        }

        var sum = 0.0;
        foreach (var sensor in index.Near(point))
        {
            sum += modeOf?[sensor] == 0 ? 0 : SightOf(sensor, modeOf?[sensor] ?? AnyMode).WeightAt(point);
        }

        return (int)sum;
    }

    private Disk DiskOf(int sensor) => new(centres[sensor], ranges?[sensor] ?? longest) { Heading = headings?[sensor] ?? 0 };

    private Sight SightOf(int sensor, int mode) => (sights[mode] ??= new Sight[centres.Length])[sensor] ??=
        mode == AnyMode ? scenario.SightOf(DiskOf(sensor)) : scenario.SightOf(DiskOf(sensor), modes[mode - 1]);

    private Span<int> Seeing(Point point, Span<int> near)
    {
        var count = 0;
        foreach (var sensor in near)
        {
            near[count] = sensor;
            count += SightOf(sensor, AnyMode).Sees(point) ? 1 : 0;
        }

        return near[..count];
    }
}

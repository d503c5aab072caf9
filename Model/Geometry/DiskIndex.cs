namespace WsnActors.Model;

/// <summary>Finds the sensors that see a point. For one thread.</summary>
/// <param name="ranges">Null where all have the scenario's.</param>
internal sealed class DiskIndex(Point[] centres, double[]? ranges, Scenario scenario)
{
    private readonly double longest = scenario.SensingRange;
    private readonly SpatialIndex index = new(centres, scenario.SensingRange);

    /// <summary>Null where every sensor sees its whole disk. Each is made when it is first needed.</summary>
    private readonly Sight?[]? sights = scenario.SeesWholeDisks ? null : new Sight[centres.Length];

    /// <summary>Cell by cell: visiting them in this order keeps queries in the cache.</summary>
    public IEnumerable<Disk> InCellOrder => index.InCellOrder.Select(DiskOf);

    /// <summary>In no set order; valid until the next call.</summary>
    public Span<int> Covering(Point point)
    {
        var near = index.Near(point);
        if (sights is not null)
        {
            return Seeing(point, near, sights);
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

    private Disk DiskOf(int sensor) => new(centres[sensor], ranges?[sensor] ?? longest);

    private Span<int> Seeing(Point point, Span<int> near, Sight?[] known)
    {
        var count = 0;
        foreach (var sensor in near)
        {
            var sight = known[sensor] ??= scenario.SightOf(DiskOf(sensor));
            near[count] = sensor;
            count += sight.Sees(point) ? 1 : 0;
        }

        return near[..count];
    }
}

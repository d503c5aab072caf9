using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The points that one sensor sees, and the neighbours that see any of them too.</summary>
internal sealed class OwnPoints
{
    private readonly ISensor sensor;
    private readonly Disk disk;
    private readonly int k;

    /// <summary>Neighbours stand still, so what they see is worked out only when a new one is heard.</summary>
    private readonly Dictionary<SensorId, PointNeighbour> known = [];

    private bool hasNewNeighbour;
    private int count;

    public OwnPoints(ISensor sensor)
    {
        this.sensor = sensor;
        disk = OwnDisk.Of(sensor);
        k = sensor.Scenario.CoverageK;
        FindSharedPoints();
    }

    public bool IsEmpty => count == 0;

    /// <summary>Those that were heard in this round. From <see cref="FinishExchange"/> on, all share a point, and the richest comes first.</summary>
    public List<PointNeighbour> Neighbours { get; } = [];

    /// <summary>Null unless that sensor is known to share a point.</summary>
    public PointNeighbour? Find(SensorId id) => known.GetValueOrDefault(id) is { Sees.Length: > 0 } neighbour ? neighbour : null;

    public void Meet(SensorId id, Disk its, double energyJ)
    {
        if (!known.TryGetValue(id, out var neighbour))
        {
            neighbour = new PointNeighbour(id, its);
            known.Add(id, neighbour);
            hasNewNeighbour = true;
        }

        neighbour.EnergyJ = energyJ;
        neighbour.Stance = Stance.Undecided;
        Neighbours.Add(neighbour);
    }

    public void FinishExchange()
    {
        if (hasNewNeighbour)
        {
            FindSharedPoints();
            hasNewNeighbour = false;
        }

        Neighbours.RemoveAll(neighbour => neighbour.Sees.Length == 0);
        Neighbours.Sort(static (a, b) => b.Wealth.CompareTo(a.Wealth));
    }

    public bool IsRicher(PointNeighbour other) => other.Wealth.CompareTo((sensor.EnergyJ, sensor.Id.Index)) > 0;

    public PointCover CoverBy(IEnumerable<PointNeighbour> members)
    {
        var cover = new PointCover(count, k);
        foreach (var member in members)
        {
            cover.Add(member);
        }

        return cover;
    }

    /// <summary>Whether k of the neighbours that meet a condition see each point.</summary>
    public bool AreCoveredBy(Func<PointNeighbour, bool> counts)
    {
        var cover = new PointCover(count, k);
        foreach (var neighbour in Neighbours)
        {
            if (counts(neighbour))
            {
                cover.Add(neighbour);
            }
        }

        return cover.IsComplete;
    }

    private static ulong[] BitsOf(Point[] points, Sight neighbour)
    {
        var bits = new ulong[PointCover.WordsFor(points.Length)];
        for (var point = 0; point < points.Length; point++)
        {
            // Where detection fades, only a neighbour that is enough by itself is counted on.
            if (neighbour.WeightAt(points[point]) == 1)
            {
                bits[point >> 6] |= 1UL << point;
            }
        }

        return bits.AsSpan().ContainsAnyExcept(0UL) ? bits : [];
    }

    private void FindSharedPoints()
    {
        Disk[] disks = [.. known.Values.Select(neighbour => neighbour.Disk)];
        var points = CoveragePoints.Representatives(disk, disks, sensor.Scenario, sensor.Field, sensor.Targets);
        count = points.Length;
        foreach (var neighbour in known.Values)
        {
            neighbour.Sees = BitsOf(points, sensor.Scenario.SightOf(neighbour.Disk, sensor.Scenario.Modes[0]));
        }
    }
}

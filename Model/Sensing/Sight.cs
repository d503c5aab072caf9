namespace WsnActors.Model;

/// <summary>What one sensor sees, by the sensing model, its sector and the obstacles. <see cref="Scenario.SightOf(Disk)"/> makes it.</summary>
public sealed class Sight
{
    private readonly SensingRules rules;
    private readonly double reach;

    /// <summary>Unit vectors along the middle of each sector; none where it sees all around.</summary>
    private readonly Point[] directions = [];
    private readonly Edge[] walls = [];
    private readonly bool isWalledIn;

    /// <param name="mode">Null for all that it could see in any mode.</param>
    internal Sight(Disk sensor, SensingMode? mode, SensingRules rules, Terrain? terrain)
    {
        this.rules = rules;
        Disk = mode is null ? sensor : sensor with { Range = sensor.Range * mode.RangeShare, Heading = sensor.Heading + mode.Turn };
        reach = rules.ReachOf(Disk.Range);
        if (rules.HasSectors)
        {
            directions = Arrays.Of(mode is null ? rules.HeadingCount : 1, heading => PortableMath.Direction(Disk.Heading + rules.Modes[heading].Turn));
        }

        if (terrain?.Walls is { } obstacles)
        {
            walls = obstacles.EdgesIn(Bounds);
            isWalledIn = obstacles.Enclose(Disk.Centre);
        }
    }

    /// <summary>The sensor's position, with the range and the heading of its mode.</summary>
    public Disk Disk { get; }

    internal double Reach => reach;

    /// <summary>It sees nothing outside.</summary>
    internal Rect Bounds => (Disk with { Range = reach }).Bounds;

    /// <summary>It sees all of its disk, and nothing else.</summary>
    internal bool IsWholeDisk => walls.Length == 0 && !isWalledIn && directions.Length == 0 && !rules.IsGraded;

    internal ReadOnlySpan<Edge> Walls => walls;

    /// <summary>In degrees; 360 unless it has just one sector.</summary>
    internal double Angle => directions.Length == 1 ? rules.Angle : SensingKeys.FullCircle;

    /// <summary>Whether it adds anything to the cover of this point.</summary>
    public bool Sees(Point point) => WeightAt(point) > 0;

    /// <summary>
    /// What it adds to the cover of this point, from 0 to 1. A point is covered when the weights of the active sensors add up to its k.
    /// A disk gives only 0 and 1. Sums of weights are exact.
    /// </summary>
    public double WeightAt(Point point)
    {
        if (!Disk.Centre.IsWithin(reach, point) || !IsInSector(point) || !IsClear(point))
        {
            return 0;
        }

        return rules.IsGraded ? rules.WeightOf(Disk, point) : 1;
    }

    private bool IsInSector(Point point)
    {
        if (directions.Length == 0)
        {
            return true;
        }

        var centre = Disk.Centre;
        var least = (Math.Sqrt(centre.SquaredDistanceTo(point)) * rules.CosineOfHalfAngle) - (reach * Point.Tolerance);
        foreach (var direction in directions)
        {
            if (((point.X - centre.X) * direction.X) + ((point.Y - centre.Y) * direction.Y) >= least)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsClear(Point point)
    {
        var line = new Edge(Disk.Centre, point);
        foreach (var wall in walls)
        {
            if (wall.Crosses(line))
            {
                return false;
            }
        }

        return !isWalledIn;
    }
}

namespace WsnActors.Model;

/// <summary>What one sensor sees. <see cref="Scenario.SightOf(Disk)"/> makes it.</summary>
public sealed class Sight
{
    private readonly Edge[] walls = [];
    private readonly bool isWalledIn;

    internal Sight(Disk disk, Terrain? terrain)
    {
        Disk = disk;
        if (terrain?.Walls is { } obstacles)
        {
            walls = obstacles.EdgesIn(disk.Bounds);
            isWalledIn = obstacles.Enclose(disk.Centre);
        }
    }

    /// <summary>It sees nothing outside this disk.</summary>
    public Disk Disk { get; }

    /// <summary>It sees all of its disk.</summary>
    internal bool IsWholeDisk => walls.Length == 0 && !isWalledIn;

    internal ReadOnlySpan<Edge> Walls => walls;

    /// <summary>Whether the point is in range, and no obstacle hides it.</summary>
    public bool Sees(Point point) => Disk.Covers(point) && IsClear(point);

    internal bool IsClear(Point point)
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

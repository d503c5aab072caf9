namespace WsnActors.Model;

/// <summary>
/// Sorts points into kinds by the disks that cover them. Each disk has a label of 128 scrambled bits, and a kind is named by
/// the exclusive or of its disks' labels. A grid is swept row by row, so the work grows with its rows and not with its points.
/// </summary>
internal sealed class AlikePoints(IReadOnlyList<Disk> disks)
{
    private readonly UInt128[] labels = Arrays.Of(disks.Count, disk => System.IO.Hashing.XxHash128.HashToUInt128(BitConverter.GetBytes(disk)));

    public Point[] FirstOfEachKind(Point[] points, Scenario scenario)
    {
        Sight[] sights = [.. disks.Select(scenario.SightOf)];
        return [.. points.DistinctBy(point => KindOf(point, sights))];
    }

    /// <summary>Of the grid's points in one disk, where nothing but distance matters.</summary>
    public Point[] FirstOfEachKind(AreaGrid grid, Disk within)
    {
        var kinds = new HashSet<UInt128>();
        var firsts = new List<Point>();
        var (_, _, bottom, top) = grid.IndicesAround(within.Bounds);
        for (var row = bottom; row <= top; row++)
        {
            var (first, end) = grid.ColumnsIn(within, row);
            var edges = EdgesIn(grid, row);
            var kind = UInt128.Zero;
            var passed = 0;
            for (var column = first; column < end; column = passed < edges.Count ? edges[passed].Column : end)
            {
                while (passed < edges.Count && edges[passed].Column <= column)
                {
                    kind ^= labels[edges[passed++].Disk];
                }

                if (kinds.Add(kind))
                {
                    firsts.Add(grid[column, row]);
                }
            }
        }

        return [.. firsts];
    }

    private UInt128 KindOf(Point point, Sight[] sights)
    {
        var kind = UInt128.Zero;
        for (var disk = 0; disk < labels.Length; disk++)
        {
            if (sights[disk].Sees(point))
            {
                kind ^= labels[disk];
            }
        }

        return kind;
    }

    /// <summary>The columns at which a row enters or leaves a disk, from left to right.</summary>
    private List<(int Column, int Disk)> EdgesIn(AreaGrid grid, int row)
    {
        var edges = new List<(int Column, int Disk)>();
        for (var disk = 0; disk < labels.Length; disk++)
        {
            var (first, end) = grid.ColumnsIn(disks[disk], row);
            if (first < end)
            {
                edges.Add((first, disk));
                edges.Add((end, disk));
            }
        }

        edges.Sort();
        return edges;
    }
}

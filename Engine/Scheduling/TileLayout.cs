using System.Runtime.InteropServices;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// One tile's share of a patch. Its own sensors have the first local indices. After them come the ghosts: other tiles' sensors
/// that may be within radio range.
/// </summary>
internal sealed class TileLayout
{
    /// <summary>Widens a range, since "within" allows for rounding.</summary>
    private const double Slack = 1 + 1e-6;

    private readonly Patch patch;
    private readonly Tiling tiling;
    private readonly LocalArray<PatchIndex> patchIndices;
    private readonly PatchArray<LocalIndex> localIndices;
    private readonly Dictionary<int, Rect> spreadByRegion = [];

    /// <summary>Reused for each search.</summary>
    private readonly List<int> touchedTiles = [];

    public TileLayout(Patch patch, Tiling tiling, int tile)
    {
        this.patch = patch;
        this.tiling = tiling;
        Tile = tile;
        var (own, ghosts) = FindSensors();
        PatchIndex[] sensors = patch.Rules.CouplesField ? [.. NeighboursTogether(own), .. ghosts] : [.. own];
        patchIndices = new LocalArray<PatchIndex>(sensors);
        OwnAndGhosts = Arrays.Of(sensors.Length, index => (LocalIndex)index);
        Own = OwnAndGhosts[..own.Count];
        localIndices = new PatchArray<LocalIndex>(patch.Size);
        Array.Fill(localIndices.Items, LocalIndex.None);
        foreach (var local in OwnAndGhosts)
        {
            localIndices[patchIndices[local]] = local;
        }
    }

    public int Tile { get; }

    public LocalIndex[] Own { get; }

    public LocalIndex[] OwnAndGhosts { get; }

    /// <summary>Null but in an overlapping tile, which owns its whole patch and has no ghosts.</summary>
    public Border? Border { get; init; }

    public bool HasOtherTiles => tiling.Count > 1 || Border is not null;

    public static Rect Around(Point position, double range) => new Rect(position, position).WidenedBy(range * Slack);

    public PatchIndex InPatch(LocalIndex sensor) => patchIndices[sensor];

    /// <summary><see cref="LocalIndex.None"/> unless it is one of this tile's own sensors or ghosts.</summary>
    public LocalIndex InTile(PatchIndex sensor) => localIndices[sensor];

    public SensorId IdOf(LocalIndex sensor) => patch.IdOf(InPatch(sensor));

    public Point PositionOf(LocalIndex sensor) => patch.PositionOf(InPatch(sensor));

    public bool Owns(LocalIndex sensor) => (uint)sensor < (uint)Own.Length;

    public bool Owns(PatchIndex sensor) => Owns(InTile(sensor));

    /// <summary>Finds sensors by position. Its numbers are their local indices.</summary>
    /// <param name="sensors"><see cref="Own"/> or <see cref="OwnAndGhosts"/>.</param>
    public SpatialIndex NewSpatialIndex(LocalIndex[] sensors, double range) => new(Array.ConvertAll(sensors, PositionOf), range);

    public void SortInDeploymentOrder(Span<LocalIndex> sensors)
    {
        // Sorting plain integers in place is much faster than sorting with a comparer.
        var numbers = MemoryMarshal.Cast<LocalIndex, int>(sensors);
        foreach (ref var number in numbers)
        {
            number = (int)InPatch((LocalIndex)number);
        }

        numbers.Sort();
        foreach (ref var number in numbers)
        {
            number = (int)InTile((PatchIndex)number);
        }
    }

    /// <summary>Adds a copy for each other tile that has a part of the audience. An overlapping tile only takes note.</summary>
    public void AddCrossings(ISignal signal, Rect audience, List<Crossing> crossings)
    {
        if (Border is not null)
        {
            Border.NoteSignal(signal, audience);
            return;
        }

        tiling.FindTouching(audience, touchedTiles);
        foreach (var tile in touchedTiles)
        {
            if (tile != Tile)
            {
                crossings.Add(new Crossing(tile, signal));
            }
        }
    }

    /// <summary>Holds all its sensors, which its bounds may miss by a rounding error.</summary>
    public Rect SpreadOf(Region region)
    {
        if (!spreadByRegion.TryGetValue(region.Number, out var spread))
        {
            spread = Rect.Around(Array.ConvertAll(region.Members, patch.PositionOf));
            spreadByRegion[region.Number] = spread;
        }

        return spread;
    }

    /// <summary>Holds all that is within this range of a sensor.</summary>
    public Rect Around(PatchIndex sensor, double range) => Around(patch.PositionOf(sensor), range);

    private (List<PatchIndex> Own, List<PatchIndex> Ghosts) FindSensors()
    {
        var own = new List<PatchIndex>();
        var ghosts = new List<PatchIndex>();
        foreach (var sensor in patch.SensorsAndSink)
        {
            tiling.FindTouching(Around(sensor, patch.Rules.RadioRange), touchedTiles);
            if (!touchedTiles.Contains(Tile))
            {
                continue;
            }

            var group = tiling.TileOf(patch.PositionOf(sensor)) == Tile ? own : ghosts;
            group.Add(sensor);
        }

        return (own, ghosts);
    }

    // In a large field a step mostly waits for memory, so sensors that talk to each other should lie together there.
    private IEnumerable<PatchIndex> NeighboursTogether(List<PatchIndex> sensors)
    {
        var bandHeight = 2 * patch.Rules.RadioRange;
        return sensors.OrderBy(sensor => ((long)(patch.PositionOf(sensor).Y / bandHeight), patch.PositionOf(sensor).X));
    }
}

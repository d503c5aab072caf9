using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// One tile's share of a patch. Its own sensors have the first seats. After them come the guests: other tiles' sensors
/// that may be within radio range. Neighbours sit close, as in a large field a step mostly waits for memory.
/// </summary>
internal sealed class Seating
{
    private const int Unseated = -1;

    private readonly Patch patch;
    private readonly Tiling tiling;
    private readonly int[] seatBySlot;
    private readonly Dictionary<int, Rect> spreadByRegion = [];
    private readonly List<int> tiles = [];

    public Seating(Patch patch, Tiling tiling, int tile)
    {
        this.patch = patch;
        this.tiling = tiling;
        Tile = tile;
        var own = new List<int>();
        var guests = new List<int>();
        for (var slot = 0; slot < patch.Size; slot++)
        {
            tiling.FindTouching(RangeOf(slot), tiles);
            if (tiles.Contains(tile))
            {
                (tiling.TileOf(patch.Positions[slot]) == tile ? own : guests).Add(slot);
            }
        }

        OwnSeats = own.Count;
        var byPlace = own.OrderBy(slot => ((long)(patch.Positions[slot].Y / (2 * patch.Rules.RadioRange)), patch.Positions[slot].X));
        Slots = patch.Rules.Protocol.CouplesField ? [.. byPlace, .. guests] : [.. own];
        seatBySlot = new int[patch.Size];
        Array.Fill(seatBySlot, Unseated);
        for (var seat = 0; seat < Slots.Length; seat++)
        {
            seatBySlot[Slots[seat]] = seat;
        }
    }

    public int Tile { get; }

    public int OwnSeats { get; }

    /// <summary>By seat.</summary>
    public int[] Slots { get; }

    /// <summary>For one of its own sensors or guests.</summary>
    public int SeatOf(int slot) => seatBySlot[slot];

    public bool Owns(int slot) => (uint)seatBySlot[slot] < OwnSeats;

    public void SortBySlot(Span<int> seats)
    {
        foreach (ref var seat in seats)
        {
            seat = Slots[seat];
        }

        seats.Sort();
        foreach (ref var slot in seats)
        {
            slot = seatBySlot[slot];
        }
    }

    /// <summary>Adds a copy for each other tile in which somebody may hear the transmission.</summary>
    public void AddCrossings(Transmission sent, List<Crossing> crossings)
    {
        if (tiling.Count == 1)
        {
            return;
        }

        tiling.FindTouching(AudienceOf(sent), tiles);
        foreach (var tile in tiles)
        {
            if (tile != Tile)
            {
                crossings.Add(new Crossing(tile, sent));
            }
        }
    }

    private Rect AudienceOf(Transmission sent) => sent.Reach switch
    {
        Reach.Addressee => new Rect(patch.Positions[sent.NextHop], patch.Positions[sent.NextHop]),
        Reach.Subregion => SpreadOf(patch.RegionOf(sent.Sender)),
        _ => RangeOf(sent.Sender),
    };

    // A sensor may lie outside its region's bounds by a rounding error.
    private Rect SpreadOf(Region region)
    {
        if (!spreadByRegion.TryGetValue(region.Number, out var spread))
        {
            spreadByRegion[region.Number] = spread = Rect.Around([.. region.Slots.Select(slot => patch.Positions[slot])]);
        }

        return spread;
    }

    private Rect RangeOf(int slot)
    {
        var reach = patch.Rules.RadioRange * (1 + 1e-6);
        var corner = new Point(reach, reach);
        return new Rect(patch.Positions[slot].Shifted(corner, -1), patch.Positions[slot].Shifted(corner, 1));
    }
}

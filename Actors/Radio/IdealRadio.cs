using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Who in one tile hears each transmission, and when. Nothing collides or queues.</summary>
internal sealed class IdealRadio
{
    private readonly Patch patch;
    private readonly Seating seating;
    private readonly Action<Transmission, int, string> onLoss;
    private readonly FaultPlan faults;

    /// <summary>By seat, the other seats within radio range, in slot order.</summary>
    private readonly int[][] neighbours;

    private readonly Dictionary<int, int[]> ownSeatsByRegion = [];
    private int round;

    /// <param name="onLoss">Is told the transmission, the seat that missed it, and why.</param>
    public IdealRadio(Patch patch, Seating seating, Action<Transmission, int, string> onLoss)
    {
        this.patch = patch;
        this.seating = seating;
        this.onLoss = onLoss;
        faults = patch.Regions[0].Faults;
        IsListening = new bool[seating.Slots.Length];
        Inboxes = new Inboxes(seating.OwnSeats);

        var positions = Array.ConvertAll(seating.Slots, slot => patch.Positions[slot]);
        var index = new SpatialIndex(positions, patch.Rules.RadioRange);
        neighbours = new int[positions.Length][];
        for (var seat = 0; seat < positions.Length; seat++)
        {
            var near = index.Near(positions[seat]);
            near[near.IndexOf(seat)] = near[^1];
            neighbours[seat] = near[..^1].ToArray();
            seating.SortBySlot(neighbours[seat]);
        }
    }

    /// <summary>By seat: takes part in this round and has not failed. For a guest, it holds at the round's start only.</summary>
    public bool[] IsListening { get; }

    public InFlight InFlight { get; } = new();

    /// <summary>Places in the list that <see cref="Land"/> last returned.</summary>
    public Inboxes Inboxes { get; }

    public void StartRound(int number, Standing[] standings)
    {
        round = number;
        for (var seat = 0; seat < IsListening.Length; seat++)
        {
            IsListening[seat] = standings[seating.Slots[seat]] == Standing.TakesPart;
        }
    }

    public int CountNeighbours(int seat)
    {
        var count = 0;
        foreach (var other in neighbours[seat])
        {
            count += IsListening[other] && patch.ShareRegion(seating.Slots[seat], seating.Slots[other]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Fills the inboxes with what arrives at this instant.</summary>
    public List<Transmission> Land(long now)
    {
        Inboxes.Clear();
        var landed = InFlight.NextArrival == now ? InFlight.TakeNext() : [];
        for (var place = 0; place < landed.Count; place++)
        {
            if (landed[place].Reach == Reach.Addressee)
            {
                LandAtAddressee(landed[place], place);
            }
            else
            {
                LandAround(landed[place], place);
            }
        }

        Inboxes.Sort();
        return landed;
    }

    private void LandAround(Transmission sent, int place)
    {
        var sender = seating.SeatOf(sent.Sender);
        var audience = sent.Reach == Reach.Subregion ? OwnSeatsIn(patch.RegionOf(sent.Sender)) : neighbours[sender];
        var stopsAtBorder = sent.Reach == Reach.Neighbours && patch.Regions.Length > 1;
        foreach (var seat in audience)
        {
            if (seat < seating.OwnSeats && seat != sender && IsListening[seat] && (!stopsAtBorder || patch.ShareRegion(sent.Sender, seating.Slots[seat])))
            {
                Offer(sent, place, seat);
            }
        }
    }

    private void LandAtAddressee(Transmission sent, int place)
    {
        if (!seating.Owns(sent.NextHop))
        {
            return;
        }

        var seat = seating.SeatOf(sent.NextHop);
        if (!IsListening[seat])
        {
            onLoss(sent, seat, "the addressee is down");
        }
        else if (patch.Rules.IsLimitedToRadioRange && !patch.Positions[sent.Sender].IsWithin(patch.Rules.RadioRange, patch.Positions[sent.NextHop]))
        {
            onLoss(sent, seat, "out of radio range");
        }
        else
        {
            Offer(sent, place, seat);
        }
    }

    private void Offer(Transmission sent, int place, int seat)
    {
        if (faults.LosesPackets && faults.IsLost(round, patch.IdOf(sent.Sender), sent.SendNumber, patch.IdOf(seating.Slots[seat])))
        {
            onLoss(sent, seat, "radio loss");
        }
        else
        {
            Inboxes.Add(seat, place);
        }
    }

    private int[] OwnSeatsIn(Region region)
    {
        if (!ownSeatsByRegion.TryGetValue(region.Number, out var seats))
        {
            ownSeatsByRegion[region.Number] = seats = [.. region.Slots.Where(seating.Owns).Select(seating.SeatOf)];
        }

        return seats;
    }
}

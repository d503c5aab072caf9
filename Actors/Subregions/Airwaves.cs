using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The packets in flight in one subregion: who hears each, and when. There are no collisions.</summary>
internal sealed class Airwaves
{
    private readonly SubregionSetup setup;
    private readonly FaultPlan faults;
    private readonly Action<Transmission, int, string> onLoss;
    private readonly int[] everyone;
    private readonly int[][] neighbours;
    private readonly List<Transmission>[] inboxes;

    /// <summary>By time of arrival, each list in the order of sending.</summary>
    private readonly SortedList<long, List<Transmission>> inFlight = [];

    /// <param name="onLoss">Is told the transmission, the slot that missed it, and why.</param>
    public Airwaves(SubregionSetup setup, FaultPlan faults, Action<Transmission, int, string> onLoss)
    {
        this.setup = setup;
        this.faults = faults;
        this.onLoss = onLoss;
        everyone = [.. Enumerable.Range(0, setup.Size)];
        inboxes = [.. everyone.Select(_ => new List<Transmission>())];
        IsListening = new bool[setup.Size];

        var index = new SpatialIndex(setup.Request.Positions, setup.RadioRange);
        neighbours = [.. setup.Request.Positions.Select(position => index.Near(position).ToArray())];
        Array.ForEach(neighbours, Array.Sort);
    }

    /// <summary>By slot: takes part in this round and has not failed.</summary>
    public bool[] IsListening { get; }

    public long? NextArrival => inFlight.Count == 0 ? null : inFlight.GetKeyAtIndex(0);

    public Transmission FirstToArrive => inFlight.GetValueAtIndex(0)[0];

    /// <summary>The type of the packet that was sent last.</summary>
    public string? LatestType { get; private set; }

    public int CountNeighbours(int slot)
    {
        var count = 0;
        foreach (var other in neighbours[slot])
        {
            count += other != slot && IsListening[other] ? 1 : 0;
        }

        return count;
    }

    public void Send(Transmission sent, long now)
    {
        var arrival = now + setup.Radio.AirtimeNanoseconds(sent.Packet.Bits);
        if (!inFlight.TryGetValue(arrival, out var together))
        {
            inFlight.Add(arrival, together = []);
        }

        together.Add(sent);
        LatestType = sent.Packet.Type;
    }

    /// <summary>Lands the packets of <see cref="NextArrival"/>, and adds each slot that got any to <paramref name="receivers"/>.</summary>
    public void Land(int round, List<int> receivers)
    {
        foreach (var sent in inFlight.GetValueAtIndex(0))
        {
            if (sent.Reach != Reach.Addressee)
            {
                foreach (var slot in sent.Reach == Reach.Subregion ? everyone : neighbours[sent.Sender])
                {
                    if (slot != sent.Sender && IsListening[slot])
                    {
                        Offer(sent, slot);
                    }
                }
            }
            else if (!IsListening[sent.NextHop])
            {
                onLoss(sent, sent.NextHop, "the addressee is down");
            }
            else if (setup.IsLimitedToRadioRange && Array.BinarySearch(neighbours[sent.Sender], sent.NextHop) < 0)
            {
                onLoss(sent, sent.NextHop, "out of radio range");
            }
            else
            {
                Offer(sent, sent.NextHop);
            }
        }

        inFlight.RemoveAt(0);

        void Offer(Transmission sent, int slot)
        {
            if (faults.IsLost(round, setup.IdOf(sent.Sender), sent.SendNumber, setup.IdOf(slot)))
            {
                onLoss(sent, slot, "radio loss");
                return;
            }

            if (inboxes[slot].Count == 0)
            {
                receivers.Add(slot);
            }

            inboxes[slot].Add(sent);
        }
    }

    public Transmission[] TakeInbox(int slot)
    {
        var inbox = inboxes[slot].ToArray();
        inboxes[slot].Clear();
        return inbox;
    }
}

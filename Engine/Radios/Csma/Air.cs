using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// The channel as one tile's sensors find it: it brings the start and the end of each frame to their receivers.
/// Signals take no time, but of those that start or end at one instant, a receiver gets the nearest first.
/// </summary>
internal sealed class Air(RadioSite site, Propagation propagation, Links links, Receptions receptions)
{
    private readonly LocalArray<Phy> phys = new(site.Layout.Own.Length);
    private readonly LocalArray<bool> isUp = site.Neighbourhood.IsUp;
    private readonly LocalArray<long> radioOnSince = site.Neighbourhood.RadioOnSince;
    private readonly long busyPower = propagation.BusyPower;

    /// <summary>Each frame by its start, and then by its end.</summary>
    private readonly PriorityQueue<Airing, long> edges = new();

    private readonly List<Airing> due = [];
    private readonly List<Meeting> meetings = [];
    private readonly Inboxes meetingsByReceiver = new(site.Layout.Own.Length);
    private CsmaTrace? trace;
    private Draws luck;
    private long frames;

    public long? NextEdge => edges.TryPeek(out _, out var time) ? time : null;

    public void StartRound(int round, CsmaTrace? roundTrace)
    {
        trace = roundTrace;
        luck = new Draws(site.Patch.Rules.Scenario.Seed, Purpose.BitErrors)[round];
        phys.Clear();
    }

    public bool IsBusy(LocalIndex sensor, long now) => phys[sensor].IsBusy(now, busyPower);

    public long BusyTime(LocalIndex sensor) => phys[sensor].BusyTime;

    public void CutOff(long now)
    {
        edges.Clear();
        foreach (var sensor in site.Layout.Own)
        {
            phys[sensor].Silence(now, busyPower);
        }
    }

    /// <summary>For a frame of this tile or another. Its sender is deaf from now on, until it has turned around after it.</summary>
    public void Add(Frame frame)
    {
        var frameLuck = luck[site.Patch.IdOf(frame.Sender).Index][frame.Number];
        frames++;
        var airing = new Airing(frames, frame, links.From(frame.Sender), site.Meter!.Of(frame.Of), site.Layout, frameLuck);
        edges.Enqueue(airing, frame.Arrival);
        if (airing.Sender != LocalIndex.None)
        {
            phys[airing.Sender].ListensFrom = frame.End + Ieee802154.Turnaround;
            airing.Counts[airing.Sender].Sending += airing.Duration;
        }
    }

    /// <summary>The frames that start or end at this instant; valid until the next call.</summary>
    public List<Airing> TakeDue(long instant)
    {
        due.Clear();
        while (NextEdge == instant)
        {
            due.Add(edges.Dequeue());
        }

        return due;
    }

    public void Advance(long now)
    {
        foreach (var airing in TakeDue(now))
        {
            PassAtSender(airing, now);
        }

        if (due.Count > 1)
        {
            PassNearestFirst(now);
        }
        else if (due.Count == 1)
        {
            PassAlone(due[0], now);
        }
    }

    // A sensor's own frame counts toward the use of its channel. It is deaf meanwhile, so that changes nothing else.
    private void PassAtSender(Airing airing, long now)
    {
        var starts = airing.Frame.Arrival == now;
        if (starts)
        {
            edges.Enqueue(airing, airing.Frame.End);
        }

        if (airing.Sender == LocalIndex.None)
        {
            return;
        }

        if (starts)
        {
            phys[airing.Sender].Raise(busyPower, now, busyPower);
            trace?.Transmit(airing, now);
        }
        else
        {
            phys[airing.Sender].Lower(busyPower, now, busyPower);
        }
    }

    private void PassAlone(Airing airing, long now)
    {
        foreach (ref readonly var link in airing.Links.AsSpan())
        {
            if (isUp[link.Receiver])
            {
                Pass(airing, link, now);
            }
        }
    }

    private void PassNearestFirst(long now)
    {
        GatherMeetings();
        var all = CollectionsMarshal.AsSpan(meetings);
        foreach (var receiver in meetingsByReceiver.Receivers)
        {
            var places = meetingsByReceiver[receiver].AsSpan();
            SortByDistance(places, all);
            foreach (var place in places)
            {
                Pass(all[place].Airing, all[place].Link, now);
            }
        }
    }

    // An insertion sort, which keeps senders at one distance in deployment order.
    private static void SortByDistance(Span<int> places, ReadOnlySpan<Meeting> all)
    {
        for (var next = 1; next < places.Length; next++)
        {
            for (var i = next; i > 0 && all[places[i]].SquaredDistance < all[places[i - 1]].SquaredDistance; i--)
            {
                (places[i], places[i - 1]) = (places[i - 1], places[i]);
            }
        }
    }

    private void GatherMeetings()
    {
        meetings.Clear();
        meetingsByReceiver.Clear();
        due.Sort(static (a, b) => a.Frame.Sender - b.Frame.Sender);
        foreach (var airing in due)
        {
            var from = site.Patch.PositionOf(airing.Frame.Sender);
            foreach (var link in airing.Links)
            {
                if (isUp[link.Receiver])
                {
                    meetingsByReceiver.Add(link.Receiver, meetings.Count);
                    meetings.Add(new Meeting(airing, link, from.SquaredDistanceTo(site.Layout.PositionOf(link.Receiver))));
                }
            }
        }

        meetingsByReceiver.Sort();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass(Airing airing, in Link link, long now)
    {
        if (airing.Frame.Arrival == now)
        {
            Start(airing, link, now);
        }
        else
        {
            End(airing, link, now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start(Airing airing, in Link link, long now)
    {
        ref var phy = ref phys[link.Receiver];
        var isOn = radioOnSince[link.Receiver] <= now;
        trace?.Overlaps.Arrive(airing, link, phy, now, isOn);
        phy.Arrive(airing.Id, link.Power, now, busyPower, isOn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void End(Airing airing, in Link link, long now)
    {
        ref var phy = ref phys[link.Receiver];
        trace?.Overlaps.End(airing, link, phy, now);

        // A radio is switched on in its sensor's step, which comes after the frames of that instant have started.
        var wasOn = radioOnSince[link.Receiver] < airing.Frame.Arrival;
        if (phy.Locked == airing.Id)
        {
            var hazard = phy.Unlock(now);
            if (wasOn)
            {
                receptions.OnLockedEnd(airing, link, hazard, now);
            }
        }
        else if (wasOn && airing.IsMeantFor(link))
        {
            receptions.OnPassedBy(airing, link, now);
        }

        phy.Lower(link.Power, now, busyPower);
    }

    /// <summary>The start or end of a frame, at one receiver.</summary>
    private readonly record struct Meeting(Airing Airing, Link Link, double SquaredDistance);
}

using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>A leader's first work in a round: it gathers its group's reports, and then swaps rosters with the neighbouring leaders.</summary>
/// <param name="onDone">Is called once, when no more members or peers are taken in.</param>
internal sealed class Introductions(ISensor sensor, MessageRouter router, Alarms alarms, Pace pace, Action onDone)
{
    private readonly SortedList<int, (MemberStatus Status, SensorId[] Route)> members = [];
    private readonly HashSet<SensorId> greeted = [];
    private bool knowsMembers;

    public Claim Claim { get; } = Group.ClaimOf(sensor, sensor.Field);

    /// <summary>In deployment order, each with the route to it.</summary>
    public IList<(MemberStatus Status, SensorId[] Route)> Members => members.Values;

    public SortedList<int, Peer> Peers { get; } = [];

    /// <summary>Those whose reports came after the roster was made. They are in no plan.</summary>
    public List<(MemberStatus Status, SensorId[] Route)> Latecomers { get; } = [];

    public bool IsDone { get; private set; }

    /// <summary>The places of the members that matter to a subregion's leader: for its coverage, and to see how its sensors connect.</summary>
    public IEnumerable<int> MembersNear(Rect region)
    {
        var reach = sensor.Scenario.SensingReach + Math.Max(2 * sensor.Scenario.SensingReach, sensor.Scenario.RadioRange);
        return Enumerable.Range(0, members.Count).Where(place =>
        {
            var position = Members[place].Status.Entry.Position;
            return position.IsWithin(reach, new Point(Math.Clamp(position.X, region.Min.X, region.Max.X), Math.Clamp(position.Y, region.Min.Y, region.Max.Y)));
        });
    }

    // A sensor whose report comes too late follows its plan.
    public void OnStatus(MemberStatus status, SensorId[] route)
    {
        if (!knowsMembers)
        {
            members[status.Entry.Sensor.Index] = (status, route);
            Wait(pace.Lull, Greet);
        }
        else if (!members.ContainsKey(status.Entry.Sensor.Index))
        {
            Latecomers.Add((status, route));
        }
    }

    public void OnRoster(Roster roster, SensorId[] route)
    {
        var peer = new Peer(roster, route);
        if (peer.Id == sensor.Id || Peers.ContainsKey(peer.Id.Index))
        {
            return;
        }

        if (IsDone)
        {
            router.Send(new Refusal(), route);
            return;
        }

        Peers.Add(peer.Id.Index, peer);
        if (knowsMembers)
        {
            Answer();
        }
    }

    private void Wait(double seconds, Action then) => alarms.Set(Math.Min(seconds, pace.Deadline - sensor.Now), then);

    private void Greet()
    {
        knowsMembers = true;
        var ways =
            from member in Members
            from contact in member.Status.Contacts
            where contact.Leader != sensor.Id && !members.ContainsKey(contact.Neighbour.Index) && !Peers.ContainsKey(contact.Leader.Index)
            orderby member.Route.Length + (contact.Neighbour == contact.Leader ? 0 : 1)
            select (Contact: contact, member.Route);
        foreach (var (contact, route) in ways.Where(way => greeted.Add(way.Contact.Leader)))
        {
            router.Send(RosterFor(contact.Region), [.. route, contact.Neighbour], climbs: true);
        }

        Wait(pace.Patience, Finish);
        Answer();
    }

    private void Answer()
    {
        foreach (var peer in Peers.Values.Where(peer => greeted.Add(peer.Id)))
        {
            router.Send(RosterFor(peer.Region), peer.Route);
        }

        if (greeted.Count == Peers.Count)
        {
            alarms.Cancel(Finish);
            Finish();
        }
    }

    private void Finish()
    {
        IsDone = true;
        onDone();
    }

    private Roster RosterFor(Rect region)
    {
        Entry[] entries = [.. MembersNear(region).Select(place => Members[place].Status.Entry)];
        return new Roster(Claim, sensor.Region, entries, Sizes.Number + (2 * Sizes.Small) + entries.Sum(entry => entry.SizeOn(sensor.Scenario)));
    }
}

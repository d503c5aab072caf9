using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>
/// One sensor's part in electing a leader and finding the way to it. Each claims to lead, and passes on any better claim from
/// its subregion. Loss or a gap may leave a subregion with several groups, which then plan as neighbours.
/// </summary>
internal sealed class Group
{
    // A sensor can be a guest only if so many of its subregion's sensors around it are not, and that share of them.
    private const int LeastHosts = 3;
    private const double LeastShareOfHosts = 0.6;

    private readonly ISensor sensor;
    private readonly Alarms alarms;
    private readonly Pace pace;
    private readonly double radioRange;
    private readonly Dictionary<SensorId, Beacon> neighbours = [];
    private readonly bool announces;
    private int hops;
    private int repeatsLeft;

    public Group(ISensor sensor, Alarms alarms, Pace pace)
    {
        this.sensor = sensor;
        this.alarms = alarms;
        this.pace = pace;
        radioRange = sensor.Scenario.RadioRange;
        announces = Announces(sensor.Scenario);
    }

    public Claim Leader { get; private set; }

    /// <summary>The next hop toward the leader; null for the leader, and for one that has lost its way.</summary>
    public SensorId? Parent { get; private set; }

    /// <summary>A guest sends no beacon, so it neither leads nor relays.</summary>
    public bool IsGuest { get; private set; }

    /// <summary>From then on, no better claim is followed.</summary>
    public bool IsSettled { get; set; }

    public bool Leads => Leader.Sensor == sensor.Id;

    /// <summary>Where the radio range does not join all sensors that share a point, it also tells its whole subregion if it can.</summary>
    public static bool Announces(Scenario scenario) => scenario.RadioRange < 2 * scenario.SensingReach && ReachesAll(scenario);

    /// <summary>The ideal radio's direct mode sends over any distance.</summary>
    public static bool ReachesAll(Scenario scenario) => !scenario.Floods && !scenario.PacketsContend;

    public static Claim ClaimOf(ISensor sensor, Rect area) =>
        new(sensor.Id, sensor.Position.SquaredDistanceTo(new Point((area.Min.X + area.Max.X) / 2, (area.Min.Y + area.Max.Y) / 2)));

    public void StartRound(bool wouldBeGuest = false)
    {
        neighbours.Clear();
        IsSettled = false;
        IsGuest = wouldBeGuest;
        Follow(IsGuest ? new Claim(sensor.Id, double.MaxValue) : ClaimOf(sensor, sensor.Region), parent: null, hopsAway: 0);
        if (IsGuest)
        {
            alarms.Set(Math.Min(pace.FirstBeacons + pace.Stagger(), pace.RollCall), JoinIfNeeded);
        }
    }

    public void OnBeacon(Beacon beacon, SensorId from)
    {
        // Frames may carry further than that, but not dependably.
        if (!beacon.Position.IsWithin(radioRange, sensor.Position) && !announces)
        {
            return;
        }

        neighbours[from] = beacon;
        if (beacon.Leader.Beats(Leader) && beacon.Region == sensor.Region && !IsSettled)
        {
            Follow(beacon.Leader, from, beacon.Depth + 1);
        }
    }

    public bool IsNeighbour(SensorId other) => neighbours.ContainsKey(other);

    /// <summary>It does not answer. If it was the parent, another that is nearer to the leader takes its place.</summary>
    public void Forget(SensorId gone)
    {
        neighbours.Remove(gone);
        if (Parent == gone)
        {
            Parent = neighbours.Where(other => other.Value.Leader == Leader && other.Value.Depth < hops).Select(other => (SensorId?)other.Key).MinBy(other => other!.Value.Index);
        }
    }

    /// <summary>For each other group that it hears, the member nearest to that group's leader.</summary>
    public Contact[] Contacts() =>
    [
        .. neighbours.Where(other => other.Value.Leader != Leader)
            .OrderBy(other => other.Value.Depth).ThenBy(other => other.Key.Index)
            .DistinctBy(other => other.Value.Leader.Sensor)
            .Select(other => new Contact(other.Value.Leader.Sensor, other.Value.Region, other.Key)),
    ];

    private void JoinIfNeeded()
    {
        var hosts = neighbours.Values.Where(beacon => beacon.Leader == Leader).ToList();
        var hasEnoughHosts = hosts.Count >= Math.Max(LeastHosts, LeastShareOfHosts * sensor.Neighbours);

        // Two groups that never learn of each other would both count the points between them.
        IsGuest = hasEnoughHosts && neighbours.Values.GroupBy(beacon => beacon.Leader).All(group => group.Any(IsHeardByHost));
        Follow(Leads ? ClaimOf(sensor, sensor.Region) : Leader, Parent, hops);

        bool IsHeardByHost(Beacon other) => hosts.Exists(host => host.Position.IsWithin(radioRange, other.Position));
    }

    // The wait lets better claims come in first, so that few are passed on in vain.
    private void Follow(Claim leader, SensorId? parent, int hopsAway)
    {
        Leader = leader;
        Parent = parent;
        hops = hopsAway;
        repeatsLeft = pace.IsLossy ? 3 : 1;
        SendSoon();
    }

    private void SendSoon()
    {
        if (!IsGuest && !alarms.IsSet(SendBeacon))
        {
            alarms.Set(pace.Jitter(), SendBeacon);
        }
    }

    private void SendBeacon()
    {
        if (sensor.Now >= pace.Curfew)
        {
            return;
        }

        var beacon = new Beacon(sensor.Position, sensor.Region, Leader, hops, sensor.Scenario.InfoBits + Sizes.Id + Sizes.Number + (2 * Sizes.Small));
        sensor.Broadcast(beacon);
        if (announces)
        {
            sensor.Announce(beacon);
        }

        if (--repeatsLeft > 0)
        {
            alarms.Set(sensor.Airtime(Sizes.Envelope) + pace.Jitter(), SendBeacon);
        }
    }
}

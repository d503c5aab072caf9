using WsnActors.Hosting;
using WsnActors.Messages;

namespace WsnActors.Tests;

/// <summary>Stands in for Akka: membership, the gateways, and sharding's way to an entity. The couriers and outposts on it are the real ones.</summary>
internal sealed class VirtualCluster(VirtualNetwork network, Random random, Needs needs)
{
    private const int RemovalDelay = 8000;

    private static readonly ClusterSettings Settings = new(Endpoint.Loopback, [], ClusterSettings.BuiltIn(), Tls: null);
    private static readonly Wire Wire = Sim.Protocols.NewWire();

    private readonly Dictionary<int, Host> homes = [];
    private readonly List<Host> members = [];
    private readonly List<ClusterTally> tallies = [];

    public VirtualNetwork Network => network;

    public Random Random => random;

    public List<Host> Alive => members.FindAll(host => host.IsAlive);

    public int Crashes { get; private set; }

    public int Replays => tallies.Sum(tally => tally.Replays);

    public void Start(string address)
    {
        members.FindAll(host => host.Identity.Address == address).ForEach(Remove);
        members.Add(new Host(new WorkerIdentity(address, random.NextInt64(), needs, Wire, (int)Settings.OwnerTimeout.TotalSeconds), random.Next(1, 3)));
    }

    /// <param name="restartDelay">Null if it stays dead.</param>
    public void Crash(Host host, int? restartDelay)
    {
        Crashes++;
        host.IsAlive = false;
        network.After(RemovalDelay, () => Remove(host));
        if (restartDelay is { } delay)
        {
            network.After(delay, () => Start(host.Identity.Address));
        }
    }

    public void MoveAShard()
    {
        if (homes.Count > 0 && homes.ElementAt(random.Next(homes.Count)) is (var shard, { IsAlive: true } host))
        {
            homes.Remove(shard);
            foreach (var (ticket, entity) in host.Entities.Where(entity => entity.Key.Shard == shard).ToList())
            {
                entity.HandOver();
                host.Entities.Remove(ticket);
            }
        }
    }

    /// <summary>Starts a courier on a machine. It hears and beats for as long as it is wanted.</summary>
    public Courier Connect(string machine, string[] contacts, Func<Desk, Courier> make, Func<bool> isWanted, Action<object> report)
    {
        var settings = Settings with { Contacts = [.. contacts.Select(Endpoint.Parse)] };
        Courier courier = null!;
        var post = new Post((worker, message) => Carry(machine, worker, message, answer =>
        {
            if (isWanted())
            {
                courier.Hear(answer);
            }
        }));
        tallies.Add(new ClusterTally());
        var consignor = new Consignor(1, settings, new Roster(settings, needs), Wire, tallies[^1]);
        courier = make(new Desk(consignor, random.NextInt64(long.MaxValue / 2), post, news => network.After(0, () => report(news))));
        courier.Beat();
        network.EachSecond(isWanted, courier.Beat);
        return courier;
    }

    private void Remove(Host host)
    {
        members.Remove(host);
        homes.Where(home => home.Value == host).ToList().ForEach(home => homes.Remove(home.Key));
    }

    private void Carry(string owner, string worker, IWireMessage message, Action<IWireMessage> answer) => network.Send(owner, worker, () =>
    {
        if (members.Find(host => host.IsAlive && host.Identity.Address == worker) is not { } gateway)
        {
            return;
        }

        if (message is not IToEntity post)
        {
            var status = StatusOf(gateway);
            network.Send(worker, owner, () => answer(status));
            return;
        }

        if (!homes.TryGetValue(post.Ticket.Shard, out var home))
        {
            homes[post.Ticket.Shard] = home = Alive.MinBy(host => homes.Values.Count(other => other == host))!;
        }

        network.Send(worker, home.Identity.Address, () =>
        {
            if (home.IsAlive && homes.GetValueOrDefault(post.Ticket.Shard) == home)
            {
                EntityOf(home, post.Ticket, reply => network.Send(home.Identity.Address, owner, () => answer(reply))).Hear(post);
            }
        });
    });

    private Outpost EntityOf(Host host, Ticket ticket, Action<IFromEntity> reply)
    {
        if (host.Entities.TryGetValue(ticket, out var known) && !known.HasEnded)
        {
            return known;
        }

        VirtualWork work = null!;
        var outpost = host.Entities[ticket] = new Outpost(host.Identity, random.NextInt64(1, long.MaxValue), reply, payload => network.After(0, () => work.Take(payload)));
        work = new VirtualWork(this, host, outpost);
        network.EachSecond(() => work.IsAlive, outpost.Beat);
        return outpost;
    }

    private WorkerStatus StatusOf(Host host) => new(
        host.Identity.Address, needs.Version, needs.Protocols, WorkerStatus.Up, [], [.. members.Select(member => member.Identity.Address)],
        [.. homes.Where(home => home.Value == host).Select(home => home.Key)], host.Threads, 0, 0, 0, 0, needs.Builds, host.Identity.Process);

    internal sealed class Host(WorkerIdentity identity, int threads)
    {
        public WorkerIdentity Identity => identity;

        public int Threads => threads;

        public bool IsAlive { get; set; } = true;

        public Dictionary<Ticket, Outpost> Entities { get; } = [];
    }

    private sealed class Post(Action<string, IWireMessage> send) : IPost
    {
        public void Send(string worker, IWireMessage message) => send(worker, message);
    }
}

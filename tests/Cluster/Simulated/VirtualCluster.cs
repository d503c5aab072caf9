using WsnActors.Hosting;
using WsnActors.Messages;

namespace WsnActors.Tests;

/// <summary>Stands in for Akka: membership, the receptionists, and sharding's way to an entity. The dispatchers and sessions on it are the real ones.</summary>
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

    /// <summary>Starts a dispatcher on a machine. It hears and beats for as long as it is wanted.</summary>
    public WorkDispatcher Connect(string machine, string[] contacts, Func<DispatchContext, WorkDispatcher> make, Func<bool> isWanted, Action<object> report)
    {
        var settings = Settings with { Contacts = [.. contacts.Select(Endpoint.Parse)] };
        WorkDispatcher dispatcher = null!;
        var transport = new Transport((worker, message) => Carry(machine, worker, message, answer =>
        {
            if (isWanted())
            {
                dispatcher.Hear(answer);
            }
        }));
        tallies.Add(new ClusterTally());
        var workOwner = new WorkOwner(1, settings, new WorkerRegistry(settings, needs), Wire, tallies[^1]);
        dispatcher = make(new DispatchContext(workOwner, random.NextInt64(long.MaxValue / 2), transport, news => network.After(0, () => report(news))));
        dispatcher.Beat();
        network.EachSecond(isWanted, dispatcher.Beat);
        return dispatcher;
    }

    private void Remove(Host host)
    {
        members.Remove(host);
        homes.Where(home => home.Value == host).ToList().ForEach(home => homes.Remove(home.Key));
    }

    private void Carry(string owner, string worker, IWireMessage message, Action<IWireMessage> answer) => network.Send(owner, worker, () =>
    {
        if (members.Find(host => host.IsAlive && host.Identity.Address == worker) is not { } receptionist)
        {
            return;
        }

        if (message is not IToEntity addressed)
        {
            var status = StatusOf(receptionist);
            network.Send(worker, owner, () => answer(status));
            return;
        }

        if (!homes.TryGetValue(addressed.Ticket.Shard, out var home))
        {
            homes[addressed.Ticket.Shard] = home = Alive.MinBy(host => homes.Values.Count(other => other == host))!;
        }

        network.Send(worker, home.Identity.Address, () =>
        {
            if (home.IsAlive && homes.GetValueOrDefault(addressed.Ticket.Shard) == home)
            {
                EntityOf(home, addressed.Ticket, reply => network.Send(home.Identity.Address, owner, () => answer(reply))).Hear(addressed);
            }
        });
    });

    private WorkerSession EntityOf(Host host, Ticket ticket, Action<IFromEntity> reply)
    {
        if (host.Entities.TryGetValue(ticket, out var known) && !known.HasEnded)
        {
            return known;
        }

        VirtualWork work = null!;
        var entity = random.NextInt64(1, long.MaxValue);
        var session = new WorkerSession(host.Identity, entity, reply, payload => network.After(0, () => work.Take(payload)));
        host.Entities[ticket] = session;
        work = new VirtualWork(this, host, session);
        network.EachSecond(() => work.IsAlive, session.Beat);
        return session;
    }

    private WorkerStatus StatusOf(Host host) => new(
        host.Identity.Address, needs.Version, needs.Protocols, WorkerStatus.Up, [], [.. members.Select(member => member.Identity.Address)],
        [.. homes.Where(home => home.Value == host).Select(home => home.Key)], host.Threads, 0, 0, 0, 0, needs.Builds, host.Identity.Process);

    internal sealed class Host(WorkerIdentity identity, int threads)
    {
        public WorkerIdentity Identity => identity;

        public int Threads => threads;

        public bool IsAlive { get; set; } = true;

        public Dictionary<Ticket, WorkerSession> Entities { get; } = [];
    }

    private sealed class Transport(Action<string, IWireMessage> send) : ITransport
    {
        public void Send(string worker, IWireMessage message) => send(worker, message);
    }
}

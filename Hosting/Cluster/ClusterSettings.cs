using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Studies;

namespace WsnActors.Hosting;

/// <summary>How a process takes part in a cluster, and the actor system that follows from it.</summary>
/// <param name="Host">This process's own address.</param>
internal sealed record ClusterSettings(string Host, IReadOnlyList<Endpoint> Contacts, Config Config, MutualTls? Tls)
{
    // Akka wakes a thread at each tick. At its default of 10 ms, that was a job's largest cost.
    private const string WorkerTick = "50ms";
    private const string JobTick = "250ms";

    private bool hasToldOfInterfaces;

    public TimeSpan JoinTimeout { get; } = Config.GetTimeSpan("wsn.join-timeout");

    public TimeSpan WorkersLostTimeout { get; } = Config.GetTimeSpan("wsn.workers-lost-timeout");

    public TimeSpan OwnerTimeout { get; } = Config.GetTimeSpan("wsn.owner-timeout");

    public TimeSpan UnreachableAfter { get; } = Config.GetTimeSpan("akka.cluster.failure-detector.acceptable-heartbeat-pause");

    public TimeSpan RemoveAfter { get; } = Config.GetTimeSpan("wsn.remove-after");

    public string Version { get; } = Config.GetString("wsn.build-label") is { Length: > 0 } label ? $"{Versions.Program}+{label}" : Versions.Program;

    public string NobodyAnswers => Tls?.Refusals.FirstOrDefault() is { } refusal
        ? $"No trusted worker is at {string.Join(", ", Contacts)}. {refusal} Give every machine a valid certificate of one authority."
        : $"No worker answered at {string.Join(", ", Contacts)} within {JoinTimeout.TotalSeconds:0} s. Start one with wsn node, name it exactly as its --host and --port do, "
            + (Tls is null ? "and check that it does not need --tls." : "and check that it uses --tls. If it refuses this machine's certificate, its log says why.");

    /// <summary>
    /// Where to listen so as to be reached under this name. Debian and Ubuntu map a machine's own name to 127.0.1.1, which
    /// nobody else can reach; which interface the others know it by cannot be told from here, so then it is all of them.
    /// </summary>
    public static IPAddress ListeningAddress(string host, Func<string, IPAddress[]> resolve) => IPAddress.TryParse(host, out var stated)
        ? stated
        : resolve(host).Where(address => !IPAddress.IsLoopback(address)).MinBy(address => address.AddressFamily) ?? IPAddress.Any;

    public static Config BuiltIn()
    {
        using var text = new StreamReader(typeof(ClusterSettings).Assembly.GetManifestResourceStream("cluster.conf")!);
        return ConfigurationFactory.ParseString(text.ReadToEnd());
    }

    public Needs NeedsOf(IReadOnlyCollection<Protocol> protocols, IReadOnlyList<FieldMetric> metrics, IReadOnlyList<PluginModel> models) => new(
        Version, [.. protocols.Select(protocol => protocol.Name), .. models.Select(Plugins.NameOf)], Plugins.BuildsOf(protocols, metrics, models));

    /// <summary>A worker is a member of the cluster. A job only connects to it, so that its end, however abrupt, disturbs no membership.</summary>
    /// <param name="port">0 for any.</param>
    public ActorSystem StartSystem(bool isWorker, int port)
    {
        var listening = CheckedAddress(port);
        var config = ConfigurationFactory.ParseString($$"""
            akka.actor.provider = {{(isWorker ? "cluster" : "remote")}}
            akka.scheduler.tick-duration = {{(isWorker ? WorkerTick : JobTick)}}
            {{(isWorker ? "" : OneThread.Hocon)}}
            akka.remote.dot-netty.tcp { hostname = "{{listening}}", public-hostname = "{{Host}}", port = {{port}}, enable-ssl = {{(Tls is null ? "off" : "on")}} }
            """).WithFallback(Config).WithFallback(Dispatchers.Config);
        config = isWorker ? config.WithFallback(ClusterSharding.DefaultConfig()).WithFallback(ClusterSingleton.DefaultConfig()) : config;
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));
        try
        {
            return ActorSystem.Create(Endpoint.SystemName, Tls is null ? setup : setup.And(Tls.Setup));
        }
        catch (Exception e) when (e.GetBaseException() is ConfigurationException or FormatException or ArgumentException or TypeLoadException)
        {
            throw new InputException($"Akka refuses the cluster configuration: {e.GetBaseException().Message} Check the file given to --config.");
        }
    }

    // Akka would report this late, and inside three other exceptions.
    private IPAddress CheckedAddress(int port)
    {
        try
        {
            var address = ListeningAddress(Host, Dns.GetHostAddresses);
            using var probe = new TcpListener(address, port);
            probe.Start();
            if (address.Equals(IPAddress.Any) && !hasToldOfInterfaces)
            {
                hasToldOfInterfaces = true;
                Log.Note($"{Host} is only a loopback address on this machine, so wsn listens on all its interfaces.");
            }

            return address;
        }
        catch (SocketException e)
        {
            throw new SimulationException(e.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? $"Port {port} on {Host} is already in use. Choose another with --port, or stop the program that has it."
                : $"Cannot listen on {Host}:{port}: {e.Message}. --host must be an address of this machine.");
        }
    }
}

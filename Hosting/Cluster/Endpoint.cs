using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>A worker's host and port.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    public const string Loopback = "127.0.0.1";
    public const string SystemName = "wsn";

    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    private string HostInUrl => Host.Contains(':') ? $"[{Host}]" : Host;

    public static Endpoint Parse(string text) =>
        text.LastIndexOf(':') is > 0 and var colon && int.TryParse(text[(colon + 1)..], out var port) && port is > 0 and <= IPEndPoint.MaxPort
            ? new Endpoint(NormalHost(text[..colon]), port)
            : throw new InputException($"--join: {Wording.Quote(text)} is not HOST:PORT. Write addresses as in 127.0.0.1:2551,127.0.0.1:2552.");

    public static Endpoint? TryParse(string text)
    {
        try
        {
            return Parse(text);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static string NameOf(Address address) => $"{address.Host}:{address.Port}";

    /// <summary>Akka compares hosts as text, so both names of loopback must become one.</summary>
    public static string NormalHost(string host) => host.Trim().Trim('[', ']') switch
    {
        var name when name.Equals("localhost", StringComparison.OrdinalIgnoreCase) => Loopback,
        "0.0.0.0" or "::" => throw new InputException($"{host} is no address that others can reach. Name this machine's own address or host name."),
        var name when Uri.CheckHostName(name) == UriHostNameType.Unknown => throw new InputException($"{Wording.Quote(host)} is not a host name or an IP address."),
        var name => name.ToLowerInvariant(),
    };

    /// <summary>This machine's address on the route to the endpoint. Connecting a datagram socket sends nothing.</summary>
    public string LocalHostToward()
    {
        try
        {
            var remote = Dns.GetHostAddresses(Host).MinBy(address => address.AddressFamily)!;
            using var socket = new Socket(remote.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(remote, Port);
            return ((IPEndPoint)socket.LocalEndPoint!).Address.ToString();
        }
        catch (SocketException e)
        {
            throw new SimulationException($"Cannot reach {this}: {e.Message}. Check the address.");
        }
    }

    /// <summary>With the system's own scheme, which depends on whether it uses TLS.</summary>
    public Address AddressIn(ActorSystem system) => ((ExtendedActorSystem)system).Provider.DefaultAddress.WithHost(HostInUrl).WithPort(Port);

    public ActorSelection ReceptionistIn(ActorSystem system) => system.ActorSelection(new RootActorPath(AddressIn(system)) / "user" / Receptionist.Name);

    public override string ToString() => $"{HostInUrl}:{Port}";
}

using System.CommandLine;
using Akka.Configuration;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>The options of every command that talks to a cluster.</summary>
internal sealed class ClusterOptions(Command command, string joinHelp)
{
    private readonly Option<string?> join = command.Declare<string?>("--join", "HOST:PORT,...", joinHelp);
    private readonly Option<string?> host = command.Declare<string?>("--host", "H", "This machine's address in the cluster. Any but loopback needs --tls or --insecure.");
    private readonly Option<string?> config = command.Declare<string?>("--config", "cluster.conf", "Settings to use over the built-in cluster.conf.");
    private readonly Option<string?> tls = command.Declare<string?>("--tls", "DIR", "Use mutual TLS, with ca.pem, cert.pem and key.pem from this folder.");
    private readonly Option<bool> insecure = command.Declare<bool>("--insecure", null, "Allow other addresses than loopback without TLS. Anyone who can reach them can use the workers and read the data.");

    public bool Joins(ParseResult parsed) => parsed.GetValue(join) is not null;

    public ClusterSettings Read(ParseResult parsed, bool isWorker)
    {
        List<Endpoint> contacts = [.. (parsed.GetValue(join)?.Split(',', StringSplitOptions.TrimEntries) ?? []).Select(Endpoint.Parse)];
        var own = parsed.GetValue(host) is { } name ? new Endpoint(Endpoint.NormalHost(name), 0) : null;
        var exposed = contacts.Append(own).FirstOrDefault(endpoint => endpoint is { IsLoopback: false });
        if (exposed is not null && parsed.GetValue(tls) is null && !parsed.GetValue(insecure))
        {
            throw new InputException($"{exposed.Host} is not a loopback address. Use mutual TLS with --tls DIR, or accept an open, unencrypted cluster with --insecure.");
        }

        if (exposed is not null && own is null && isWorker)
        {
            throw new InputException("A worker that joins another machine needs --host, with the address at which the others reach it.");
        }

        var certificates = parsed.GetValue(tls) is { } folder ? new MutualTls(folder) : null;
        var ownHost = own?.Host ?? exposed?.LocalHostToward() ?? Endpoint.Loopback;
        var path = parsed.GetValue(config);
        var text = path is null ? "" : TextFile.Decode(path, TextFile.ReadBytes(path, Limits.ScenarioFileBytes)).Text;
        try
        {
            var builtIn = ClusterSettings.BuiltIn();
            return new ClusterSettings(ownHost, contacts, string.IsNullOrWhiteSpace(text) ? builtIn : ConfigurationFactory.ParseString(text).WithFallback(builtIn), certificates);
        }
        catch (Exception e) when (path is not null)
        {
            // The HOCON parser throws whatever its state leads to.
            throw new InputException($"{path} is not a valid cluster configuration: {Wording.Printable(e.Message)} Start from the repository's cluster.conf.");
        }
    }
}

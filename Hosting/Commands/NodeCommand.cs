using System.CommandLine;
using System.Net;
using System.Runtime.InteropServices;
using WsnActors.Model;

namespace WsnActors.Hosting;

internal sealed class NodeCommand : WsnCommand
{
    private readonly Option<int> port;
    private readonly ClusterOptions cluster;
    private readonly ThreadsOption threads;
    private readonly PluginOption plugins;

    public NodeCommand()
        : base(
            "node",
            "Start a worker, which serves jobs until it gets SIGTERM or Ctrl-C.",
            "wsn node --port 2551",
            "wsn node --port 2552 --join 127.0.0.1:2551",
            "wsn node --port 2551 --host node2.example.org --join node1.example.org:2551 --tls /etc/wsn")
    {
        port = this.Declare(new Option<int>("--port") { HelpName = "P", Required = true, Description = "The port to listen on; 0 for any free one." });
        cluster = new ClusterOptions(this, "Workers of the cluster to join; without it, this worker founds one.");
        threads = new ThreadsOption(this);
        plugins = new PluginOption(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(port) is < 0 or > IPEndPoint.MaxPort)
        {
            throw new InputException($"--port must be from 0 to {IPEndPoint.MaxPort}.");
        }

        Interruption.Grace = TimeSpan.FromSeconds(30);
        await new WorkerProcess(cluster.Read(parsed, isWorker: true), parsed.GetValue(port), threads.Read(parsed), plugins.Load(parsed)).RunAsync(cancellation);

        // SIGTERM is how a service manager ends a worker in the ordinary way.
        return Interruption.Signal is PosixSignal.SIGTERM or PosixSignal.SIGHUP ? ExitCode.Success : ExitCode.Interrupted;
    }
}

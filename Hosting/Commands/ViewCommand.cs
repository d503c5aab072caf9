using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using WsnActors.Actors;
using WsnActors.Model;
using WsnActors.Results;
using WsnActors.Viewer;

namespace WsnActors.Hosting;

internal sealed class ViewCommand : WsnCommand
{
    private readonly Argument<string?> folder;
    private readonly Option<int?> port;
    private readonly Option<bool> noOpen;
    private readonly TracedRunOptions tracedRun;

    public ViewCommand()
        : base("view", "Open a trace in the debugger, in a browser.", "wsn view", "wsn view results/run-1", "wsn view results/paper --run 42 --port 8080")
    {
        folder = this.Declare(new Argument<string?>("DIR") { Arity = ArgumentArity.ZeroOrOne, Description = "A results folder; without one, the default scenario is run and shown." });
        port = this.Declare<int?>("--port", "P", $"The port on 127.0.0.1; by default {ViewerServer.UsualPort}, or any free one if that is taken.");
        noOpen = this.Declare<bool>("--no-open", null, "Only print the address.");
        tracedRun = new TracedRunOptions(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(port) is < 0 or > IPEndPoint.MaxPort)
        {
            throw new InputException($"--port must be from 0 to {IPEndPoint.MaxPort}.");
        }

        var scratch = parsed.GetValue(folder) is null ? Directory.CreateTempSubdirectory("wsn-view-") : null;
        try
        {
            var location = parsed.GetValue(folder) ?? await RunDefaultAsync(scratch!.FullName, cancellation);
            await using var server = await ViewerServer.StartAsync(location, await tracedRun.EnsureTracedAsync(parsed, location, cancellation), parsed.GetValue(port));
            StandardOutput.Print(server.Url);
            Log.Line("The debugger is at this address. Ctrl-C ends it.");
            if (!parsed.GetValue(noOpen) && !Console.IsOutputRedirected)
            {
                OpenBrowser(server.Url);
            }

            await Task.Delay(Timeout.Infinite, cancellation);
            return ExitCode.Success;
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private static async Task<string> RunDefaultAsync(string location, CancellationToken cancellation)
    {
        Log.Line("Running the default scenario with a trace.");
        var protocols = new ProtocolCatalog([]);
        using var claimed = ResultsFolder.Claim(location);
        await new SingleRun(protocols, protocols.Defaults, new TraceScope()).RunAsync(job => Engine.Local(protocols).RunAsync(job, cancellation), claimed, cancellation);
        return location;
    }

    private static void OpenBrowser(string url)
    {
        // Without a display, as over ssh, xdg-open would start a text browser in this terminal.
        if (OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("DISPLAY") is null && Environment.GetEnvironmentVariable("WAYLAND_DISPLAY") is null)
        {
            return;
        }

        try
        {
            Process.Start(new ProcessStartInfo(url) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Log.Line("No browser could be started; open the address yourself.");
        }
    }
}

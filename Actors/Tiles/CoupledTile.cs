using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>One rectangle of a field whose packets cross borders. It goes as far as its run's synchronizer allows, window by window.</summary>
internal sealed class CoupledTile(SimulatePart request, Workbench workbench, Brake brake, IActorRef listener) : TileActor(workbench, brake, listener)
{
    private const int MillisecondsBetweenProgress = 2000;

    private EventScheduler scheduler = null!;

    /// <summary>In wall time, which decides nothing else.</summary>
    private long progressDue = long.MaxValue;

    protected override void OnStart()
    {
        var rules = new RunRules(request.Plan, Workbench.Protocols);
        var network = request.Network ?? NetworkBuilder.Build(rules.Scenario, DeploymentFiles.With(request.Files), undivided: rules.Protocol.IsLocalized);
        var patch = new Patch(rules, network);
        scheduler = Populate(patch, new TileLayout(patch, request.Tiling, request.Tile));
        Say(new TileReady(request.Tile));
    }

    protected override void OnOrder(IToTile order)
    {
        if (order is BeginRound)
        {
            progressDue = Environment.TickCount64 + MillisecondsBetweenProgress;
        }

        scheduler.Begin((ITileCommand)order);
    }

    // One round of a large field can take many minutes, and must not look like a hang.
    protected override void OnPause()
    {
        if (Environment.TickCount64 >= progressDue)
        {
            progressDue = Environment.TickCount64 + MillisecondsBetweenProgress;
            Say(scheduler.Progress);
        }
    }

    protected override void OnState(TileState state) => Say(state);
}

using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>One rectangle of a field whose packets cross borders. It goes as far as its run's synchronizer allows, window by window.</summary>
internal sealed class CoupledTile(SimulatePart request, Workbench workbench, Brake brake, IActorRef listener) : TileActor(workbench, brake, listener)
{
    private EventScheduler scheduler = null!;

    protected override void OnStart()
    {
        var rules = new RunRules(request.Plan, Workbench.Protocols);
        var network = request.Network
            ?? NetworkBuilder.Build(rules.Scenario, DeploymentFiles.With(request.Files), undivided: rules.Protocol.IsLocalized);
        var patch = new Patch(rules, network);
        scheduler = Populate(patch, new TileLayout(patch, request.Tiling, request.Tile));
        Say(new TileReady(request.Tile));
    }

    protected override void OnOrder(IToTile order)
    {
        if (order is BeginRound)
        {
            PutOffProgress();
        }

        scheduler.Begin((ITileCommand)order);
    }

    protected override void OnState(TileState state) => Say(state);
}

using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>A patch has played a round, or is ready for its first.</summary>
internal sealed record PatchPlayed(int Patch, PatchRound Round) : IPayload;

/// <summary>Gives a tile its patch of the next episode.</summary>
internal sealed record NextPatch(int Tile, Patch Patch) : IToTile;

/// <summary>A whole patch in one tile, which plays a round only when its episode says so. It never leaves its process.</summary>
internal sealed class SteppedTile(int number, Patch first, Workbench workbench, IActorRef episode) : TileActor(workbench, new Brake(), episode)
{
    private Patch patch = first;
    private WindowSynchronizer synchronizer = null!;

    protected override void OnStart() => Begin(Populate(patch, WholeLayout()));

    protected override void OnOrder(IToTile order)
    {
        if (order is not NextPatch next)
        {
            synchronizer.TryStartRound();
            return;
        }

        patch = next.Patch;
        if (TryRedeploy(patch, WholeLayout()) is { } scheduler)
        {
            Begin(scheduler);
        }
        else
        {
            StartAfresh();
        }
    }

    protected override void OnState(TileState state)
    {
        var end = synchronizer.Accept(state);
        if (end?.Fault is { } fault)
        {
            End(new ProtocolFailed(fault, [], Trace: null));
        }
        else if (end is not null)
        {
            Report();
        }
    }

    private TileLayout WholeLayout() => new(patch, Tiling.Single, tile: 0);

    private void Begin(EventScheduler scheduler)
    {
        synchronizer = new WindowSynchronizer(patch, tiles: 1, scheduler.Begin);
        Report();
    }

    private void Report() => Say(new PatchPlayed(number, synchronizer.Log.LastRound() with { GoesOn = synchronizer.Attendance.IsAnyoneLeft }));
}

using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Takes subregions that no packet leaves to their ends, one after another, so that only one has its sensors' actors at a time.</summary>
internal sealed class IndependentTile(SimulateIslands request, Workbench workbench, Brake brake, IActorRef listener) : TileActor(workbench, brake, listener)
{
    private readonly List<SubregionFinished> finished = [];
    private WindowSynchronizer synchronizer = null!;
    private RunRules? rules;
    private ContinueTile? awaited;
    private int begun;

    protected override void OnStart()
    {
        if (begun == request.Islands.Length)
        {
            End(new TileFinished([.. finished]));
            return;
        }

        var island = request.Islands[begun++];
        var plan = island.IsTraced ? request.Plan : request.Plan with { Trace = null };
        rules = rules?.Plan == plan ? rules : new RunRules(plan, Workbench.Protocols);
        var patch = new Patch(rules, island);
        var scheduler = Populate(patch, new TileLayout(patch, Tiling.Single, tile: 0));
        synchronizer = new WindowSynchronizer(patch, tiles: 1, scheduler.Begin, Workbench.WarnOnce);
        StartRoundOrFinish();
    }

    // A tile that replays a lost one may get the word that was meant for that.
    protected override void OnOrder(IToTile order)
    {
        if (order.Equals(awaited))
        {
            awaited = null;
            StartRoundOrFinish();
        }
    }

    protected override void OnState(TileState state)
    {
        var end = synchronizer.Accept(state);
        if (end is null)
        {
            return;
        }

        if (end.Fault is { } fault)
        {
            Fail(fault, end.Trace);
        }
        else if (end.Trace is not null || request.ReportsRounds)
        {
            awaited = new ContinueTile(request.Tile, request.Islands[begun - 1].Subregion, synchronizer.Round);
            PutOffProgress();
            Say(new RoundFinished(request.Tile, awaited.Subregion, synchronizer.Round, synchronizer.Attendance.ShareDone(), end.Trace));
        }
        else
        {
            StartRoundOrFinish();
        }
    }

    private void StartRoundOrFinish()
    {
        if (!synchronizer.TryStartRound())
        {
            finished.AddRange(synchronizer.Log.Results());
            StartAfresh();
        }
    }

    // The run may want the later subregions too, to name the earliest fault.
    private void Fail(ProtocolFault fault, byte[]? trace)
    {
        Say(new ProtocolFailed(fault, [.. finished], trace));
        finished.Clear();
        begun = fault.Kind == FaultKind.Hang ? request.Islands.Length : begun;
        StartAfresh();
    }
}

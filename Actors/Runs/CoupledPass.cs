using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>A pass in which packets cross borders: all tiles live at once, and a <see cref="WindowSynchronizer"/> keeps them in step.</summary>
internal sealed class CoupledPass(SimulateRun run, PassPlan plan, Network network, RunSite site) : PassActor(run, site)
{
    // A smaller tile has too little to do in a window to be worth its messages.
    private const int LeastSensorsInTile = 1000;

    private readonly RunRules rules = new(plan, site.Workbench.Protocols);
    private IActorRef[] tiles = [];
    private WindowSynchronizer synchronizer = null!;
    private int ready;
    private int roundsFinished;

    /// <summary>Only a slot holds enough work to pay for a message between workers. Without slots, only a lack of memory is a reason to spread.</summary>
    protected override bool StaysOnWorker => Run.Spread.Tiles is null && FitsOneWorker && !(rules.HasSlots && network.Count >= 2 * LeastSensorsInTile);

    private bool FitsOneWorker => Run.Bytes <= Run.Spread.Bytes / Run.Spread.Workers;

    protected override RunAssembler? FinishedRounds() => roundsFinished > 0 ? Assembled() : null;

    protected override void Start()
    {
        var count = Run.Spread.Tiles ?? UsualTiles();
        var tiling = Tiling.Of(network.Field, count);
        var limited = plan with { Trace = LimitedToSubregions(plan.Trace) };
        tiles = new IActorRef[count];
        for (var tile = 0; tile < count; tile++)
        {
            TileHost.Tell(new SimulatePart(tile, limited, tiling, Run.Files) { Network = network });
        }

        var self = Self;
        var patch = new Patch(new RunRules(limited, Workbench.Protocols), network);
        synchronizer = new WindowSynchronizer(patch, count, command => tiles[command.Tile].Tell(command, self), Workbench.WarnOnce);
    }

    protected override void OnTileNews(object news)
    {
        switch (news)
        {
            case TileState state when synchronizer.Accept(state) is { } end:
                roundsFinished += end.Fault is null ? 1 : 0;
                ShowProgress(synchronizer.Attendance.ShareDone, synchronizer.Round);
                Store(subregion: 0, synchronizer.Round, end.Trace, end.Fault is null ? StartRoundOrFinish : () => End(end.Fault));
                break;
            case TileReady tile:
                tiles[tile.Tile] = Sender;
                if (++ready == tiles.Length)
                {
                    StartRoundOrFinish();
                }

                break;
            case ProtocolFailed abandoned:
                End(abandoned.Fault);
                break;
        }
    }

    private int UsualTiles()
    {
        var workers = StaysOnWorker ? 1 : Run.Spread.Workers;

        // With thin windows the tiles only take turns.
        if (rules.HasThinWindows)
        {
            return workers;
        }

        var threads = Math.Max(1, Run.Spread.Threads * workers / Run.Spread.Workers);
        return Math.Clamp(network.Count / LeastSensorsInTile, 1, Math.Min(threads, Limits.Tiles));
    }

    /// <summary>The field has one trace, so a choice of subregions becomes a choice of their sensors.</summary>
    private TraceRequest? LimitedToSubregions(TraceRequest? trace)
    {
        if (trace is null || Run.Trace!.Subregions is not { } chosen || network.Field.Subregions == 1)
        {
            return trace;
        }

        var sensors = trace.Sensors ?? Enumerable.Range(0, network.Count);
        return trace with { Sensors = [.. sensors.Where(sensor => chosen.Contains(network.SubregionOf(sensor) + 1))] };
    }

    private void StartRoundOrFinish()
    {
        if (!synchronizer.TryStartRound())
        {
            End(Assembled());
        }
    }

    private RunAssembler Assembled()
    {
        var assembler = new RunAssembler(network, Workbench.Protocols.FieldMetrics);
        foreach (var result in synchronizer.Log.Results())
        {
            assembler.Add(result);
        }

        return assembler;
    }
}

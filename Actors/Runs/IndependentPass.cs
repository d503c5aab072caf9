using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>A pass in which no packet leaves its subregion: hands out the subregions in order, a tile at a time, and folds in what comes back.</summary>
internal sealed class IndependentPass(SimulateRun run, PassPlan plan, Network network, RunSite site) : PassActor(run, site)
{
    /// <summary>Enough to make a tile's messages cheap, and few enough to balance the threads.</summary>
    private const int MostSensorsInTile = 1000;

    /// <summary>A tile keeps a tally for each round of each subregion until it ends, so a long life needs smaller tiles.</summary>
    private const int MostTalliesInTile = 100_000;

    private const int LeastTilesForThread = 8;

    /// <summary>Tiles handed out beyond the earliest unfinished one, for each that may be under way. It bounds the results that wait.</summary>
    private const int LeadOverSlowest = 16;

    /// <summary>With more subregions than this, counting the finished ones shows progress well enough.</summary>
    private const int MostSubregionsReportingRounds = 16;

    private readonly RunAssembler assembler = new(network, site.Workbench.Protocols.FieldMetrics);
    private readonly FaultChoice faults = new(network);
    private readonly ILookup<int?, PlannedFailure> failures = PlannedFailure.BySubregion(network);
    private readonly Dictionary<int, double> sharesDone = [];
    private readonly HashSet<int> restored = [];

    /// <summary>The last subregion of each tile that is not folded in yet.</summary>
    private readonly Queue<int> unfolded = new();

    private int nextSubregion;
    private int tiles;
    private int underWay;
    private int highestRound;

    private int MostUnderWay => Run.Spread.Threads == 1 ? 1 : 2 * Run.Spread.Threads;

    private bool ReportsRounds => Run.ReportsProgress && network.Field.Subregions <= MostSubregionsReportingRounds;

    private int SensorsInTile => Run.Spread switch
    {
        { Tiles: { } stated } => network.Count / stated,
        { Threads: 1 } => MostSensorsInTile,
        _ => Math.Min(MostSensorsInTile, network.Count / (LeastTilesForThread * Run.Spread.Threads)),
    };

    protected override string NameOfKept => $"{plan.LastRound}";

    protected override void Start() => GoOn([]);

    protected override void Restore(IPayload news)
    {
        foreach (var result in ((TileFinished)news).Finished)
        {
            restored.Add(result.Subregion);
            Add(result);
        }
    }

    protected override void OnTileNews(object news)
    {
        switch (news)
        {
            case RoundFinished round:
                Record(round, Sender);
                break;
            case TileFinished tile:
                underWay--;
                Keep(tile);
                GoOn(tile.Finished);
                break;
            case ProtocolFailed failed:
                Store(failed.Fault.Subregion, failed.Fault.Round, failed.Trace, () =>
                {
                    faults.Add(failed.Fault);
                    GoOn(failed.Finished);
                });
                break;
        }
    }

    private void Add(SubregionFinished result)
    {
        faults.AddSuccess(result.Subregion);
        assembler.Add(result);
    }

    private void GoOn(SubregionFinished[] finished)
    {
        Array.ForEach(finished, Add);
        if (faults.Verdict() is { } fault)
        {
            End(fault);
        }
        else if (assembler.IsComplete)
        {
            End(assembler);
        }
        else
        {
            HandOut();
            ShowProgress(ShareDone, highestRound);
        }
    }

    private void HandOut()
    {
        while (unfolded.TryPeek(out var last) && last < assembler.Next)
        {
            unfolded.Dequeue();
        }

        while (underWay < MostUnderWay && unfolded.Count < LeadOverSlowest * MostUnderWay && NextIslands() is [.., var final] islands)
        {
            underWay++;
            unfolded.Enqueue(final.Subregion);
            TileHost.Tell(new SimulateIslands(tiles++, plan, [.. islands], ReportsRounds));
        }
    }

    private List<Island> NextIslands()
    {
        var islands = new List<Island>();
        var sensors = 0;
        var tallies = 0;
        while (nextSubregion < network.Field.Subregions && (sensors == 0 || (sensors < SensorsInTile && tallies < MostTalliesInTile)))
        {
            var members = network.MembersOf(nextSubregion);
            if (members.Count > 0 && !restored.Contains(nextSubregion))
            {
                islands.Add(IslandOf(nextSubregion));
                sensors += members.Count;
                var turns = network.Scenario.Harvests ? Limits.Rounds : members.Max(network.TurnsOf);
                tallies += Math.Min(turns, network.Scenario.Get(Keys.MaxRounds) ?? Limits.Rounds);
            }

            nextSubregion++;
        }

        return islands;
    }

    private Island IslandOf(int subregion)
    {
        var isChosen = plan.Trace is not null && Run.Trace!.Subregions?.Contains(subregion + 1) != false;
        var isTraced = isChosen && plan.Trace!.Sensors?.Intersect(network.MembersOf(subregion)).Any() != false;
        return Islands.Of(network, subregion, failures, isTraced);
    }

    private void Record(RoundFinished round, IActorRef tile)
    {
        if (ReportsRounds)
        {
            sharesDone[round.Subregion] = round.ShareDone;
            highestRound = Math.Max(highestRound, round.Round);
            ShowProgress(ShareDone, highestRound);
        }

        Store(round.Subregion, round.Round, round.Trace, () => tile.Tell(new ContinueTile(round.Tile, round.Subregion, round.Round)));
    }

    private double ShareDone() => Math.Max(assembler.Next, sharesDone.Values.Sum()) / network.Field.Subregions;
}

using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// A pass of overlapping tiles: hands out the cores, has the tiles check each other, and adds up each round that is proven.
/// A few misled cores are simulated again with a wider margin. Any greater flaw ends the pass.
/// </summary>
internal sealed class OverlappingPass : PassActor, IDisposable
{
    /// <summary>Where more than one in this many is misled, the margin is too narrow for all.</summary>
    private const int CoresForOneMisled = 3;

    private readonly PassPlan plan;
    private readonly Network network;
    private readonly OverlapPlan overlap;
    private readonly int tilesAtOnce;
    private readonly OverlapCheck check;
    private readonly OverlapLog log;
    private readonly double[] margins;
    private readonly double[] sharesDone;
    private readonly Queue<int> notBegun;
    private readonly List<(Meeting Word, IActorRef Tile)> met = [];
    private int tiles;
    private int underWay;
    private int highestRound;

    /// <param name="tilesAtOnce">As many as the threads and the memory allow.</param>
    public OverlappingPass(SimulateRun run, PassPlan plan, Network network, RunSite site, OverlapPlan overlap, int tilesAtOnce)
        : base(run, site)
    {
        this.plan = plan;
        this.network = network;
        this.overlap = overlap;
        var cores = overlap.Cores.Count;
        this.tilesAtOnce = overlap.AreAllAtOnce ? cores : tilesAtOnce;
        check = new OverlapCheck(cores);
        log = new OverlapLog(new Patch(new RunRules(plan, Workbench.Protocols), network), overlap.Cores, Workbench.WarnOnce);
        margins = Arrays.Of(cores, _ => overlap.Margin);
        sharesDone = new double[cores];
        notBegun = new Queue<int>(Enumerable.Range(0, cores));
    }

    // Tiles that all run at once also end together, so their finished rounds are what is worth keeping.
    protected override string? NameOfKept => overlap.AreAllAtOnce ? null : $"{plan.LastRound} {overlap}";

    public void Dispose() => log.Dispose();

    protected override void Start() => GoOn();

    protected override void Restore(IPayload news) => Note((ICoreNews)news);

    protected override RunAssembler? FinishedRounds() => overlap.AreAllAtOnce && log.Rounds > 0 ? Assembled() : null;

    protected override void PostStop() => Dispose();

    protected override void OnTileNews(object news)
    {
        switch (news)
        {
            case ICoreNews ofCore:
                underWay -= news is CoreFinished ? 1 : 0;
                if (Note(ofCore))
                {
                    Keep(ofCore);
                }

                GoOn();
                break;
            case Meeting word:
                Meet(word);
                break;
            case OverlapFailed failed:
                End(failed);
                break;
            case ProtocolFailed:
                End(new OverlapFailed(OverlapFlaw.Fault));
                break;
        }
    }

    /// <returns>Whether it was news.</returns>
    private bool Note(ICoreNews news)
    {
        if (news.Margin < margins[news.Core])
        {
            return false;
        }

        if (news.Margin > margins[news.Core])
        {
            StartOver(news.Core, news.Margin);
        }

        if (news is not CoreRound round)
        {
            check.Finish(news.Core);
            sharesDone[news.Core] = 1;
            return true;
        }

        if (!check.Add(round.Core, round.Round, round.Claim))
        {
            return false;
        }

        log.Keep(round);
        sharesDone[round.Core] = round.ShareDone;
        highestRound = Math.Max(highestRound, round.Round);
        return true;
    }

    private void GoOn()
    {
        while (check.TryProve(log.Rounds + 1))
        {
            log.AddNextRound();
        }

        if (check.IsOutOfStep || IsMarginTooNarrow())
        {
            End(new OverlapFailed(check.IsOutOfStep ? OverlapFlaw.OutOfStep : OverlapFlaw.MarginTooNarrow));
        }
        else if (check.AreAllFinished)
        {
            End(Assembled());
        }
        else
        {
            HandOut();
            ShowProgress(sharesDone.Average, highestRound);
        }
    }

    private bool IsMarginTooNarrow()
    {
        if (check.Misled.Count == 0)
        {
            return false;
        }

        var begun = Math.Max(margins.Length - notBegun.Count, sharesDone.Count(share => share > 0));
        var canAllWiden = check.Misled.All(core => OverlapChoice.Allows(overlap.Cores, margins[core]));
        return overlap.AreAllAtOnce || !canAllWiden || check.Misled.Count * CoresForOneMisled > Math.Max(begun, CoresForOneMisled);
    }

    private void HandOut()
    {
        while (underWay < tilesAtOnce && NextCore() is { } core)
        {
            var sensors = Islands.Within(network, overlap.Cores.BoundsOf(core).WidenedBy(margins[core]));
            underWay++;
            TileHost.Tell(new SimulateCore(tiles++, plan, overlap with { Margin = margins[core] }, core, sensors, network.Count));
        }
    }

    // Misled cores come last, when more is known of the tiles that contradict them.
    private int? NextCore()
    {
        while (notBegun.TryDequeue(out var core))
        {
            if (!check.IsFinished(core) && !check.Misled.Contains(core))
            {
                return core;
            }
        }

        if (check.Misled.Count == 0)
        {
            return null;
        }

        var misled = check.Misled.Min;
        StartOver(misled, margins[misled] * OverlapChoice.Widening);
        return misled;
    }

    private void StartOver(int core, double margin)
    {
        margins[core] = margin;
        check.Forget(core);
        log.Forget(core);
    }

    private void Meet(Meeting word)
    {
        met.Add((word, Sender));
        if (met.Count < margins.Length)
        {
            return;
        }

        var words = met.ConvertAll(entry => entry.Word);
        var field = new Meeting(0, words.Max(each => each.LastEvent), words.Exists(each => each.IsAnyoneLeft), words.Exists(each => each.HasSeenDeath));
        met.ForEach(entry => entry.Tile.Tell(field with { Tile = entry.Word.Tile }));
        met.Clear();
    }

    private RunAssembler Assembled()
    {
        var assembler = new RunAssembler(network, Workbench.Protocols.FieldMetrics);
        assembler.Add(log.Result());
        return assembler;
    }
}

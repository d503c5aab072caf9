using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Where a run takes place.</summary>
/// <param name="TileHost">Starts tiles, in this process or on a cluster.</param>
/// <param name="Pack">Makes a run's rows from its number and result; null where nothing is stored.</param>
internal sealed record RunSite(Workbench Workbench, Props TileHost, Func<int, RunResult, PackedRun>? Pack);

/// <summary>One run: places the sensors, has a pass simulate them, and measures and packs the result. It reports to its parent.</summary>
internal sealed class RunActor(SimulateRun request, RunSite site) : UntypedActor
{
    private Network network = null!;
    private IActorRef pass = ActorRefs.Nobody;
    private TraceRequest? trace;
    private LastRoundSearch search = null!;
    private OverlapChoice? overlaps;

    /// <summary>For each trace that the parent has not stored yet, the pass that waits for that.</summary>
    private readonly Queue<IActorRef> awaitingStorage = new();

    public static Props Props(SimulateRun request, RunSite site) => Dispatchers.PropsOf(() => new RunActor(request, site));

    protected override void PreStart() => Self.Tell(request);

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.StopAndReport(cause => End(Failed.By(cause)));

    protected override void OnReceive(object message)
    {
        try
        {
            switch (message)
            {
                case SimulateRun:
                    Prepare();
                    StartPass();
                    break;
                case TraceStored when awaitingStorage.TryDequeue(out var waiting):
                    waiting.Tell(message);
                    break;
                case KeptNews or CutShort:
                    pass.Tell(message);
                    break;
                case not null when !Sender.Equals(pass):
                    break;
                case OverlapFailed failed:
                    StartAgainAfter(failed.Flaw);
                    break;
                case PassCutShort cut:
                    FinishEarly(cut.FinishedRounds);
                    break;
                case TileLost:
                    StartPass();
                    break;
                case RunAssembler whole:
                    Finish(whole);
                    break;
                case ProtocolFault fault when search.NeedsPassAfter(fault):
                    StartPass();
                    break;
                case ProtocolFault fault:
                    Fail(fault);
                    break;
                case Failed failed:
                    End(failed);
                    break;
                case RoundTraced:
                    awaitingStorage.Enqueue(pass);
                    Context.Parent.Tell(message);
                    break;
                default:
                    Context.Parent.Tell(message);
                    break;
            }
        }
        catch (Exception e)
        {
            End(Failed.By(e));
        }
    }

    private void Prepare()
    {
        var scenario = request.Scenario;
        network = request.Place?.Invoke() ?? site.Workbench.Protocols.BuildNetwork(scenario, DeploymentFiles.With(request.Files));
        trace = request.Trace is { } scope ? new TraceRequest(scope.Rounds, scope.SensorsIn(network)) : null;
        search = new LastRoundSearch(scenario, isTraced: trace is not null);
    }

    private void StartPass()
    {
        StopPass();
        var plan = new PassPlan(network.Scenario, search.LastRound, network.HasFullDetail, search.IsSearching ? null : trace)
        {
            KeepsHistory = site.Workbench.Protocols.FieldMetrics.Count > 0,
        };
        pass = Context.ActorOf(PropsOfPass(plan));
    }

    private Props PropsOfPass(PassPlan plan)
    {
        var protocols = site.Workbench.Protocols;
        if (!protocols.For(request.Scenario).CouplesField(request.Scenario))
        {
            return Dispatchers.PropsOf(() => new IndependentPass(request, plan, network, site));
        }

        // A trace needs the whole field's events in one order.
        overlaps ??= new OverlapChoice(network, new RunRules(plan, protocols), request.Spread);
        if (plan.Trace is null && overlaps.Best() is { } overlap)
        {
            var tilesAtOnce = overlaps.TilesAtOnce(overlap.Cores);
            return Dispatchers.PropsOf(() => new OverlappingPass(request, plan, network, site, overlap, tilesAtOnce));
        }

        return Dispatchers.PropsOf(() => new CoupledPass(request, plan, network, site));
    }

    private void StartAgainAfter(OverlapFlaw flaw)
    {
        var explanation = overlaps!.Revise(flaw);
        if (request.ReportsProgress && explanation is not null)
        {
            Context.Parent.Tell(new RunNote(explanation));
        }

        StartPass();
    }

    private void StopPass()
    {
        if (!pass.IsNobody())
        {
            Context.Stop(pass);
        }
    }

    private void Finish(RunAssembler whole)
    {
        StopPass();
        var result = whole.Result(site.Workbench.Threads.ForEach);
        if (search.NeedsPassAfter(result))
        {
            StartPass();
        }
        else if (search.Fault is { } fault)
        {
            Fail(fault);
        }
        else
        {
            End(Finished(result));
        }
    }

    private void FinishEarly(RunAssembler? finishedRounds)
    {
        StopPass();
        var result = finishedRounds?.Result(site.Workbench.Threads.ForEach);

        // Under stop.when, the pass may have gone past the run's end.
        if (result is null || search.IsPastEnd(result))
        {
            End(Failed.By(new OperationCanceledException()));
            return;
        }

        End(Finished(result) with { CutShortAfter = result.Rounds.Count });
    }

    private RunFinished Finished(RunResult result) => new(site.Pack?.Invoke(request.Run, result)) { Result = result };

    private void Fail(ProtocolFault fault) => End(Failed.By(fault.ToException(network), fault));

    private void End(ILastWord outcome)
    {
        Context.Parent.Tell(outcome);
        Context.Stop(Self);
    }
}

using Akka.Actor;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>One run: places the sensors, hands out the subregions, and measures the whole field from what comes back.</summary>
internal sealed class RunActor(PlannedRun run, Job job, ProtocolCatalog protocols, IActorRef subregions) : UntypedActor
{
    /// <summary>Subregions handed out beyond the earliest unfinished one, which bounds the results that wait.</summary>
    private const int Window = 4096;

    /// <summary>With more subregions than this, counting the finished ones shows progress well enough.</summary>
    private const int MostSubregionsReportingRounds = 16;

    /// <summary>Up to this many subregions, a failed run waits for them all, so that it names the earliest fault and its trace is whole.</summary>
    private const int MostSubregionsAwaited = 16;

    private readonly Dictionary<int, RoundFinished> latestRound = [];
    private readonly HashSet<int> unfinished = [];
    private ProtocolFault? fault;
    private Network network = null!;
    private RunAssembler assembler = null!;
    private ILookup<int?, PlannedFailure> failures = null!;
    private TraceRequest? trace;
    private int? lastRound;
    private bool seeksDisconnection;
    private int handedOut;

    protected override void PreStart() => Self.Tell(run);

    protected override void OnReceive(object message)
    {
        try
        {
            switch (message)
            {
                case PlannedRun:
                    Prepare();
                    StartPass();
                    break;
                case RoundFinished round:
                    Record(round);
                    Sender.Tell(new ContinueSubregion());
                    break;
                case SubregionFinished part:
                    Continue(part);
                    break;
                case ProtocolFailed failed:
                    Record(failed);
                    break;
                case SubregionFailed failed:
                    End(new RunEnded(run, null, failed.IsBadInput ? new InputException(failed.Cause) : new SimulationException(failed.Cause)));
                    break;
                case DecisionNews news:
                    job.Progress.Report(news.Decision);
                    break;
            }
        }
        catch (Exception e)
        {
            End(new RunEnded(run, null, e));
        }
    }

    private void Prepare()
    {
        network = job.Prebuilt ?? protocols.BuildNetwork(run.Scenario, job.Files);
        failures = PlannedFailure.BySubregion(network);
        trace = job.Tracing?.Scope is { } scope ? new TraceRequest(scope.Rounds, scope.SensorsIn(network)) : null;
        lastRound = run.Scenario.Get(Keys.MaxRounds);
        seeksDisconnection = run.Scenario.Get(Keys.StopWhen) == "disconnected";
    }

    private void StartPass()
    {
        (assembler, handedOut) = (new RunAssembler(network), 0);
        latestRound.Clear();
        Continue(null);
    }

    private void Continue(SubregionFinished? part)
    {
        unfinished.Remove(part?.Subregion ?? -1);
        if (fault is not null)
        {
            EndIfAllAreIn(fault);
            return;
        }

        assembler.Add(part);
        ShowProgress();
        for (handedOut = Math.Max(handedOut, assembler.Next); handedOut < Math.Min(assembler.Next + Window, network.Field.Subregions); handedOut++)
        {
            if (network.MembersOf(handedOut).Count > 0)
            {
                unfinished.Add(handedOut);
                subregions.Tell(RequestFor(handedOut));
            }
        }

        if (!assembler.IsComplete)
        {
            return;
        }

        // Subregions do not wait for each other, so none can know when the whole field falls apart.
        // The first pass finds that round, and a replay stops there.
        var result = assembler.Result();
        if (seeksDisconnection && (result.ConnectedRounds + 1 < result.Rounds.Count || trace is not null))
        {
            (seeksDisconnection, lastRound) = (false, Math.Min(result.ConnectedRounds + 1, result.Rounds.Count));
            StartPass();
        }
        else
        {
            End(new RunEnded(run, result));
        }
    }

    private SimulateSubregion RequestFor(int subregion)
    {
        var members = network.MembersOf(subregion).ToArray();
        var isTraced = !seeksDisconnection && job.Tracing?.Scope.Subregions?.Contains(subregion + 1) != false && trace?.Sensors?.Intersect(members).Any() != false;
        return new SimulateSubregion(
            run.Number,
            subregion,
            run.Scenario,
            network.Field.BoundsOf(subregion),
            members,
            Array.ConvertAll(members, sensor => network.Positions[sensor]),
            Array.ConvertAll(members, sensor => network.EnergiesJ[sensor]),
            failures.Count == 0 ? [] : [.. failures[null], .. failures[subregion]],
            lastRound,
            network.HasFullDetail,
            ReportsRounds: job.Runs.Count == 1 && network.Field.Subregions <= MostSubregionsReportingRounds,
            isTraced ? trace : null);
    }

    private void Record(RoundFinished round)
    {
        // A subregion that is replayed after a lost worker reports its early rounds again.
        if (round.Round > (latestRound.GetValueOrDefault(round.Subregion)?.Round ?? 0))
        {
            latestRound[round.Subregion] = round with { Trace = null };
            job.Progress.LatestRound = Math.Max(job.Progress.LatestRound, round.Round);
            ShowProgress();
            if (round.Trace is { } block)
            {
                job.Tracing!.OnBlock(round.Subregion, round.Round, block);
            }
        }
    }

    private void Record(ProtocolFailed failed)
    {
        var latest = failed.Fault;
        if (unfinished.Remove(latest.Subregion) && failed.Trace is { } block)
        {
            job.Tracing!.OnBlock(latest.Subregion, latest.Round, block);
        }

        if (latest.Kind == FaultKind.Hang || network.Field.Subregions > MostSubregionsAwaited)
        {
            End(new RunEnded(run, null, latest.ToException(network), latest with { StandsAlone = network.Field.Subregions > 1 }));
            return;
        }

        fault = fault?.IsBefore(latest) == true ? fault : latest;
        EndIfAllAreIn(fault);
    }

    private void EndIfAllAreIn(ProtocolFault earliest)
    {
        if (unfinished.Count == 0)
        {
            End(new RunEnded(run, null, earliest.ToException(network), earliest));
        }
    }

    private void ShowProgress() => job.Progress.ShareOfRun = Math.Max(
        assembler.Next, network.Field.Subregions <= MostSubregionsReportingRounds ? latestRound.Values.Sum(round => round.DrainedShare) : 0) / network.Field.Subregions;

    private void End(RunEnded outcome)
    {
        if (outcome.Result is null)
        {
            subregions.Tell(new AbandonRun(run.Number));
        }

        Context.Parent.Tell(outcome);
        Context.Stop(Self);
    }
}

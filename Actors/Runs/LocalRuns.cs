using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;

namespace WsnActors.Actors;

/// <summary>The parent of a job's runs where they stay in its process.</summary>
internal sealed class LocalRuns(Job job, Workbench workbench) : UntypedActor
{
    /// <summary>Enough that no thread waits while the job writes to the disk.</summary>
    private const int OpenRunsForThread = 4;

    private readonly RunSite site = new(workbench, LocalTiles.Props(workbench), job.Pack);
    private readonly RunQueue queue = workbench.NewRunQueue();
    private readonly Dictionary<int, IActorRef> runs = [];
    private readonly Dictionary<IActorRef, int> numbers = [];

    protected override void PreStart()
    {
        var threads = workbench.Threads.Count;
        Context.Parent.Tell(new Capacity(Workers: 1, threads, RunMemory.OfProcess, OpenRunsForThread * threads));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case AboutRun { Payload: SimulateRun request }:
                queue.Add(request.Run, request.Bytes, () => Start(request));
                break;
            case AboutRun order:
                runs.GetValueOrDefault(order.Run)?.Tell(order.Payload);
                break;
            case IPayload news when numbers.TryGetValue(Sender, out var run):
                Context.Parent.Tell(new AboutRun(run, news));
                if (news is ILastWord)
                {
                    runs.Remove(run);
                    numbers.Remove(Sender);
                    queue.Remove(run);
                }

                break;
        }
    }

    private void Start(SimulateRun request)
    {
        var placed = request with { Place = () => job.Prebuilt?.Value ?? workbench.Protocols.BuildNetwork(request.Scenario, job.Files) };
        runs[request.Run] = Context.ActorOf(RunActor.Props(placed, site));
        numbers[runs[request.Run]] = request.Run;
    }
}

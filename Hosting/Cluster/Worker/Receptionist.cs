using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using WsnActors.Engine;
using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>Passes jobs' messages to a worker's shard region, tells how the worker is, and removes members that stay unreachable.</summary>
/// <param name="ready">Completed once the shard coordinator knows this worker, so that it can get shards.</param>
internal sealed class Receptionist(WorkerContext worker, IActorRef region, TaskCompletionSource ready, PeerDiscovery discovery)
    : UntypedActor, IWithTimers
{
    /// <summary>Every release looks for it under this name, and so can tell of a worker with another version.</summary>
    public const string Name = "gateway";

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private int[] shards = [];
    private long startedAtLastLook;
    private long startedAtLastCollection;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        Self.Tell(new Look());
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IToEntity:
                region.Forward(message);
                break;
            case Bundle bundle:
                foreach (var addressed in bundle.Messages.OfType<IToEntity>())
                {
                    region.Forward(addressed);
                }

                break;
            case Invitation invitation:
                discovery.Accept(invitation);
                break;
            case GetStatus:
                Sender.Tell(Status());
                break;
            case Look:
                region.Tell(ready.Task.IsCompleted ? GetShardRegionStats.Instance : GetCurrentRegions.Instance);
                FreeMemoryIfIdle();
                Timers.StartSingleTimer(nameof(Look), new Look(), TimeSpan.FromMilliseconds(ready.Task.IsCompleted ? 1000 : 200));
                break;
            case CurrentRegions current when current.Regions.Any(address => address == cluster.SelfAddress):
                ready.TrySetResult();
                break;
            case ShardRegionStats stats:
                shards = [.. stats.Stats.Keys.Concat(stats.Failed).Select(int.Parse)];
                break;
            case ClusterEvent.MemberUp up when up.Member.Address != cluster.SelfAddress:
                discovery.Remember(Endpoint.NameOf(up.Member.Address));
                Report(up.Member, "is a member");
                break;
            case ClusterEvent.MemberRemoved removed when removed.Member.Address != cluster.SelfAddress && !cluster.IsTerminated:
                Report(removed.Member, "is gone");
                if (removed.PreviousStatus == MemberStatus.Exiting)
                {
                    discovery.Forget(Endpoint.NameOf(removed.Member.Address));
                }

                break;
            case ClusterEvent.UnreachableMember lost:
                Report(lost.Member, "is unreachable");
                Timers.StartSingleTimer(lost.Member.UniqueAddress, new Remove(lost.Member), worker.Settings.RemoveAfter);
                break;
            case Remove remove when cluster.State.Unreachable.Contains(remove.Member):
                cluster.Down(remove.Member.Address);
                break;
            case ClusterEvent.ReachableMember back:
                Report(back.Member, "answers again");
                break;
        }
    }

    private static void Report(Member member, string news) => Log.Line($"{DateTime.Now:HH:mm:ss} {Endpoint.NameOf(member.Address)} {news}");

    // An idle process allocates nothing, so without this it would keep a finished job's garbage for ever.
    private void FreeMemoryIfIdle()
    {
        var load = worker.Load.Read();
        if (load.Jobs == 0 && load.Started == startedAtLastLook && load.Started != startedAtLastCollection)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            startedAtLastCollection = load.Started;
        }

        startedAtLastLook = load.Started;
    }

    private WorkerStatus Status()
    {
        var (load, self, members) = (worker.Load.Read(), cluster.SelfMember, cluster.State.Members);

        // The shard coordinator is a singleton on the oldest member.
        var isCoordinator = members.Any(member => member.Equals(self)) && !members.Any(member => member.Status == MemberStatus.Up && member.IsOlderThan(self));
        return new WorkerStatus(
            worker.Identity.Address,
            worker.Settings.Version,
            worker.Identity.Offers.Protocols,
            !ready.Task.IsCompleted ? "starting" : self.Status == MemberStatus.Up ? WorkerStatus.Up : "leaving",
            [.. cluster.SelfRoles, .. isCoordinator ? ["coordinator"] : Array.Empty<string>()],
            [.. members.Select(member => Endpoint.NameOf(member.Address))],
            shards,
            worker.Workbench.Threads.Count,
            load.Jobs,
            worker.Workbench.Subregions.UnderWay,
            worker.Workbench.Subregions.Done,
            GC.GetTotalMemory(forceFullCollection: false),
            worker.Identity.Offers.Builds,
            worker.Identity.Process)
        {
            Bytes = RunMemory.OfProcess,
        };
    }

    private sealed record Look;

    private sealed record Remove(Member Member);
}

using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Remote;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>A worker's life: joins, serves, joins again after it was given up or cut off, and leaves in good order when told to stop.</summary>
internal sealed class WorkerProcess(ClusterSettings settings, int port, int threads, ProtocolCatalog protocols)
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan BetweenSearches = TimeSpan.FromSeconds(3);

    private readonly long process = Random.Shared.NextInt64();
    private readonly PeerDiscovery discovery = new(settings);
    private Task<string?> search = Task.FromResult<string?>(null);

    public async Task RunAsync(CancellationToken stop)
    {
        for (var isFirstLife = true; !stop.IsCancellationRequested; isFirstLife = false)
        {
            var system = settings.StartSystem(isWorker: true, port);
            var cluster = Cluster.Get(system);
            port = cluster.SelfAddress.Port!.Value;
            var self = Endpoint.NameOf(cluster.SelfAddress);
            var ready = StartActors(system, self);

            // A worker that heads its own list founds a cluster when none of the others answers.
            var seeds = isFirstLife && settings.Contacts.Count > 0
                ? settings.Contacts
                : (await discovery.FindOtherClusterAsync([self]) ?? []).Prepend(self).Select(Endpoint.Parse);
            cluster.JoinSeedNodes([.. seeds.Select(seed => seed.AddressIn(system)).Distinct()]);
            if (await Task.WhenAny(ready, Task.Delay(settings.JoinTimeout, stop)) != ready && cluster.State.Members.Count == 0 && isFirstLife)
            {
                stop.ThrowIfCancellationRequested();
                throw new SimulationException(settings.NobodyAnswers);
            }

            _ = ready.ContinueWith(_ => StandardOutput.Print($"ready at {self} with {Wording.Count(threads, "thread")}, wsn {settings.Version}"), TaskScheduler.Default);
            if (await ServeAsync(system, self, stop) is { } reason)
            {
                Log.Line($"{DateTime.Now:HH:mm:ss} {reason}; joining again");

                // Marked as down, the shutdown skips the farewells that nobody would answer.
                await CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.ClusterDowningReason.Instance, CoordinatedShutdown.PhaseBeforeActorSystemTerminate);
                await system.WhenTerminated;

                // The discovery goes on one search at a time.
                await search;
            }
            else
            {
                Log.Line("Handing over this worker's runs and tiles, and leaving.");
                await CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.ClrExitReason.Instance);
            }
        }
    }

    private Task StartActors(ActorSystem system, string address)
    {
        var offers = settings.NeedsOf(protocols.All, protocols.FieldMetrics, protocols.Models);
        var workbench = new Workbench(system, protocols, threads, Log.Warning);
        var identity = new WorkerIdentity(address, process, offers, workbench.Wire, (int)settings.OwnerTimeout.TotalSeconds);
        var worker = new WorkerContext(identity, settings, workbench, new WorkerLoad(workbench));
        var (sharding, shardingSettings) = (ClusterSharding.Get(system), ClusterShardingSettings.Create(system));
        var region = sharding.Start(
            "subregion",
            Dispatchers.MessengerPropsOf(() => new HostedEntity(worker)),
            shardingSettings,
            new TicketExtractor(),
            new ShardsThatStay(sharding.DefaultShardAllocationStrategy(shardingSettings)),
            new HostedEntity.ShardIsMoving());
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        system.ActorOf(Dispatchers.MessengerPropsOf(() => new Receptionist(worker, region, ready, discovery)), Receptionist.Name);
        return ready.Task;
    }

    /// <returns>Why this membership is over; null when the worker was told to stop.</returns>
    private async Task<string?> ServeAsync(ActorSystem system, string self, CancellationToken stop)
    {
        var shunned = new TaskCompletionSource();
        system.EventStream.Subscribe(system.ActorOf(Dispatchers.MessengerPropsOf(() => new Alarm(shunned))), typeof(ThisActorSystemQuarantinedEvent));
        search = SearchAsync(Cluster.Get(system), self);
        while (!stop.IsCancellationRequested)
        {
            var before = Stopwatch.GetTimestamp();
            await Task.Delay(Beat, CancellationToken.None);
            if (Stopwatch.GetElapsedTime(before) > settings.UnreachableAfter + settings.RemoveAfter + Beat && discovery.KnowsOthers(self))
            {
                return "this worker stood still for so long that the others have given it up";
            }

            if (shunned.Task.IsCompleted || system.WhenTerminated.IsCompleted)
            {
                return "the others have given this worker up";
            }

            if (search.IsCompleted)
            {
                if (await search is { } reason)
                {
                    return reason;
                }

                search = SearchAsync(Cluster.Get(system), self);
            }
        }

        return null;
    }

    /// <returns>Why this worker should go over to another cluster; null if it should stay.</returns>
    private async Task<string?> SearchAsync(Cluster cluster, string self)
    {
        await Task.Delay(BetweenSearches);
        List<string> members = [.. cluster.State.Members.Select(member => Endpoint.NameOf(member.Address))];
        var theirs = await discovery.FindOtherClusterAsync([.. members, self]);
        if (theirs is null)
        {
            return null;
        }

        if (PeerDiscovery.Outranks(theirs, members))
        {
            return $"{Wording.List(theirs)} can be reached again";
        }

        discovery.Invite(theirs, self);
        return null;
    }

    private sealed class Alarm(TaskCompletionSource raised) : UntypedActor
    {
        protected override void OnReceive(object message) => raised.TrySetResult();
    }
}

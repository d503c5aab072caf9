using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster.Sharding;

namespace WsnActors.Hosting;

/// <summary>Places a new shard as Akka does, but never moves one to a worker that joins: its runs would start again.</summary>
internal sealed class ShardsThatStay(IShardAllocationStrategy usual) : IActorSystemDependentAllocationStrategy
{
    public void Start(ActorSystem system) => (usual as IActorSystemDependentAllocationStrategy)?.Start(system);

    public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations) =>
        usual.AllocateShard(requester, shardId, currentShardAllocations);

    public Task<IImmutableSet<string>> Rebalance(
        IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations, IImmutableSet<string> rebalanceInProgress) =>
        Task.FromResult<IImmutableSet<string>>(ImmutableHashSet<string>.Empty);
}

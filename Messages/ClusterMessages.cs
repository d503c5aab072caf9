using MessagePack;
using WsnActors.Model;

namespace WsnActors.Messages;

// Between a job and the workers. Delivery is at most once, so the job asks again until it is answered.

/// <summary>Everything of ours that crosses the network. The status messages keep their form, so that versions can tell each other apart.</summary>
[Union(0, typeof(GetStatus))]
[Union(1, typeof(WorkerStatus))]
[Union(2, typeof(RequestPart))]
[Union(3, typeof(Poll))]
[Union(4, typeof(Release))]
[Union(5, typeof(NeedPart))]
[Union(6, typeof(OutputPart))]
[Union(7, typeof(StillWorking))]
[Union(8, typeof(Refused))]
internal interface IWireMessage;

[MessagePackObject(AllowPrivate = true)]
internal sealed record GetStatus : IWireMessage;

/// <param name="Address">host:port, as are <paramref name="Members"/>.</param>
/// <param name="State">starting, up or leaving. Only a worker that is up takes work.</param>
/// <param name="Shards">The shards that it hosts.</param>
/// <param name="Builds">The build of each protocol that is from a plugin; null from release 1.0.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record WorkerStatus(
    [property: Key(0)] string Address,
    [property: Key(1)] string Version,
    [property: Key(2)] string[] Protocols,
    [property: Key(3)] string State,
    [property: Key(4)] string[] Roles,
    [property: Key(5)] string[] Members,
    [property: Key(6)] int[] Shards,
    [property: Key(7)] int Threads,
    [property: Key(8)] int Jobs,
    [property: Key(9)] int Subregions,
    [property: Key(10)] long SubregionsDone,
    [property: Key(11)] long HeapBytes,
    [property: Key(12)] Dictionary<string, PluginBuild>? Builds) : IWireMessage
{
    public const string Up = "up";
}

/// <summary>Names one attempt at one subregion, and so one sharded entity. A replay gets a new number, so attempts never mix.</summary>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct Ticket([property: Key(0)] long Job, [property: Key(1)] long Number, [property: Key(2)] int Shard);

internal interface IToEntity : IWireMessage
{
    Ticket Ticket { get; }
}

internal interface IFromEntity : IWireMessage
{
    Ticket Ticket { get; }

    string Worker { get; }
}

/// <summary>A piece of a packed <see cref="SimulateSubregion"/>. Part 0 is sent once for a ticket.</summary>
/// <param name="Builds">The job's plugins, by protocol. A shard may come to a worker that the job has refused.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RequestPart(
    [property: Key(0)] Ticket Ticket,
    [property: Key(1)] string Version,
    [property: Key(2)] int Index,
    [property: Key(3)] bool IsLast,
    [property: Key(4)] byte[] Bytes,
    [property: Key(5)] IReadOnlyDictionary<string, PluginBuild>? Builds) : IToEntity;

/// <summary>Acknowledges the output before part <paramref name="Next"/>, asks for what is missing, and shows that the job lives.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Poll([property: Key(0)] Ticket Ticket, [property: Key(1)] int Next) : IToEntity;

[MessagePackObject(AllowPrivate = true)]
internal sealed record Release([property: Key(0)] Ticket Ticket) : IToEntity;

/// <summary>With index 0: the entity was lost or moved, and knows nothing.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record NeedPart([property: Key(0)] Ticket Ticket, [property: Key(1)] string Worker, [property: Key(2)] int Index) : IFromEntity;

/// <summary>A piece of a packed <see cref="ISubregionEvent"/>. Indices run on from event to event.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record OutputPart(
    [property: Key(0)] Ticket Ticket,
    [property: Key(1)] string Worker,
    [property: Key(2)] int Index,
    [property: Key(3)] bool EndsEvent,
    [property: Key(4)] byte[] Bytes) : IFromEntity;

[MessagePackObject(AllowPrivate = true)]
internal sealed record StillWorking([property: Key(0)] Ticket Ticket, [property: Key(1)] string Worker, [property: Key(2)] StillDeciding? Decision = null) : IFromEntity;

/// <summary>The worker has another version or build, or lacks the protocol.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Refused([property: Key(0)] Ticket Ticket, [property: Key(1)] string Worker) : IFromEntity;

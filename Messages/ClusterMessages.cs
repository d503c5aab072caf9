using MessagePack;
using WsnActors.Model;

namespace WsnActors.Messages;

// Between the workers and an owner: a job, or a run that shares out its tiles. Delivery is at most once, so the owner keeps asking.

/// <summary>Everything of ours that crosses the network. The status messages keep their form, so that versions can tell each other apart.</summary>
[Union(0, typeof(GetStatus))]
[Union(1, typeof(WorkerStatus))]
[Union(9, typeof(Envelope))]
[Union(10, typeof(Release))]
[Union(11, typeof(EntityReply))]
[Union(12, typeof(NoEntity))]
[Union(13, typeof(Bundle))]
[Union(14, typeof(Invitation))]
internal interface IWireMessage;

/// <summary>Several messages to one process. Each message through the network costs more than storing a short run does.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Bundle([property: Key(0)] IWireMessage[] Messages) : IWireMessage
{
    /// <summary>A bundle of one would only add to it.</summary>
    public static IWireMessage Of(List<IWireMessage> messages) => messages is [var only] ? only : new Bundle([.. messages]);

    /// <summary>About its size on the wire.</summary>
    public static int BytesOf(IWireMessage message) => 100 + message switch
    {
        Envelope { Piece: { } piece } => piece.Bytes.Length,
        EntityReply { Piece: { } piece } => piece.Bytes.Length,
        _ => 0,
    };
}

/// <summary>Tells a worker of a larger cluster. One that was restarted without --join knows of no other worker.</summary>
/// <param name="From">A member of that cluster.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Invitation([property: Key(0)] string From) : IWireMessage;

[MessagePackObject(AllowPrivate = true)]
internal sealed record GetStatus : IWireMessage;

/// <param name="Address">host:port, as are <paramref name="Members"/>.</param>
/// <param name="State">starting, up or leaving. Only a worker that is up takes work.</param>
/// <param name="Shards">The shards that it hosts.</param>
/// <param name="Builds">The build of each protocol that is from a plugin; null from release 1.0.</param>
/// <param name="Process">Tells this process from an earlier one at the same address.</param>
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
    [property: Key(12)] Dictionary<string, PluginBuild>? Builds,
    [property: Key(13)] long Process) : IWireMessage
{
    public const string Up = "up";

    /// <summary>The memory that runs may fill.</summary>
    [Key(14)]
    public long Bytes { get; init; }

    [IgnoreMember]
    public Needs Offers => new(Version, Protocols, Builds ?? []);
}

/// <summary>What a job needs of a worker, or what a worker has.</summary>
/// <param name="Builds">By protocol, for those that depend on plugins.</param>
/// <param name="Protocols">Also the plugins' models, each as the setting that chooses it.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Needs(
    [property: Key(0)] string Version,
    [property: Key(1)] string[] Protocols,
    [property: Key(2)] Dictionary<string, PluginBuild> Builds)
{
    /// <returns>Why such a worker is refused; null if it is not.</returns>
    public string? UnmetBy(Needs worker)
    {
        if (worker.Version != Version)
        {
            return $"it runs wsn {worker.Version}, and this is {Version}.";
        }

        if (Array.Find(Protocols, protocol => !worker.Protocols.Contains(protocol)) is { } missing)
        {
            return $"it lacks {(missing.Contains('=') ? "" : "the protocol ")}{missing}. Start it with --plugin.";
        }

        foreach (var protocol in Protocols)
        {
            var own = Builds.GetValueOrDefault(protocol, PluginBuild.None);
            var theirs = worker.Builds.GetValueOrDefault(protocol, PluginBuild.None);
            if (theirs.Sha256 == own.Sha256)
            {
                continue;
            }

            return own.File == theirs.File
                ? $"it has another build of {protocol}: {theirs}, where this is {own}. Copy this one there, and restart it."
                : $"it runs {protocol} with {theirs}, and this job with {own}. Restart it with the same --plugin options.";
        }

        return null;
    }
}

/// <summary>Names one attempt at one run or tile, and so one sharded entity. A replay gets a new number, so attempts never mix.</summary>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct Ticket([property: Key(0)] long Job, [property: Key(1)] long Number, [property: Key(2)] int Shard);

/// <summary>A part of a packed <see cref="IPayload"/>. Indices run on from payload to payload.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Piece([property: Key(0)] int Index, [property: Key(1)] bool EndsPayload, [property: Key(2)] byte[] Bytes);

internal interface IToEntity : IWireMessage
{
    Ticket Ticket { get; }
}

internal interface IFromEntity : IWireMessage;

/// <param name="Entity">The one that the owner has heard from; 0 for none yet.</param>
/// <param name="Received">How many of the entity's pieces the owner has.</param>
/// <param name="Opening">With the first piece only.</param>
/// <param name="Asks">The entity must answer, and repeat what is not acknowledged.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Envelope(
    [property: Key(0)] Ticket Ticket,
    [property: Key(1)] long Entity,
    [property: Key(2)] int Received,
    [property: Key(3)] Piece? Piece,
    [property: Key(4)] Opening? Opening,
    [property: Key(5)] bool Asks) : IToEntity;

/// <summary>Who may start an entity. Its shard may have moved to another worker, even to one that the job has refused.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Opening([property: Key(0)] Needs Needs, [property: Key(1)] string Worker);

[MessagePackObject(AllowPrivate = true)]
internal sealed record Release([property: Key(0)] Ticket Ticket) : IToEntity;

/// <param name="Received">How many of the owner's pieces the entity has.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record EntityReply(
    [property: Key(0)] Ticket Ticket,
    [property: Key(1)] string Worker,
    [property: Key(2)] long Entity,
    [property: Key(3)] int Received,
    [property: Key(4)] Piece? Piece) : IFromEntity;

internal enum Absence : byte
{
    /// <summary>The worker that has the shard now knows nothing of the ticket.</summary>
    Unknown,

    /// <summary>The worker does not meet the job's needs, or is not the one meant.</summary>
    Refused,

    HandedOver,
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record NoEntity([property: Key(0)] Ticket Ticket, [property: Key(1)] string Worker, [property: Key(2)] Absence Why) : IFromEntity;

using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>The most urgent first.</summary>
internal enum Placing
{
    /// <summary>Now, however busy the workers are: the others of its kind wait for it.</summary>
    AtOnce,

    /// <summary>On a worker that has no other such item of this dispatcher's.</summary>
    Apart,

    WhenThereIsRoom,
}

/// <summary>A run or a tile to be computed.</summary>
internal sealed record WorkItem(int Number, IPayload Request, Placing Placing)
{
    /// <summary>Its memory; 0 where its owner has seen to that.</summary>
    public long Bytes => (Request as SimulateRun)?.Bytes ?? 0;
}

/// <summary>One attempt at an item.</summary>
internal sealed class Attempt(Ticket ticket, WorkItem item, Channel channel, string worker)
{
    public Ticket Ticket => ticket;

    public WorkItem Item => item;

    public Channel Channel => channel;

    public string Worker => worker;

    /// <summary>How many the registry knew of when it was sent.</summary>
    public int EarlierDeaths { get; init; }

    /// <summary>Its shard does not know it, and the dispatcher is waiting to learn whether a worker has died.</summary>
    public bool IsDenied { get; set; }

    /// <summary>The entity that answered first; 0 until then.</summary>
    public long Entity { get; set; }

    public int Age { get; set; }

    public int SilentBeats { get; set; }

    /// <summary>Its entity then waits to be released.</summary>
    public bool WasAsked { get; set; }
}

using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>What the runs of one job share on a worker: their order of starting, and the bundles in which their results go back.</summary>
internal sealed class HostedJob(RunQueue queue) : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private Bundler? results;
    private Timer? timer;

    public RunQueue Queue => queue;

    /// <summary>Its runs and tiles here.</summary>
    public int Entities { get; set; }

    /// <summary>A result waits for others while more runs wait for a thread, so that the job sends new ones in good time.</summary>
    public void SendResult(IFromEntity result, IActorRef owner)
    {
        lock (gate)
        {
            results ??= new Bundler(bundle => owner.Tell(bundle, ActorRefs.NoSender));
            results.Add(result);
            if (results.Count >= queue.Waiting)
            {
                results.Flush();
            }
            else if (results.Count == 1)
            {
                timer ??= new Timer(_ => Flush());
                timer.Change(LongestWait, Timeout.InfiniteTimeSpan);
            }
        }
    }

    public void Dispose()
    {
        timer?.Dispose();
        Flush();
    }

    private void Flush()
    {
        lock (gate)
        {
            results?.Flush();
        }
    }
}

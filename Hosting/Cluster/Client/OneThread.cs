using Akka.Configuration;
using Akka.Dispatch;
using WsnActors.Actors;

namespace WsnActors.Hosting;

/// <summary>
/// Runs all of Akka's own actors in a job on one thread. A message passes four or five of them on its way to or from the
/// network, and waking a thread for each cost several times what they do.
/// </summary>
internal sealed class OneThread(Config config, IDispatcherPrerequisites prerequisites) : ExecutorServiceConfigurator(config, prerequisites)
{
    private static readonly SimulationThreads Shared = new(1);

    public static string Hocon { get; } = $"""
        akka.actor.default-dispatcher.executor = "{typeof(OneThread).FullName}, wsn"
        akka.actor.internal-dispatcher.executor = "{typeof(OneThread).FullName}, wsn"
        akka.remote.default-remote-dispatcher.executor = "{typeof(OneThread).FullName}, wsn"
        """;

    public override ExecutorService Produce(string id) => Actors.Dispatchers.ExecutorOn(Shared);
}

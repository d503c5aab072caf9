using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// Plays one episode after another on sensor actors. Its tasks go on on the simulation's thread,
/// since a change of thread would take a good part of a small round.
/// </summary>
internal sealed class Episodes
{
    private readonly Agent agent = new();
    private readonly IActorRef actor;

    public Episodes(int threads)
    {
        Protocols = new ProtocolCatalog([agent]);
        var workbench = Simulator.StartWorkbench(threads, Protocols, warn: null, stepsInReverse: false, out var system);
        actor = system.ActorOf(Dispatchers.PropsOf(() => new EpisodeActor(workbench)));
    }

    public ProtocolCatalog Protocols { get; }

    /// <summary>The default scenario, with the agent as its protocol.</summary>
    public Scenario Defaults => Protocols.Defaults.With(Keys.Protocol.Name, agent.Name);

    public Task BeginAsync(Episode episode)
    {
        var done = new TaskCompletionSource();
        actor.Tell(new BeginEpisode(episode, done), ActorRefs.NoSender);
        return done.Task;
    }

    /// <param name="choice">For each sensor of the deployment, the number of its mode, or 0 for sleep.</param>
    public Task PlayAsync(int[] choice)
    {
        agent.Choice = choice;
        var done = new TaskCompletionSource();
        actor.Tell(new PlayRound(done), ActorRefs.NoSender);
        return done.Task;
    }
}

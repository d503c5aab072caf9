using Akka.Actor;
using WsnActors.Messages;

namespace WsnActors.Actors;

/// <summary>The parent of a run's tiles where they stay in its process. They talk with the run directly.</summary>
internal sealed class LocalTiles(Workbench workbench) : UntypedActor
{
    private readonly Brake brake = new();

    public static Props Props(Workbench workbench) => Dispatchers.PropsOf(() => new LocalTiles(workbench));

    protected override void OnReceive(object message) => Context.ActorOf(TileActor.PropsFor((IToTile)message, workbench, brake, Sender));
}

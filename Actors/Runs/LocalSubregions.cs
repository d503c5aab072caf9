using Akka.Actor;
using WsnActors.Messages;

namespace WsnActors.Actors;

/// <summary>The plain parent of the subregions of a local job. It keeps a few for each thread under way, and the rest waiting.</summary>
internal sealed class LocalSubregions(Workbench workbench) : UntypedActor
{
    public const int InFlightPerThread = 4;

    private readonly SubregionQueue queue = new();
    private readonly Dictionary<IActorRef, (int Run, Brake Brake)> underWay = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case SimulateSubregion request:
                queue.Add(request, Sender);
                break;
            case Terminated ended:
                underWay.Remove(ended.ActorRef);
                break;
            case AbandonRun abandon:
                queue.Drop(abandon.Run);
                foreach (var (entity, _) in underWay.Where(entity => entity.Value.Run == abandon.Run))
                {
                    Context.Stop(entity);
                }

                break;
        }

        while (queue.Count > 0 && underWay.Count < InFlightPerThread * workbench.Threads)
        {
            var (request, run) = queue.Take();
            var brake = underWay.Values.FirstOrDefault(other => other.Run == request.Run).Brake ?? new Brake();
            underWay.Add(Context.Watch(Context.ActorOf(SubregionActor.Props(request, workbench, brake, run))), (request.Run, brake));
        }
    }
}

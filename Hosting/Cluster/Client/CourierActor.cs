using Akka.Actor;
using WsnActors.Actors;
using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>Time as couriers and outposts know it. Counting beats, a process that was suspended does not take its own absence for others'.</summary>
internal sealed record Beat
{
    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(1);
}

/// <summary>Gives a <see cref="Courier"/> Akka's network and a beat. It reports to its parent.</summary>
internal sealed class CourierActor : UntypedActor, IWithTimers, IPost
{
    private readonly Dictionary<string, ActorSelection> gateways = [];
    private readonly Courier courier;

    private CourierActor(Func<Desk, Courier> make, Consignor consignor) =>
        courier = make(new Desk(consignor, Random.Shared.NextInt64(long.MaxValue / 2), this, news => Context.Parent.Tell(news)));

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(Func<Desk, Courier> make, Func<Consignor> consignor) => Dispatchers.MessengerPropsOf(() => new CourierActor(make, consignor()));

    void IPost.Send(string worker, IWireMessage message)
    {
        if (!gateways.TryGetValue(worker, out var gateway))
        {
            gateways[worker] = gateway = Endpoint.Parse(worker).GatewayIn(Context.System);
        }

        gateway.Tell(message, Self);
    }

    protected override void PreStart() => Self.Tell(new Beat());

    protected override void PostStop() => courier.Close();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IWireMessage arrived:
                courier.Hear(arrived);
                break;
            case Beat:
                Timers.StartSingleTimer(nameof(Beat), message, Beat.Interval);
                courier.Beat();
                break;
            default:
                courier.Take(message);
                break;
        }
    }
}

using Akka.Actor;
using WsnActors.Actors;
using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>Time as dispatchers and sessions know it. Counting beats, a process that was suspended does not take its own absence for others'.</summary>
internal sealed record Beat
{
    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(1);
}

/// <summary>Gives a <see cref="WorkDispatcher"/> Akka's network and a beat. It reports to its parent.</summary>
internal sealed class WorkDispatcherActor : UntypedActor, IWithTimers, ITransport
{
    private readonly Dictionary<string, ActorSelection> receptionists = [];
    private readonly Dictionary<string, Bundler> unsent = [];
    private readonly WorkDispatcher dispatcher;

    private WorkDispatcherActor(Func<DispatchContext, WorkDispatcher> make, WorkOwner owner) =>
        dispatcher = make(new DispatchContext(owner, Random.Shared.NextInt64(long.MaxValue / 2), this, news => Context.Parent.Tell(news)));

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(Func<DispatchContext, WorkDispatcher> make, Func<WorkOwner> owner) =>
        Dispatchers.MessengerPropsOf(() => new WorkDispatcherActor(make, owner()));

    void ITransport.Send(string worker, IWireMessage message)
    {
        if (!receptionists.TryGetValue(worker, out var receptionist))
        {
            receptionists[worker] = receptionist = Endpoint.Parse(worker).ReceptionistIn(Context.System);
        }

        // A worker of another version must still be able to read this.
        if (message is GetStatus)
        {
            receptionist.Tell(message, Self);
            return;
        }

        if (!unsent.TryGetValue(worker, out var bundler))
        {
            unsent[worker] = bundler = new Bundler(bundle => receptionist.Tell(bundle, Self));
        }

        bundler.Add(message);
    }

    protected override void PreStart() => Self.Tell(new Beat());

    protected override void PostStop()
    {
        dispatcher.Close();
        Flush();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IWireMessage arrived:
                dispatcher.Hear(arrived);
                break;
            case Beat:
                Timers.StartSingleTimer(nameof(Beat), message, Beat.Interval);
                dispatcher.Beat();
                break;
            default:
                dispatcher.Take(message);
                break;
        }

        Flush();
    }

    private void Flush()
    {
        foreach (var bundler in unsent.Values)
        {
            bundler.Flush();
        }

        unsent.Clear();
    }
}

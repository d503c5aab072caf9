using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>What a sensor can ask of its tile, apart from answering its steps.</summary>
internal interface ISensorHost
{
    /// <summary>Null unless the protocol runs in another process.</summary>
    IRemoteSensors? RemoteSensors { get; }

    void Solve(LocalIndex sensor, ISolverTask task);

    /// <summary>The sensor has paused, and wants <see cref="CallbackAnswered"/>.</summary>
    void AwaitCallback(LocalIndex sensor);

    void Warn(string news);

    /// <summary>A callback hangs, so the run's other tiles should take no more steps.</summary>
    void PullBrake();

    /// <summary>Called from another thread, when the tile's own is lost in this sensor's callback.</summary>
    void Abandon(LocalIndex sensor, string what);
}

/// <summary>A tile: the parent of its sensors, which drives their <see cref="EventScheduler"/>. It is the same locally and on a cluster.</summary>
/// <param name="listener">The run, or the way to it.</param>
internal abstract class TileActor(Workbench workbench, Brake brake, IActorRef listener) : UntypedActor, ISensorHost, IDisposable
{
    /// <summary>After about this many, the tile looks into its mailbox and lets others have the thread.</summary>
    private const int StepsInTurn = 50_000;

    private const int MillisecondsBetweenProgress = 2000;

    private readonly CancellationTokenSource stopped = new();
    private readonly IActorRef self = Context.Self;
    private readonly IActorRef parent = Context.Parent;
    private readonly AnswerBox answers = new(Context.Self);
    private readonly Queue<LocalIndex> paused = new();
    private LocalIndex[] own = [];
    private LocalArray<IActorRef> sensors;
    private EventScheduler? scheduler;
    private SensorPrefetcher? prefetcher;

    /// <summary>Null under a plugin, which could change a task's sensors or a decision's turns afterwards.</summary>
    private DecisionMemory? decisions;

    /// <summary>In wall time, which decides nothing else.</summary>
    private long progressDue = Environment.TickCount64 + MillisecondsBetweenProgress;

    public IRemoteSensors? RemoteSensors { get; private set; }

    protected Workbench Workbench => workbench;

    public static Props PropsFor(IToTile request, Workbench workbench, Brake brake, IActorRef listener) => request switch
    {
        SimulatePart part => Dispatchers.PropsOf(() => new CoupledTile(part, workbench, brake, listener)),
        SimulateCore core => Dispatchers.PropsOf(() => new OverlappingTile(core, workbench, brake, listener)),
        _ => Dispatchers.PropsOf(() => new IndependentTile((SimulateIslands)request, workbench, brake, listener)),
    };

    public void Dispose()
    {
        stopped.Cancel();
        Release();
    }

    void ISensorHost.Solve(LocalIndex sensor, ISolverTask task) => workbench.Solver.Ask(task, decisions, self, sensor, stopped.Token);

    void ISensorHost.AwaitCallback(LocalIndex sensor) => paused.Enqueue(sensor);

    void ISensorHost.Warn(string news) => workbench.Warn(news);

    void ISensorHost.PullBrake() => brake.Pull(this);

    // This actor will never read its mailbox again, so its parent is told that it has stopped.
    void ISensorHost.Abandon(LocalIndex sensor, string what)
    {
        Say(new ProtocolFailed(scheduler!.FaultOf(sensor, FaultKind.Hang, what), [], Trace: null));
        Dispose();
        ((IInternalActorRef)parent).SendSystemMessage(new Akka.Dispatch.SysMsg.DeathWatchNotification(self, existenceConfirmed: true, addressTerminated: false));
    }

    protected override void PreStart() => Self.Tell(new Start());

    protected override void PostStop() => Dispose();

    // A restarted sensor would have lost its battery, so a crash in one fails the tile.
    protected override SupervisorStrategy SupervisorStrategy() => Supervision.StopAndReport(cause => End(Failed.By(cause)));

    protected override void OnReceive(object message)
    {
        if (brake.IsPulledElsewhere(this))
        {
            return;
        }

        try
        {
            switch (message)
            {
                case Start:
                    OnStart();
                    break;
                case SolverAnswer answer:
                    Tell(answer.Sensor, answer);
                    break;
                case StillDeciding news:
                    Say(news);
                    break;
                case IToTile order:
                    OnOrder(order);
                    break;
            }

            Proceed();
            ShowProgress();
        }
        catch (Exception e)
        {
            End(Failed.By(e));
        }
    }

    protected abstract void OnStart();

    protected abstract void OnOrder(IToTile order);

    /// <summary>The scheduler has carried out its command.</summary>
    protected abstract void OnState(TileState state);

    /// <summary>The run hears of its progress in another way for now.</summary>
    protected void PutOffProgress() => progressDue = Environment.TickCount64 + MillisecondsBetweenProgress;

    /// <summary>Makes an actor for each of the layout's own sensors.</summary>
    protected EventScheduler Populate(Patch patch, TileLayout layout)
    {
        workbench.CountStart();
        RemoteSensors = (patch.Rules.Protocol as IRemoteProtocol)?.OpenTile(stopped.Token);
        decisions = patch.Rules.IsBuiltIn ? new DecisionMemory() : null;
        own = layout.Own;
        sensors = new LocalArray<IActorRef>(own.Length);
        var actors = new LocalArray<SensorActor>(own.Length);
        prefetcher = SensorPrefetcher.Pays(own.Length) ? new SensorPrefetcher(sensors, actors) : null;
        scheduler = NewScheduler(patch, layout);

        // A sensor is made before ActorOf returns, so one recipe serves them all.
        var next = LocalIndex.None;
        var props = Dispatchers.SensorPropsOf(() => actors[next] = new SensorActor(patch, layout.InPatch(next), next, this, answers));
        foreach (var sensor in own)
        {
            next = sensor;
            sensors[sensor] = Context.ActorOf(props);
        }

        return scheduler;
    }

    /// <summary>Gives its sensors the places of another patch, if that has as many. Making their actors anew would take as long as two rounds.</summary>
    /// <returns>Null if it has another number of sensors.</returns>
    protected EventScheduler? TryRedeploy(Patch patch, TileLayout layout)
    {
        if (layout.Own.Length != own.Length)
        {
            return null;
        }

        scheduler = NewScheduler(patch, layout);
        foreach (var sensor in own)
        {
            Tell(sensor, new Redeploy(patch, layout.InPatch(sensor)));
        }

        return scheduler;
    }

    /// <summary>Stops the sensors. Once Akka has taken note of that, <see cref="OnStart"/> is called again.</summary>
    protected void StartAfresh()
    {
        foreach (var sensor in own)
        {
            Context.Stop(sensors[sensor]);
        }

        Release();
        Self.Tell(new Start());
    }

    protected void Say(IPayload news) => listener.Tell(news, self);

    protected void End(IPayload lastWord)
    {
        if (!stopped.IsCancellationRequested)
        {
            Say(lastWord);
            Dispose();
            Context.Stop(Self);
        }
    }

    private EventScheduler NewScheduler(Patch patch, TileLayout layout)
    {
        answers.Scheduler = new EventScheduler(patch, layout, Tell, workbench.StepsInReverse)
        {
            BeforeStep = prefetcher is null ? null : prefetcher.LookAhead,
        };
        return answers.Scheduler;
    }

    // One round of a large field, or one subregion with a long life, can take many minutes. That must not look like a hang.
    private void ShowProgress()
    {
        if (Environment.TickCount64 >= progressDue && scheduler?.Progress is { Round: > 0 } progress)
        {
            PutOffProgress();
            Say(progress);
        }
    }

    private void Release()
    {
        if (scheduler is not null)
        {
            workbench.CountEnd();
            RemoteSensors?.Dispose();
            RemoteSensors = null;
            paused.Clear();
            scheduler = null;
        }
    }

    private void Tell(LocalIndex sensor, object message)
    {
        answers.Sensor = sensor;
        sensors[sensor].Tell(message, self);
    }

    private void Proceed()
    {
        var turnEnd = scheduler?.StepsHandedOut + StepsInTurn;
        while (paused.Count > 0 || scheduler is { CanProceed: true })
        {
            if (paused.Count > 0)
            {
                AnswerCallbacks();
                continue;
            }

            if (scheduler!.StepsHandedOut > turnEnd)
            {
                Self.Tell(new Resume());
                return;
            }

            if (scheduler.Proceed() is { } state)
            {
                OnState(state);
            }
        }
    }

    // A sensor that pauses again joins the end of the queue, and waits for the next exchange.
    private void AnswerCallbacks()
    {
        RemoteSensors!.Exchange();
        for (var waiting = paused.Count; waiting > 0; waiting--)
        {
            Tell(paused.Dequeue(), CallbackAnswered.Instance);
        }
    }

    private sealed record Start;

    private sealed record Resume;

    /// <summary>Where a sensor sends its answer. It is on the tile's thread already, so the answer need not wait in the tile's mailbox.</summary>
    private sealed class AnswerBox(IActorRef tile) : MinimalActorRef
    {
        public EventScheduler? Scheduler { get; set; }

        /// <summary>The one that is taking its step.</summary>
        public LocalIndex Sensor { get; set; }

        public override ActorPath Path { get; } = tile.Path / "answers";

        public override IActorRefProvider Provider => ((IInternalActorRef)tile).Provider;

        protected override void TellInternal(object message, IActorRef sender) => Scheduler!.Accept(Sensor, (StepTaken)message);
    }
}

using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace WsnActors.Actors;

/// <summary>Which threads each kind of actor runs on.</summary>
internal static class Dispatchers
{
    private const string Simulation = "wsn-simulation";
    private const string Sensors = "wsn-sensors";
    private const string Writer = "wsn-writer";
    private const int MessagesInTurn = 16;

    public static Config Config { get; } = ConfigurationFactory.ParseString($$"""
        {{Simulation}} { id = {{Simulation}} }
        {{Sensors}} { id = {{Sensors}}, mailbox-type = "{{typeof(SensorMailbox).FullName}}, WsnActors.Actors" }
        {{Writer}} { type = PinnedDispatcher }
        """);

    public static void Register(ActorSystem system, SimulationThreads threads)
    {
        system.Dispatchers.RegisterConfigurator(Simulation, new Configurator(system, Simulation, new OnPool(threads)));
        system.Dispatchers.RegisterConfigurator(Sensors, new Configurator(system, Sensors, new OnSendersThread()));
    }

    public static ExecutorService ExecutorOn(SimulationThreads threads) => new OnPool(threads);

    public static Props PropsOf<T>(Func<T> create)
        where T : ActorBase => MessengerPropsOf(create).WithDispatcher(Simulation);

    /// <summary>A sensor's step takes less time than passing it to another thread, so its mailbox runs on its tile's.</summary>
    public static Props SensorPropsOf<T>(Func<T> create)
        where T : ActorBase => MessengerPropsOf(create).WithDispatcher(Sensors);

    /// <summary>For an actor that only passes messages on, and must answer promptly however busy the simulation is.</summary>
    public static Props MessengerPropsOf<T>(Func<T> create)
        where T : ActorBase => Props.CreateBy(new Producer<T>(create));

    /// <summary>For an actor that blocks on the disk.</summary>
    public static Props WriterPropsOf<T>(Func<T> create)
        where T : ActorBase => MessengerPropsOf(create).WithDispatcher(Writer);

    /// <summary>Props.Create would compile an expression and call the constructor by reflection, for each of a million sensors.</summary>
    private sealed class Producer<T>(Func<T> create) : IIndirectActorProducer
        where T : ActorBase
    {
        public Type ActorType => typeof(T);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }

    private sealed class Configurator : MessageDispatcherConfigurator
    {
        private readonly Dispatcher dispatcher;

        public Configurator(ActorSystem system, string id, ExecutorService executor)
            : base(Dispatchers.Config.GetConfig(id), system.Dispatchers.Prerequisites) =>
            dispatcher = new Dispatcher(this, id, MessagesInTurn, throughputDeadlineTime: null, new Factory(executor), TimeSpan.FromHours(1));

        public override MessageDispatcher Dispatcher() => dispatcher;
    }

    private sealed class Factory(ExecutorService executor) : ExecutorServiceFactory
    {
        public override ExecutorService Produce(string id) => executor;
    }

    private sealed class OnPool(SimulationThreads threads) : ExecutorService(Simulation)
    {
        public override void Execute(IRunnable run) => threads.Run(run);

        public override void Shutdown()
        {
        }
    }

    private sealed class OnSendersThread() : ExecutorService(Sensors)
    {
        public override void Execute(IRunnable run) => run.Run();

        public override void Shutdown()
        {
        }
    }
}

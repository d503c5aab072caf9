using Akka.Actor;
using Akka.Configuration;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Runs scenarios on sensor actors. One simulator serves any number of runs, also at once.</summary>
public sealed class Simulator : IAsyncDisposable
{
    private const string Quiet = """
        akka {
          loglevel = OFF
          stdout-loglevel = OFF
          loggers = []
          log-dead-letters = off
          actor.serializers.json = "WsnActors.Actors.NoSerializer, WsnActors.Actors"
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """;

    private readonly ActorSystem system;
    private readonly ProtocolCatalog protocols;
    private readonly Func<Job, Props> runHost;

    /// <summary>A simulator on all cores, with the built-in protocols and these.</summary>
    public Simulator(params Protocol[] ownProtocols)
        : this(Environment.ProcessorCount, ownProtocols)
    {
    }

    /// <summary>A simulator with this many threads for its actors and its solver.</summary>
    public Simulator(int threads, params Protocol[] ownProtocols)
        : this(threads, new ProtocolCatalog(ownProtocols))
    {
    }

    /// <summary>A simulator that also measures these metrics in every run.</summary>
    public Simulator(int threads, IEnumerable<Protocol> ownProtocols, IEnumerable<FieldMetric> ownMetrics)
        : this(threads, new ProtocolCatalog(ownProtocols, ownMetrics))
    {
    }

    /// <summary>A simulator whose scenarios can also choose these sensing models and energy sources.</summary>
    public Simulator(int threads, IEnumerable<Protocol> ownProtocols, IEnumerable<FieldMetric> ownMetrics, IEnumerable<PluginModel> ownModels)
        : this(threads, new ProtocolCatalog(ownProtocols, ownMetrics, ownModels))
    {
    }

    /// <param name="warn">Is told of a callback that seems stuck.</param>
    /// <param name="stepsInReverse">See <see cref="Workbench.StepsInReverse"/>.</param>
    internal Simulator(int threads, ProtocolCatalog protocols, Action<string>? warn = null, bool stepsInReverse = false)
    {
        this.protocols = protocols;
        var workbench = StartWorkbench(threads, protocols, warn, stepsInReverse, out system);
        runHost = job => Dispatchers.MessengerPropsOf(() => new LocalRuns(job, workbench));
    }

    /// <summary>A simulator whose runs take place wherever <paramref name="runHost"/> sends them.</summary>
    internal Simulator(ActorSystem system, ProtocolCatalog protocols, Props runHost)
    {
        this.system = system;
        this.protocols = protocols;
        this.runHost = _ => runHost;
    }

    /// <summary>The default scenario, knowing the keys of this simulator's protocols. Change it with <see cref="Scenario.With(string, object)"/>.</summary>
    public Scenario Defaults => protocols.Defaults;

    internal ProtocolCatalog Protocols => protocols;

    /// <exception cref="InputException">The scenario or its deployment file cannot be used.</exception>
    /// <exception cref="SimulationException">The protocol or a solver failed.</exception>
    public async Task<RunResult> RunAsync(Scenario scenario, CancellationToken cancellation = default)
    {
        var single = CheckedStudy.OfRun(protocols, scenario, new DeploymentFiles());
        var ended = await Job.RunOneAsync(single, tracing: null, job => RunAsync(job, cancellation)).ConfigureAwait(false);
        var result = ended.ResultOrThrow();
        result.Remarks = [.. single.Remarks.Select(remark => remark.ToString())];
        return result;
    }

    public async ValueTask DisposeAsync() => await system.Terminate().ConfigureAwait(false);

    /// <summary>Starts an actor system for this process alone, and its threads.</summary>
    internal static Workbench StartWorkbench(int threads, ProtocolCatalog protocols, Action<string>? warn, bool stepsInReverse, out ActorSystem system)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        system = ActorSystem.Create("wsn", ConfigurationFactory.ParseString(Quiet).WithFallback(Dispatchers.Config));
        return new Workbench(system, protocols, threads, warn ?? (_ => { })) { StepsInReverse = stepsInReverse };
    }

    internal async Task RunAsync(Job job, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var sweep = system.ActorOf(Dispatchers.WriterPropsOf(() => new SweepActor(job, protocols, runHost(job), done)));
        using (cancellation.Register(job.KeepsRounds ? () => sweep.Tell(new CutShort()) : () => system.Stop(sweep)))
        {
            await done.Task.ConfigureAwait(false);
        }
    }
}

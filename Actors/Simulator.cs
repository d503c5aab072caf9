using Akka.Actor;
using Akka.Configuration;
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
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """;

    private readonly ActorSystem system;
    private readonly ProtocolCatalog protocols;
    private readonly Props subregionHost;

    /// <summary>A simulator on all cores, with the built-in protocols and these.</summary>
    public Simulator(params Protocol[] ownProtocols)
        : this(Environment.ProcessorCount, ownProtocols)
    {
    }

    /// <summary>A simulator with this many threads for its actors, and as many for its solver.</summary>
    public Simulator(int threads, params Protocol[] ownProtocols)
        : this(threads, new ProtocolCatalog(ownProtocols))
    {
    }

    /// <param name="warn">Is told of a callback that seems stuck.</param>
    /// <param name="giveUp">Is told of one that cannot be stopped.</param>
    /// <param name="stepsInReverse">See <see cref="Workbench.StepsInReverse"/>.</param>
    internal Simulator(int threads, ProtocolCatalog protocols, Action<string>? warn = null, Action<string>? giveUp = null, bool stepsInReverse = false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        this.protocols = protocols;
        system = ActorSystem.Create("wsn", ConfigurationFactory.ParseString(Quiet).WithFallback(Dispatchers.Config(threads)));
        var workbench = StartWorkbench(system, protocols, threads, warn ?? (_ => { })) with { GiveUp = giveUp, StepsInReverse = stepsInReverse };
        subregionHost = Dispatchers.PropsOf(() => new LocalSubregions(workbench));
    }

    /// <summary>A simulator whose subregions run wherever <paramref name="subregionHost"/> sends them.</summary>
    internal Simulator(ActorSystem system, ProtocolCatalog protocols, Props subregionHost)
    {
        this.system = system;
        this.protocols = protocols;
        this.subregionHost = subregionHost;
    }

    /// <summary>The default scenario, knowing the keys of this simulator's protocols. Change it with <see cref="Scenario.With(string, object)"/>.</summary>
    public Scenario Defaults => protocols.Defaults;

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

    internal static Workbench StartWorkbench(ActorSystem system, ProtocolCatalog protocols, int threads, Action<string> warn) =>
        new(protocols, system.ActorOf(Dispatchers.PropsOf(() => new SolverService(threads)), "solver"), threads, warn);

    internal async Task RunAsync(Job job, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var sweep = system.ActorOf(Dispatchers.WriterPropsOf(() => new SweepActor(job, protocols, subregionHost, done)));
        using (cancellation.Register(() => system.Stop(sweep)))
        {
            await done.Task.ConfigureAwait(false);
        }
    }
}

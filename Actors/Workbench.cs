using System.Collections.Concurrent;
using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;

namespace WsnActors.Actors;

/// <summary>What a process offers the runs and tiles that it hosts.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly ConcurrentDictionary<string, bool> warned = new();
    private int subregionsUnderWay;
    private long subregionsDone;

    public Workbench(ActorSystem system, ProtocolCatalog protocols, int threads, Action<string> warn)
    {
        Protocols = protocols;
        Warn = warn;
        Threads = new SimulationThreads(threads);
        Solver = new SolverService(Threads);
        Dispatchers.Register(system, Threads);
        system.RegisterOnTermination(Dispose);
    }

    public ProtocolCatalog Protocols { get; }

    public Wire Wire => field ??= Protocols.NewWire();

    public SimulationThreads Threads { get; }

    public SolverService Solver { get; }

    /// <summary>Tells the user directly, also when no thread is free for actors.</summary>
    public Action<string> Warn { get; }

    /// <summary>Sends the steps of an instant to the last sensor first. Only a protocol whose sensors share state can tell.</summary>
    public bool StepsInReverse { get; init; }

    /// <summary>For wsn status. A coupled tile counts as one subregion.</summary>
    public (int UnderWay, long Done) Subregions => (Volatile.Read(ref subregionsUnderWay), Volatile.Read(ref subregionsDone));

    /// <summary>For what many subregions or runs would all say.</summary>
    public void WarnOnce(string warning)
    {
        if (warned.TryAdd(warning, true))
        {
            Warn(warning);
        }
    }

    /// <summary>Each job has its own, so that no job waits for another's long run.</summary>
    public RunQueue NewRunQueue() => new(Threads.Count, RunMemory.OfProcess);

    public void CountStart() => Interlocked.Increment(ref subregionsUnderWay);

    public void CountEnd()
    {
        Interlocked.Decrement(ref subregionsUnderWay);
        Interlocked.Increment(ref subregionsDone);
    }

    public void Dispose()
    {
        Solver.Dispose();
        Threads.Dispose();
    }
}

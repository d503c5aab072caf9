using System.Diagnostics;
using System.Runtime;

namespace WsnActors.Actors;

/// <summary>Work that the <see cref="Watchdog"/> may find stuck. It is asked from another thread.</summary>
internal interface IWatched
{
    /// <summary>Changes whenever a callback begins.</summary>
    int CallbacksBegun { get; }

    int PatienceSeconds { get; }

    /// <summary>Tells the user which callback is running.</summary>
    void Warn(string news);

    /// <summary>The callback cannot be stopped, and its thread is lost.</summary>
    void GiveUp();

    void Run();
}

/// <summary>
/// Stops a callback that never returns, and so frees its thread. One watchdog stands by each of the simulation's threads.
/// It counts its own ticks rather than reading the clock, so a process that was suspended accuses nobody.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    private const int SecondsToWarn = 5;

    private static readonly List<Watchdog> All = [];

    [ThreadStatic]
    private static Watchdog? ofThread;

    private readonly Thread thread = Thread.CurrentThread;
    private readonly Action runWatched;
    private CancellationTokenSource abort = new();
    private volatile IWatched? watched;
    private volatile bool isStopping;
    private Exception? thrown;
    private (IWatched? Work, int Callback) lastSeen;
    private int secondsStuck;

    static Watchdog() => new Thread(Patrol) { IsBackground = true, Name = "watchdog" }.Start();

    private Watchdog()
    {
        runWatched = RunWatched;
        lock (All)
        {
            All.Add(this);
        }
    }

    /// <returns>What the work threw, if anything, and whether that was because it was stopped.</returns>
    public static (Exception? Thrown, bool WasStuck) Run(IWatched work) => (ofThread ??= new Watchdog()).Watch(work);

    public void Dispose() => abort.Dispose();

    private static void Patrol()
    {
        while (true)
        {
            Thread.Sleep(TimeSpan.FromSeconds(1));
            lock (All)
            {
                All.RemoveAll(dog => !dog.thread.IsAlive);
                All.ForEach(dog => dog.Tick());
            }
        }
    }

    private (Exception? Thrown, bool WasStuck) Watch(IWatched work)
    {
        thrown = null;
        watched = work;
        try
        {
            // An abort may leave the protocol's state broken, which is harmless: its run has failed.
#pragma warning disable SYSLIB0046
            ControlledExecution.Run(runWatched, abort.Token);
#pragma warning restore SYSLIB0046
        }
        catch (Exception e) when (e is OperationCanceledException or ThreadInterruptedException)
        {
            thrown ??= e;
        }

        watched = null;
        if (!isStopping)
        {
            return (thrown, false);
        }

        Recover();
        return (thrown, true);
    }

    // Only here does the exception of an abort still have the protocol's stack.
    private void RunWatched()
    {
        try
        {
            watched!.Run();
        }
        catch (Exception e)
        {
            thrown = e;
        }
    }

    /// <summary>Takes up an interrupt that is still pending, which would otherwise strike the dispatcher.</summary>
    private void Recover()
    {
        while (isStopping)
        {
            try
            {
                lock (All)
                {
                    Thread.Sleep(1);
                    abort = new CancellationTokenSource();
                    isStopping = false;
                }
            }
            catch (ThreadInterruptedException)
            {
            }
        }
    }

    private void Tick()
    {
        var work = watched;
        var seen = (work, work?.CallbacksBegun ?? 0);

        // A breakpoint is no hang.
        secondsStuck = work is not null && seen == lastSeen && !Debugger.IsAttached ? secondsStuck + 1 : 0;
        lastSeen = seen;
        if (work is null)
        {
            return;
        }

        var overdue = secondsStuck - work.PatienceSeconds;
        if (overdue == SecondsToWarn)
        {
            // No abort reaches native code or a finally block, and .NET 10 may miss any after a process's first.
            work.GiveUp();
        }
        else if (overdue >= 0)
        {
            Stop();
        }
        else if (secondsStuck == SecondsToWarn && !isStopping)
        {
            work.Warn($"It has run for {SecondsToWarn} s, and will be stopped at {work.PatienceSeconds}.");
        }
    }

    // An abort reaches a thread that computes, and an interrupt one that waits.
    private void Stop()
    {
        isStopping = true;
        _ = abort.CancelAsync();
        if (thread.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin))
        {
            thread.Interrupt();
        }
    }
}

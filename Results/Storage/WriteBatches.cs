using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace WsnActors.Results;

/// <summary>
/// Gathers a sweep's runs into one transaction every half second, and later every five. Each commit waits for the disk, which on NFS is
/// slower than a small run, and readers get their turn in between.
/// </summary>
internal sealed class WriteBatches<T> : IDisposable
{
    /// <summary>Bounds the memory that a large cluster's results take meanwhile.</summary>
    private const int MostWaiting = 500;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly ResultsWriter writer;
    private readonly Action<Database, List<T>> write;
    private readonly Lock turn = new();
    private readonly List<T> waiting = [];
    private readonly Timer timer;
    private long lastWritten;
    private ExceptionDispatchInfo? failure;

    public WriteBatches(ResultsWriter writer, Action<Database, List<T>> write)
    {
        this.write = write;
        this.writer = writer;
        timer = new Timer(_ => WriteWaiting());
    }

    /// <summary>A killed sweep loses about a tenth of its time at most.</summary>
    private TimeSpan Pause => TimeSpan.FromSeconds(Math.Clamp(Stopwatch.GetElapsedTime(start).TotalSeconds / 10, 0.5, 5));

    /// <summary>Throws what an earlier write met.</summary>
    public void Add(T run)
    {
        lock (turn)
        {
            waiting.Add(run);
            var wait = Pause - Stopwatch.GetElapsedTime(lastWritten);
            if (wait <= TimeSpan.Zero || failure is not null || waiting.Count == MostWaiting)
            {
                Flush();
            }
            else if (waiting.Count == 1)
            {
                timer.Change(wait, Timeout.InfiniteTimeSpan);
            }
        }
    }

    public void Flush()
    {
        WriteWaiting();
        failure?.Throw();
    }

    /// <summary>Stores what it can, since another error may be on its way to the user.</summary>
    public void Dispose()
    {
        timer.Dispose();
        WriteWaiting();
    }

    private void WriteWaiting()
    {
        lock (turn)
        {
            if (waiting.Count == 0 || failure is not null)
            {
                return;
            }

            try
            {
                writer.Write(database => write(database, waiting));
            }
            catch (Exception e)
            {
                failure = ExceptionDispatchInfo.Capture(e);
            }

            waiting.Clear();
            lastWritten = Stopwatch.GetTimestamp();
        }
    }
}

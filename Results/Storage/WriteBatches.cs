using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace WsnActors.Results;

/// <summary>
/// Gathers a sweep's runs into one transaction every half second. Each commit waits for the disk, which on NFS is
/// slower than a small run, and readers get their turn in between.
/// </summary>
internal sealed class WriteBatches<T> : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);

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

    /// <summary>Throws what an earlier write met.</summary>
    public void Add(T run)
    {
        lock (turn)
        {
            waiting.Add(run);
            var wait = Pause - Stopwatch.GetElapsedTime(lastWritten);
            if (wait > TimeSpan.Zero && failure is null)
            {
                timer.Change(wait, Timeout.InfiniteTimeSpan);
            }
            else
            {
                Flush();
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

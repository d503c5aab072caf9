namespace WsnActors.Engine;

/// <summary>
/// Starts a job's runs in one process in the order of their coming: one for each thread, as far as the memory goes.
/// More at once would all end late, and a job that is stopped would have none to keep. Any thread may call it.
/// </summary>
internal sealed class RunQueue(int threads, long bytes)
{
    private readonly Lock gate = new();
    private readonly List<Entry> waiting = [];
    private readonly List<Entry> running = [];

    public int Waiting => waiting.Count;

    /// <param name="run">Anything that tells it from the others.</param>
    /// <param name="start">Is called when its turn has come, maybe at once.</param>
    public void Add(object run, long runBytes, Action start)
    {
        lock (gate)
        {
            waiting.Add(new Entry(run, runBytes, start));
            StartWhatFits();
        }
    }

    /// <summary>It has ended, or is no longer wanted.</summary>
    public void Remove(object run)
    {
        lock (gate)
        {
            waiting.RemoveAll(entry => entry.Run.Equals(run));
            running.RemoveAll(entry => entry.Run.Equals(run));
            StartWhatFits();
        }
    }

    private void StartWhatFits()
    {
        while (waiting is [var next, ..] && running.Count < threads && (running.Count == 0 || running.Sum(entry => entry.Bytes) + next.Bytes <= bytes))
        {
            waiting.RemoveAt(0);
            running.Add(next);
            next.Start();
        }
    }

    private sealed record Entry(object Run, long Bytes, Action Start);
}

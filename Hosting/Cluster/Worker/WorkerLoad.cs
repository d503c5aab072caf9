using WsnActors.Actors;

namespace WsnActors.Hosting;

/// <summary>The jobs that a worker serves.</summary>
internal sealed class WorkerLoad(Workbench workbench)
{
    private readonly Lock gate = new();
    private readonly Dictionary<long, HostedJob> jobs = [];
    private long started;

    /// <returns>How many jobs it has, and how many runs and tiles it has ever started.</returns>
    public (int Jobs, long Started) Read()
    {
        lock (gate)
        {
            return (jobs.Count, started);
        }
    }

    public HostedJob Started(long job)
    {
        lock (gate)
        {
            if (!jobs.TryGetValue(job, out var hosted))
            {
                jobs[job] = hosted = new HostedJob(workbench.NewRunQueue());
            }

            hosted.Entities++;
            started++;
            return hosted;
        }
    }

    public void Ended(long job)
    {
        lock (gate)
        {
            if (--jobs[job].Entities == 0 && jobs.Remove(job, out var hosted))
            {
                hosted.Dispose();
            }
        }
    }
}

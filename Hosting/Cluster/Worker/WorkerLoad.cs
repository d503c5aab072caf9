namespace WsnActors.Hosting;

/// <summary>Counts the jobs that a worker serves, for wsn status.</summary>
internal sealed class WorkerLoad
{
    private readonly Lock gate = new();
    private readonly Dictionary<long, int> entitiesByJob = [];
    private long started;

    public (int Jobs, long Started) Read()
    {
        lock (gate)
        {
            return (entitiesByJob.Count, started);
        }
    }

    public void Started(long job)
    {
        lock (gate)
        {
            entitiesByJob[job] = entitiesByJob.GetValueOrDefault(job) + 1;
            started++;
        }
    }

    public void Ended(long job)
    {
        lock (gate)
        {
            if (--entitiesByJob[job] == 0)
            {
                entitiesByJob.Remove(job);
            }
        }
    }
}

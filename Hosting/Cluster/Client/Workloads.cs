using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>
/// What each worker has of one dispatcher's work, and who has room for more. A worker gets an item for each thread, as far as its
/// memory goes. Beyond that it gets as many as it has just finished: short runs then never wait for the network,
/// and long ones never wait on a busy worker while another is idle.
/// </summary>
internal sealed class Workloads
{
    private const int BeatsAhead = 3;

    private readonly Dictionary<string, Workload> byWorker = [];
    private int beats;

    /// <summary>How many items these workers would take.</summary>
    public int RoomOn(List<WorkerStatus> workers) => workers.Sum(worker => worker.Threads + Of(worker.Address).FinishedLately);

    public void NextBeat()
    {
        beats++;
        foreach (var load in byWorker.Values)
        {
            load.FinishedLately -= load.FinishedInBeat[beats % BeatsAhead];
            load.FinishedInBeat[beats % BeatsAhead] = 0;
        }
    }

    /// <summary>The least busy worker that has room. Fast workers thus get more, which hashing would not give them.</summary>
    public string? Take(WorkItem item, IEnumerable<WorkerStatus> workers)
    {
        var chosen = workers.Where(worker => HasRoom(worker, item)).MinBy(worker => (Of(worker.Address).Items + 0.5) / worker.Threads);
        if (chosen is not null)
        {
            Change(chosen.Address, item, by: 1);
        }

        return chosen?.Address;
    }

    public void Free(string worker, WorkItem item, bool isFinished)
    {
        Change(worker, item, by: -1);
        if (isFinished)
        {
            Of(worker).FinishedLately++;
            Of(worker).FinishedInBeat[beats % BeatsAhead]++;
        }
    }

    private bool HasRoom(WorkerStatus worker, WorkItem item)
    {
        var load = Of(worker.Address);
        if (item.Placing == Placing.AtOnce || load.Items == 0)
        {
            return true;
        }

        var fitting = item.Bytes == 0 ? worker.Threads : Math.Clamp(worker.Bytes / item.Bytes, 1, worker.Threads);
        return load.Items < fitting + load.FinishedLately && (item.Placing != Placing.Apart || load.Apart == 0);
    }

    private void Change(string worker, WorkItem item, int by)
    {
        Of(worker).Items += by;
        Of(worker).Apart += item.Placing == Placing.Apart ? by : 0;
    }

    private Workload Of(string worker) => byWorker.TryGetValue(worker, out var load) ? load : byWorker[worker] = new Workload();

    private sealed class Workload
    {
        public int Items { get; set; }

        public int Apart { get; set; }

        public int FinishedLately { get; set; }

        public int[] FinishedInBeat { get; } = new int[BeatsAhead];
    }
}

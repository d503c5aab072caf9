using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>
/// Knows a shard on each worker. Sharding decides which worker hosts a shard, and gives a new one to a worker that has fewest.
/// A shard never moves from a living worker, since its runs would start again. So a worker that joins needs a new one.
/// </summary>
internal sealed class ShardBoard
{
    private readonly SortedDictionary<int, string> homes = [];

    /// <summary>A shard that was asked after in vain may be on a worker that is out of reach, so the next beat tries another.</summary>
    private readonly HashSet<int> sought = [];
    private readonly HashSet<int> soughtInBeat = [];
    private HashSet<string> workers = [];

    /// <summary>By worker.</summary>
    public Dictionary<string, int> Shards { get; private set; } = [];

    public void NextBeat() => soughtInBeat.Clear();

    /// <summary>The shards to ask after now, so that every worker gets one.</summary>
    public List<int> Seek()
    {
        var lacking = workers.Count(worker => !Shards.ContainsKey(worker));
        if (lacking == 0)
        {
            sought.Clear();
            return [];
        }

        var awaited = soughtInBeat.Count(shard => !homes.ContainsKey(shard));
        var unknown = Enumerable.Range(0, int.MaxValue).Where(shard => !homes.ContainsKey(shard) && !sought.Contains(shard));
        List<int> wanted = [.. unknown.Take(lacking - awaited)];
        sought.UnionWith(wanted);
        soughtInBeat.UnionWith(wanted);
        return wanted;
    }

    public void Settle(int shard, string worker)
    {
        homes[shard] = worker;
        Refresh();
    }

    public void Follow(WorkerRegistry registry)
    {
        var present = registry.Answering.FindAll(worker => worker.State == WorkerStatus.Up);
        workers = [.. present.Select(worker => worker.Address)];
        foreach (var orphan in homes.Where(home => !workers.Contains(home.Value)).ToList())
        {
            homes.Remove(orphan.Key);
        }

        foreach (var worker in present)
        {
            Array.ForEach(worker.Shards, shard => homes[shard] = worker.Address);
        }

        Refresh();
    }

    private void Refresh() => Shards = homes.DistinctBy(home => home.Value).ToDictionary(home => home.Value, home => home.Key);
}

using WsnActors.Actors;
using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>
/// Spreads a job over the shards. Sharding decides which worker hosts a shard; the job gives each subregion to a shard
/// of the least busy worker. Fast workers thus get more, which hashing would not give them.
/// </summary>
internal sealed class ShardBoard
{
    /// <summary>
    /// The coordinator sends its whole table as one message, so shards must grow with the workers and not with their threads.
    /// With more than one each, a worker that joins can be given some.
    /// </summary>
    private const int ShardsPerWorker = 4;

    private readonly List<Shard> shards = [];
    private Dictionary<string, int> capacities = [];

    public int Count => shards.Count;

    public string? HomeOf(int shard) => shards[shard].Home;

    public void Settle(int shard, string worker) => shards[shard].Home = worker;

    public void Free(int shard) => shards[shard].Subregions--;

    public void Follow(Roster roster)
    {
        var workers = roster.Answering.FindAll(worker => worker.State == WorkerStatus.Up);
        var homes = workers.SelectMany(worker => worker.Shards.Select(shard => (shard, worker.Address))).DistinctBy(pair => pair.shard).ToDictionary();
        var wanted = Math.Max(ShardsPerWorker * workers.Count, homes.Keys.DefaultIfEmpty(-1).Max() + 1);
        while (shards.Count < wanted)
        {
            shards.Add(new Shard());
        }

        var present = workers.Select(worker => worker.Address).ToHashSet();
        foreach (var (number, shard) in shards.Index())
        {
            var known = shard.Home is { } home && present.Contains(home) ? home : null;
            shard.Home = homes.GetValueOrDefault(number) ?? known;
        }

        capacities = roster.Usable.ToDictionary(worker => worker.Address, worker => worker.Threads * LocalSubregions.InFlightPerThread);
    }

    /// <summary>An idle shard that has no home yet, or else the emptiest one of the least busy worker that has room.</summary>
    public int? Take()
    {
        var busy = shards.Where(shard => shard.Home is not null).AggregateBy(shard => shard.Home!, 0, (sum, shard) => sum + shard.Subregions).ToDictionary();
        int? best = null;
        var least = (Load: 1.0, Subregions: 0);
        for (var number = 0; number < shards.Count && capacities.Count > 0; number++)
        {
            var candidate = (LoadOf(shards[number]), shards[number].Subregions);
            if (candidate.CompareTo(least) < 0)
            {
                best = number;
                least = candidate;
            }
        }

        if (best is { } taken)
        {
            shards[taken].Subregions++;
        }

        return best;

        // A shard's first subregion finds out where it lives.
        double LoadOf(Shard shard) => shard.Home is not { } home
            ? (shard.Subregions == 0 ? -1 : 1)
            : capacities.TryGetValue(home, out var capacity) ? (double)busy[home] / capacity : 1;
    }

    private sealed class Shard
    {
        public string? Home { get; set; }

        /// <summary>This job's, under way.</summary>
        public int Subregions { get; set; }
    }
}

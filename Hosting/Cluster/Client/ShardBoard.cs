using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>
/// Spreads a courier's orders over the shards. Sharding decides which worker hosts a shard; the courier gives each order to
/// a shard of the least busy worker. Fast workers thus get more, which hashing would not give them.
/// </summary>
internal sealed class ShardBoard
{
    /// <summary>
    /// The coordinator sends its whole table as one message, so shards must grow with the workers and not with their threads.
    /// With more than one each, a worker that joins can be given some.
    /// </summary>
    private const int ShardsPerWorker = 4;

    private const int OrdersPerThread = 4;

    private readonly List<Shard> shards = [];
    private Dictionary<string, int> capacities = [];

    public int Count => shards.Count;

    public bool ReachesEveryWorker => Loads().Count == capacities.Count;

    public IEnumerable<int> Homeless => Enumerable.Range(0, Count).Where(shard => shards[shard].Home is null);

    public string? HomeOf(int shard) => shards[shard].Home;

    public void Settle(int shard, string worker) => shards[shard].Home = worker;

    public void Free(int shard, Placing placing)
    {
        shards[shard].Orders--;
        shards[shard].IsReserved &= placing != Placing.Alone;
    }

    public void Follow(Roster roster)
    {
        var workers = roster.Answering.FindAll(worker => worker.State == WorkerStatus.Up);
        var homes = workers.SelectMany(worker => worker.Shards.Select(shard => (shard, worker.Address))).DistinctBy(pair => pair.shard).ToDictionary();
        var wanted = Math.Max(ShardsPerWorker * roster.Members.Count, homes.Keys.DefaultIfEmpty(-1).Max() + 1);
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

        capacities = roster.Usable.ToDictionary(worker => worker.Address, worker => worker.Threads * OrdersPerThread);
    }

    /// <summary>The emptiest shard of the least busy worker that has room.</summary>
    public int? Take(Placing placing)
    {
        var loads = Loads();
        var limit = placing switch { Placing.AtOnce => double.MaxValue, Placing.Alone => double.Epsilon, _ => 1 };
        int? best = null;
        var least = (Load: limit, Orders: 0);
        for (var number = 0; number < shards.Count; number++)
        {
            var shard = shards[number];
            var load = loads.GetValueOrDefault(shard.Home ?? "", double.PositiveInfinity);
            if ((load, shard.Orders).CompareTo(least) < 0)
            {
                best = number;
                least = (load, shard.Orders);
            }
        }

        if (best is { } taken)
        {
            shards[taken].Orders++;
            shards[taken].IsReserved |= placing == Placing.Alone;
        }

        return best;
    }

    /// <summary>For each usable worker that has a shard, the share of its capacity that is in use.</summary>
    private Dictionary<string, double> Loads()
    {
        var orders = new Dictionary<string, double>();
        foreach (var shard in shards)
        {
            if (shard.Home is { } home && capacities.ContainsKey(home))
            {
                orders[home] = orders.GetValueOrDefault(home) + (shard.IsReserved ? double.PositiveInfinity : shard.Orders);
            }
        }

        return orders.ToDictionary(worker => worker.Key, worker => worker.Value / capacities[worker.Key]);
    }

    private sealed class Shard
    {
        public string? Home { get; set; }

        /// <summary>This courier's, under way.</summary>
        public int Orders { get; set; }

        /// <summary>It has an order that must stay alone on its worker.</summary>
        public bool IsReserved { get; set; }
    }
}

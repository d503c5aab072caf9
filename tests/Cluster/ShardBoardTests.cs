using WsnActors.Hosting;
using WsnActors.Messages;

namespace WsnActors.Tests;

public class ShardBoardTests
{
    private static readonly ClusterSettings Settings = new(Endpoint.Loopback, [], ClusterSettings.BuiltIn(), Tls: null);

    [Fact]
    public void A_hundred_workers_get_a_shard_each_and_one_that_joins_gets_a_new_one()
    {
        var registry = new WorkerRegistry(Settings, Settings.NeedsOf([], [], []));
        var board = new ShardBoard();
        Enumerable.Range(0, 100).ToList().ForEach(number => registry.Hear(Worker($"n{number}:1", threads: 100)));
        board.Follow(registry);
        Assert.Equal(Enumerable.Range(0, 100), board.Seek());
        Assert.Empty(board.Seek());
        Enumerable.Range(0, 100).ToList().ForEach(shard => board.Settle(shard, $"n{shard}:1"));

        registry.Hear(Worker("late:1", threads: 1));
        board.Follow(registry);
        Assert.Equal([100], board.Seek());

        // That shard may be on a worker that does not answer.
        board.NextBeat();
        Assert.Equal([101], board.Seek());
        board.Settle(101, "late:1");
        Assert.Empty(board.Seek());
        Assert.Equal(101, board.Shards.Count);
    }

    [Theory]
    [InlineData(10, 64)]
    [InlineData(100, 10)]
    [InlineData(5000, 1)]
    public void A_worker_gets_a_run_for_each_thread_as_far_as_its_memory_goes(long bytesOfRun, int runs) =>
        Assert.Equal(runs, TakeAll(new Workloads(), Item(bytesOfRun), [Worker("a:1", threads: 64) with { Bytes = 1000 }]).Count);

    [Fact]
    public void Workers_are_filled_in_proportion_and_get_as_many_ahead_as_they_have_just_finished()
    {
        List<WorkerStatus> workers = [Worker("a:1", threads: 2), Worker("b:1", threads: 6)];
        var loads = new Workloads();
        Assert.Equal("babbbabb", string.Concat(TakeAll(loads, Item(0), workers).Select(worker => worker[0])));

        loads.Free("a:1", Item(0), isFinished: true);
        Assert.Equal(["a:1", "a:1"], TakeAll(loads, Item(0), workers));
        Enumerable.Range(0, 3).ToList().ForEach(_ => loads.NextBeat());
        loads.Free("a:1", Item(0), isFinished: false);
        Assert.Empty(TakeAll(loads, Item(0), workers));
    }

    [Fact]
    public void A_worker_gets_one_suspect_at_a_time_and_other_runs_beside_it()
    {
        List<WorkerStatus> workers = [Worker("a:1", threads: 16)];
        var loads = new Workloads();
        Assert.Single(TakeAll(loads, Item(0) with { Placing = Placing.Apart }, workers));
        Assert.Equal(15, TakeAll(loads, Item(0), workers).Count);
    }

    private static WorkerStatus Worker(string address, int threads) =>
        new(address, Settings.Version, [], WorkerStatus.Up, [], [], [], threads, 0, 0, 0, 0, null, 0);

    private static WorkItem Item(long bytes) =>
        new(1, new SimulateRun(1, Sim.Scenario(), null, null, false, new Spread(1, null, 1, 0)) { Bytes = bytes }, Placing.WhenThereIsRoom);

    private static List<string> TakeAll(Workloads loads, WorkItem item, List<WorkerStatus> workers) =>
        [.. Enumerable.Range(0, int.MaxValue).Select(_ => loads.Take(item, workers)).TakeWhile(worker => worker is not null).OfType<string>()];
}

using WsnActors.Hosting;
using WsnActors.Messages;

namespace WsnActors.Tests;

public class ShardBoardTests
{
    [Fact]
    public void Ten_thousand_threads_are_filled_in_proportion_through_a_table_that_fits_a_frame()
    {
        var settings = new ClusterSettings(Endpoint.Loopback, [], ClusterSettings.BuiltIn(), Tls: null);
        var registry = new WorkerRegistry(settings, settings.NeedsOf([], [], []));
        var threads = Enumerable.Range(0, 100).ToDictionary(i => $"{i}{new string('n', 250)}:2551", i => i % 2 == 0 ? 50 : 150);
        foreach (var (address, count) in threads)
        {
            registry.Hear(new WorkerStatus(address, settings.Version, [], WorkerStatus.Up, [], [], [], count, 0, 0, 0, 0, null, 0));
        }

        var board = new ShardBoard();
        board.Follow(registry);
        Assert.Empty(TakeAll());
        Assert.Equal(Enumerable.Range(0, 400), board.Homeless);
        board.Homeless.ToList().ForEach(shard => board.Settle(shard, threads.Keys.ElementAt(shard % 100)));
        var taken = TakeAll();

        Assert.Equal(threads.ToDictionary(worker => worker.Key, worker => 4 * worker.Value), taken.CountBy(worker => worker).ToDictionary());
        Assert.InRange(board.Count * 350, 0, settings.Config.GetByteSize("akka.remote.dot-netty.tcp.maximum-frame-size") ?? 0);
        board.Free(taken[^1], Placing.WhenThereIsRoom);
        Assert.Equal(taken[^1], Assert.Single(TakeAll()));

        List<string> TakeAll() => [.. Enumerable.Range(0, int.MaxValue).Select(_ => board.Take(Placing.WhenThereIsRoom)?.Worker).TakeWhile(worker => worker is not null).OfType<string>()];
    }
}

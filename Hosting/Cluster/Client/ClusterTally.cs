using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>What each worker did for a job or a run, for the summary.</summary>
internal sealed class ClusterTally
{
    private readonly Dictionary<string, long> runs = [];
    private readonly Dictionary<string, long> tiles = [];

    public long BytesSent { get; set; }

    public long BytesReceived { get; set; }

    public int Replays { get; set; }

    public void AddRun(string worker, TileWork? work)
    {
        runs[worker] = runs.GetValueOrDefault(worker) + 1;
        Replays += work?.Replays ?? 0;
        foreach (var (helper, count) in work?.TilesByWorker ?? [])
        {
            AddTile(helper, count);
        }
    }

    public void AddTile(string worker, long count = 1)
    {
        lock (tiles)
        {
            tiles[worker] = tiles.GetValueOrDefault(worker) + count;
        }
    }

    public TileWork AsWork()
    {
        lock (tiles)
        {
            return new TileWork(new(tiles), Replays);
        }
    }

    public override string ToString()
    {
        var workers = runs.Keys.Union(tiles.Keys).Order(StringComparer.Ordinal);
        var rows = workers.Select(worker => new[] { worker, $"{runs.GetValueOrDefault(worker):N0}", $"{tiles.GetValueOrDefault(worker):N0}" });
        return TextTable.Of(["Worker", "runs", "tiles of shared runs"], rows)
            + $"\n{BytesSent:N0} bytes sent, {BytesReceived:N0} received; {Replays:N0} replayed after being lost or moved.";
    }
}

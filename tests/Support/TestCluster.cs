using System.Text.Json;
using System.Text.RegularExpressions;

namespace WsnActors.Tests;

public sealed record Worker(Child Process, string Address);

/// <summary>Worker processes on loopback, in a folder of their own: they share no file with the jobs.</summary>
public sealed partial class TestCluster : IDisposable
{
    private readonly Sandbox box = new();

    public List<Worker> Workers { get; } = [];

    public string Join => $"--join {string.Join(',', Workers.Select(worker => worker.Address))}";

    /// <summary>Starts a worker on a free port, and waits until it is ready.</summary>
    public Worker Add(string options = "", int threads = 1)
    {
        var process = box.Start($"node --port 0 --threads {threads} {(Workers.Count == 0 ? "" : Join)} {options}").AwaitText("thread");
        Workers.Add(new Worker(process, Ready().Match(process.Out).Groups[1].Value));
        return Workers[^1];
    }

    public List<JsonElement> Status(Worker asked) => [.. JsonDocument.Parse(box.Wsn($"status --json --join {asked.Address}").Succeeded().Out).RootElement.EnumerateArray()];

    public void Dispose() => box.Dispose();

    [GeneratedRegex(@"ready at (\S+)")]
    private static partial Regex Ready();
}

/// <summary>Cluster tests run alone, since heartbeats starved by other tests would look like failures.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;

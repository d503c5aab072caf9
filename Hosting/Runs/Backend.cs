using WsnActors.Actors;
using WsnActors.Engine;

namespace WsnActors.Hosting;

/// <summary>Computes a job locally or on a cluster, showing its progress.</summary>
internal sealed class Backend(ProtocolCatalog protocols, int threads, ClusterSettings? cluster, int leastWorkers)
{
    /// <summary>It serves all jobs until the process ends. An orderly shutdown would only make the user wait.</summary>
    private readonly Lazy<Simulator> local = new(() => new Simulator(threads, protocols, Log.Warning));

    /// <summary>After a job on a cluster, a paragraph on what each worker did; else empty.</summary>
    public string Summary { get; private set; } = "";

    /// <summary>See <see cref="Job.Tiles"/>.</summary>
    public int? Tiles { get; init; }

    public static Backend Local(ProtocolCatalog protocols) => new(protocols, Environment.ProcessorCount, cluster: null, leastWorkers: 1);

    public async Task RunAsync(Job job, CancellationToken cancellation)
    {
        job = job with { Tiles = Tiles, OnNote = Log.Note };
        if (cluster is null)
        {
            await ProgressDisplay.ShowAsync(job, local.Value.RunAsync(job, cancellation));
            return;
        }

        var scenarios = job.Study.Combinations.Select(combination => combination.Scenario).ToList();
        var used = scenarios.Select(protocols.For).Distinct().ToList();
        var client = new ClusterClient(cluster, cluster.NeedsOf(used, protocols.FieldMetrics, protocols.ModelsOf(scenarios)));
        try
        {
            var simulator = await client.StartSimulatorAsync(protocols, leastWorkers, cancellation);
            await ProgressDisplay.ShowAsync(job, simulator.RunAsync(job, cancellation));
            Summary = $"{client.Tally}\n\n";
        }
        finally
        {
            await client.CloseAsync();
        }
    }
}

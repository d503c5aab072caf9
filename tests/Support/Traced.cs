using WsnActors.Actors;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>A run with its trace in memory: for each subregion and round, the events with causes as places in that list.</summary>
internal sealed record Traced(RunResult Result, Dictionary<(int Subregion, int Round), List<TraceEvent>> Blocks)
{
    public static async Task<Traced> Run(Scenario scenario)
    {
        Dictionary<(int, int), List<TraceEvent>> blocks = [];
        var tracing = new Tracing(new TraceScope(), (subregion, round, block) => blocks.Add((subregion, round), [.. TraceBlock.Unpack(block)]));
        var single = CheckedStudy.OfRun(new ProtocolCatalog([]), scenario, new DeploymentFiles());
        var ended = await Job.RunOneAsync(single, tracing, job => Sim.Shared.RunAsync(job, default));
        return new Traced(ended.ResultOrThrow(), blocks);
    }
}

using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>A scheduler that a test writes in place.</summary>
internal sealed class TestScheduler(Func<LeaderView, bool[]> decide) : Scheduler
{
    public override string Name => "tested";

    public static bool[] All(LeaderView view) => [.. view.Ids.Select(_ => true)];

    public override bool[] Decide(LeaderView view) => decide(view);

    public Task<RunResult> RunAsync(params string[] assignments) => RunAsync([], tiles: null, assignments);

    public async Task<RunResult> RunAsync(FieldMetric[] metrics, int? tiles, params string[] assignments)
    {
        var protocols = new ProtocolCatalog([this], metrics);
        await using var simulator = new Simulator(2, protocols);
        var scenario = protocols.Defaults.With(assignments.Prepend("protocol.name=tested").Select(TomlReader.ReadAssignment));
        var single = CheckedStudy.OfRun(protocols, scenario, new DeploymentFiles());
        var ended = await Job.RunOneAsync(single, tracing: null, job => simulator.RunAsync(job with { Tiles = tiles }, CancellationToken.None));
        return ended.ResultOrThrow();
    }
}

/// <summary>A metric of the field that a test writes in place.</summary>
internal sealed class TestMetric(Quantity quantity, Func<FieldRound, double?> measure) : FieldMetric
{
    public override Quantity Quantity => quantity;

    public override double? Measure(FieldRound round) => measure(round);
}

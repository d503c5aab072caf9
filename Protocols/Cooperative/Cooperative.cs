using WsnActors.Actors.Cooperation;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Leaders plan together for the coverage of the whole field. docs/planner.md explains how.</summary>
internal sealed class Cooperative : Protocol
{
    public static readonly ScenarioKey<double> Spread = ScenarioKey.Number(
        "protocol.spread", "s", 1, 0, 1e6, "cooperative, with csma: sensors spread each burst of packets over this long.");

    public static readonly ScenarioKey<bool> Adaptive = ScenarioKey.Flag(
        "protocol.adaptive", "cooperative: plan for what deciding costs, stay quiet while the plan holds, and keep a margin against failures.");

    public override string Name => "cooperative";

    public override string Description => "Leaders plan together, to keep a share of the whole field covered and connected for as long as they can.";

    public override bool CrossesBorders => true;

    public override bool ActsWhileComputing => true;

    public override CoverageGoals DecidesFor => PointGoals.All;

    public override IReadOnlyList<ScenarioKey> Keys => [Planner.Target, Planner.Fallback, Planner.Effort, Spread, Adaptive];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, .. Model.Keys.OfJitter, Model.Keys.OrderBits];

    public override int ShortestPacketBits(Scenario scenario) => scenario.LosesPackets ? Sizes.Receipt : Sizes.Envelope;

    public override double SlotSeconds(Scenario scenario) => Pace.SlotOf(scenario);

    public override SensorLogic CreateLogic(ISensor sensor) => new Member(sensor);

    public override IEnumerable<string> Warnings(Scenario scenario, int fullestRegion)
    {
        if (Planner.FallbackDoubt(scenario) is { } doubt)
        {
            yield return doubt;
        }

        if (!scenario.Get(Adaptive) && WhatAdaptingHelpsWith(scenario) is { } cost)
        {
            yield return $"cooperative does not plan for {cost} unless {Adaptive.Name} is true.{Advice.Line("to plan for it", (Adaptive, true))}";
        }

        if (!Goals.CanConnect(scenario) && !scenario.HasSink)
        {
            yield return $"With a radio.range below {Goals.LeastRangesToConnect} sensing ranges, cooperative does not connect its covers: that would take more sensors than covering does.";
        }

        if (scenario.RadioRange < 2 * scenario.SensingReach && !Group.Announces(scenario))
        {
            yield return "With a radio.range below 2 sensing ranges, leaders of cooperative may not hear of sensors that share their points, and then overrate the coverage. "
                + "If it stays just short of protocol.target, raise that.";
        }
    }

    public override IEnumerable<double> CoverageLevels(Scenario scenario) => [scenario.Get(Planner.Target)];

    private static string? WhatAdaptingHelpsWith(Scenario scenario)
    {
        var costs = new TimeCosts(scenario);
        (bool Holds, string Cost)[] reasons =
        [
            (scenario.FailureProbability > 0, "random failures"),
            (costs.DecisionsTakeTime, "the time that its searches take"),
            (costs.ListeningWatts > 0, "the cost of listening"),
        ];
        return Array.Find(reasons, reason => reason.Holds).Cost;
    }
}

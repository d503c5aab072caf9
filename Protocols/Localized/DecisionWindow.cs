using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The key of the protocols whose sensors decide after a wait.</summary>
internal static class DecisionWindow
{
    public static readonly ScenarioKey<double> Key = ScenarioKey.Number(
        "protocol.window",
        "s",
        1,
        1e-3,
        1e6,
        "off-duty, desk, gallais, lbp, dependency-graph, cardei-distributed and lu-suda: the longest that a sensor waits before it decides.");
}

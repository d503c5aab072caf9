namespace WsnActors.Model;

/// <summary>The keys of a decision's time and power. docs/deciding.md explains them.</summary>
internal static class ComputeKeys
{
    public static readonly ScenarioKey<ComputeTime> Seconds = new(
        "compute.seconds",
        "s",
        "a number from 0 to 1,000,000,000; pairs of sensors and seconds, with rising numbers of sensors, such as [[10, 2], [50, 90]]; "
        + "or a price such as \"1e-4 per step\"",
        0.0,
        "The simulated time that a decision takes: always the same, by the number of sensors, or by the solver's counted work.",
        ComputeTime.Read);

    public static readonly ScenarioKey<double> Watts = ScenarioKey.Number(
        "compute.watts", "W", 0, 0, 1e6, "What the processor draws while it decides. The radio's power comes on top.");

    public static IReadOnlyList<ScenarioKey> All { get; } = [Seconds, Watts];
}

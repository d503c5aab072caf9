using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The core keys that only some protocols heed.</summary>
internal static class KeyGroups
{
    public static readonly ScenarioKey[] ExactSolver = [Keys.Engine, Keys.OverWeight, Keys.UnderWeight, Keys.MaxNodes];

    public static readonly ScenarioKey[] Leaders = [.. ExactSolver, Keys.ComputeEnergy];

    public static readonly ScenarioKey[] Packets =
    [
        Keys.RadioMode, Keys.Loss, Keys.LossLastRound, Keys.BitRate, Keys.Electronics, Keys.FreeSpace, Keys.Multipath, Keys.Crossover, Keys.InfoBits, Keys.OrderBits,
    ];
}

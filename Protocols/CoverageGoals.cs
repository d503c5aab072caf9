namespace WsnActors.Actors;

/// <summary>The ways in which a scenario can ask for more than an area that one sensor of a common range covers.</summary>
[Flags]
public enum CoverageGoals
{
    None = 0,

    /// <summary>It heeds <see cref="ISensor.Targets"/>. Its region stops once no participant there sees a target.</summary>
    Targets = 1,

    /// <summary>It heeds <c>coverage.k</c>.</summary>
    KCoverage = 2,

    /// <summary>It heeds <see cref="ISensor.SensingRange"/>.</summary>
    OwnRanges = 4,

    /// <summary>The three goals above. It never grows, so that no protocol comes to claim a goal that its author did not know.</summary>
    All = Targets | KCoverage | OwnRanges,

    /// <summary>
    /// It heeds <see cref="Model.Scenario.Terrain"/>, as <see cref="Model.CoveragePoints"/>, <see cref="Model.Sight"/> and the solver's tasks do.
    /// Its region stops once no participant there sees any of the site.
    /// </summary>
    Terrain = 8,

    /// <summary>
    /// It heeds <see cref="Model.Sight.WeightAt"/> and <see cref="Model.CoveragePoints.KOf"/>, and so sectors, fading detection and each target's own k.
    /// </summary>
    Sensing = 16,

    /// <summary>It chooses among <see cref="Model.Scenario.Modes"/>.</summary>
    Modes = 32,
}

internal static class PointGoals
{
    /// <summary>What a protocol heeds by deciding on points.</summary>
    public const CoverageGoals All = CoverageGoals.All | CoverageGoals.Terrain | CoverageGoals.Sensing | CoverageGoals.Modes;
}

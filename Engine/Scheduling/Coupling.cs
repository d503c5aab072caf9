using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>How closely a run's parts depend on each other.</summary>
internal static class Coupling
{
    /// <summary>No part of the field can be simulated without the others. Sensors on mains power go on until the last battery anywhere is drained.</summary>
    public static bool CouplesField(this Protocol protocol, Scenario scenario) =>
        protocol.TalksAcrossField || scenario.SharesChannel || scenario.HasSink || scenario.HasMains;
}

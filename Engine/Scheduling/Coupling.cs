using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>How closely a run's parts depend on each other.</summary>
internal static class Coupling
{
    /// <summary>No part of the field can be simulated without the others.</summary>
    public static bool CouplesField(this Protocol protocol, Scenario scenario) =>
        protocol.TalksAcrossField || scenario.SharesChannel || scenario.HasSink;

    /// <summary>Timers and backoffs spread the events out, so that a window mostly holds only one.</summary>
    public static bool HasThinWindows(this Protocol protocol, Scenario scenario) =>
        protocol.IsLocalized || (scenario.PacketsContend && protocol.CouplesField(scenario));
}

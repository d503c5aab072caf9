using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>A scheduling protocol. docs/protocols.md shows how to write one.</summary>
public abstract class Protocol
{
    /// <summary>The value of <c>protocol.name</c> that selects it.</summary>
    public abstract string Name { get; }

    /// <summary>One line for <c>wsn protocols</c>.</summary>
    public abstract string Description { get; }

    /// <summary>Whether sensors talk to radio neighbours only. The whole field is then one region, whatever <c>field.subregions</c> says.</summary>
    public virtual bool IsLocalized => false;

    /// <summary>The protocol's own scenario keys. Their names start with <c>protocol.</c></summary>
    public virtual IReadOnlyList<ScenarioKey> Keys => [];

    internal bool IsBuiltIn => GetType().Assembly == typeof(Protocol).Assembly;

    /// <summary>The core keys that it does not heed.</summary>
    internal virtual IReadOnlyList<ScenarioKey> IgnoredKeys => [];

    /// <summary>Makes the state machine of one sensor, for one run. It must share no mutable state with others.</summary>
    public abstract SensorLogic CreateLogic(ISensor sensor);

    /// <summary>What is doubtful about running it on this scenario.</summary>
    /// <param name="fullestRegion">The most sensors in one region.</param>
    internal virtual IEnumerable<string> Warnings(Scenario scenario, int fullestRegion) => [];

    /// <summary>The coverage levels that it aims at, so that lifetimes are measured at them.</summary>
    internal virtual IEnumerable<double> CoverageLevels(Scenario scenario) => [];
}

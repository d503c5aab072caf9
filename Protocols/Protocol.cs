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

    /// <summary>
    /// Whether a protocol with subregions talks across their borders. <see cref="ISensor.Broadcast"/> is then heard in other
    /// subregions too, <see cref="ISensor.Send"/> can address their sensors, and all subregions keep the same phases.
    /// </summary>
    public virtual bool CrossesBorders => false;

    /// <summary>Whether one leader should decide for the whole field, unless the user sets <c>field.subregions</c>.</summary>
    public virtual bool IsCentralized => false;

    /// <summary>
    /// Whether its sensors go on in the sensing phase, from <see cref="SensorLogic.OnSensing"/> to the round's end.
    /// A sensor that is active in the middle of the round counts, and pays, for the whole round. Any other pays for the time that it is awake.
    /// </summary>
    public virtual bool ActsWhileSensing => false;

    /// <summary>
    /// Whether a sensor gets its packets and its timer while a decision takes its time. Otherwise they wait until
    /// <see cref="SensorLogic.OnSolved"/> has returned.
    /// </summary>
    public virtual bool ActsWhileComputing => false;

    /// <summary>Whether it takes the reports to the sink itself, which needs <see cref="ActsWhileSensing"/>. Otherwise they go hop by hop.</summary>
    public virtual bool DeliversReports => false;

    /// <summary>The goals that it decides for. It is measured against the others all the same, and the user is told.</summary>
    public virtual CoverageGoals DecidesFor => CoverageGoals.None;

    /// <summary>The protocol's own scenario keys. Their names start with <c>protocol.</c></summary>
    public virtual IReadOnlyList<ScenarioKey> Keys => [];

    /// <summary>The core keys that it does not heed. A user who sets one is warned, and a study that varies one runs it once.</summary>
    public virtual IReadOnlyList<ScenarioKey> IgnoredKeys => [];

    internal bool IsBuiltIn => GetType().Assembly == typeof(Protocol).Assembly;

    /// <summary>Its sensors' callbacks are ours, and so neither hang nor storm.</summary>
    internal virtual bool HasBuiltInLogic => IsBuiltIn;

    internal bool TalksAcrossField => IsLocalized || CrossesBorders;

    /// <summary>Makes the state machine of one sensor, for one run. It must share no mutable state with others.</summary>
    public abstract SensorLogic CreateLogic(ISensor sensor);

    /// <summary>
    /// A promise that no packet is shorter; one that is fails the run. Parts of a large field are simulated side by side
    /// for one such packet's airtime at a time, so a true figure makes a protocol faster. It changes no result.
    /// </summary>
    public virtual int ShortestPacketBits(Scenario scenario) => 1;

    /// <summary>
    /// Above 0, the ideal radio is slotted: it hands a packet over at the end of the slot in which its last bit arrives.
    /// Parts of a large field are then simulated side by side for a whole slot at a time. CSMA/CA has no slots.
    /// </summary>
    public virtual double SlotSeconds(Scenario scenario) => 0;

    /// <summary>What is doubtful about running it on this scenario, to be shown before the run.</summary>
    /// <param name="fullestRegion">The most sensors in one region.</param>
    public virtual IEnumerable<string> Warnings(Scenario scenario, int fullestRegion) => [];

    /// <summary>The coverage levels that it aims at, so that lifetimes are measured at them.</summary>
    public virtual IEnumerable<double> CoverageLevels(Scenario scenario) => [];

    /// <summary>
    /// For a localized protocol: a margin, in hops, that a sensor's influence seldom crosses in a life with the default batteries.
    /// Infinite where it crosses any. A wrong figure only costs time.
    /// </summary>
    internal virtual double UsualMargin(Scenario scenario) => 7;
}

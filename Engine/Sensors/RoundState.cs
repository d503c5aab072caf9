using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>What a sensor forgets between rounds.</summary>
internal struct RoundState
{
    public int Number;
    public int Neighbours;
    public double StartEnergyJ;
    public double OfferedJ;
    public int Draws;
    public long? TimerDue;
    public SolverTally Solver;

    /// <summary>Its protocol has switched the radio off, before the sensing phase.</summary>
    public bool IsRadioOff;

    /// <summary>Null unless a decision is taking its time.</summary>
    public Computation? Computation;

    /// <summary>What has arrived meanwhile. Null until something has.</summary>
    public Queue<HeldPacket>? Held;

    // What it may do, and has done in this minute.
    public Allowance Allowance;
    public long MinuteOfAllowance;
    public int Broadcasts;
    public int Unicasts;
    public int TimersRunOut;

    // What it has decided.
    public bool Leads;
    public bool Sleeps;

    /// <summary>Null for the first.</summary>
    public SensingMode? Mode;
    public SensorId? Leader;
    public long? DecidedAt;

    // In a trace, the events that later ones follow from.
    public long? TimerCause;
    public long? SolveEvent;
    public long? StateEvent;
    public long? FirstRouteEvent;

    /// <summary>Null before the sensing phase, and where that has no events.</summary>
    public SensingClock? Clock;

    /// <summary>Null unless reports are routed for its protocol.</summary>
    public Reporter? Reporter;

    /// <summary>Null until its protocol records something.</summary>
    public RecordedValues? Recorded;
}

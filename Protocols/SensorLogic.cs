using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>
/// A protocol's state machine in one sensor. A round has an exchange phase and a decision phase; each lasts until no
/// packet is in flight and no timer is set. The sensor then senses or sleeps: it is active unless it was told otherwise.
/// </summary>
public abstract class SensorLogic
{
    /// <summary>The exchange phase begins, and this sensor takes part.</summary>
    public virtual void OnRoundStart()
    {
    }

    /// <summary>A packet that <paramref name="origin"/> sent has arrived, perhaps through relays.</summary>
    public virtual void OnPacket(Packet packet, SensorId origin)
    {
    }

    /// <summary>The exchange is over: the moment to call <see cref="ISensor.Elect"/>. A failure "before the decision" strikes right after.</summary>
    public virtual void OnElection()
    {
    }

    /// <summary>The decision phase begins.</summary>
    public virtual void OnDecision()
    {
    }

    /// <summary>With <see cref="Protocol.ActsWhileSensing"/>: the sensing phase begins. A sleeping sensor's radio is off from now on, but its timer runs.</summary>
    public virtual void OnSensing()
    {
    }

    /// <summary>The timer of <see cref="ISensor.SetTimer"/> has run out. Packets of the same instant came first.</summary>
    public virtual void OnTimer()
    {
    }

    /// <summary>The task given to <see cref="ISensor.Solve"/> is done. It has taken the simulated time of <c>compute.seconds</c>, which is none by default.</summary>
    public virtual void OnSolved(Decision decision)
    {
    }
}

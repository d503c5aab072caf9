using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>What a sensor knows of itself and can do. Of other sensors it learns from packets only.</summary>
public interface ISensor
{
    SensorId Id { get; }

    /// <summary>Relative to the field's lower left corner.</summary>
    Point Position { get; }

    /// <summary>Its subregion; the whole field for a localized protocol.</summary>
    Rect Region { get; }

    /// <summary>The whole field.</summary>
    Rect Field => Region;

    /// <summary>Its own, in metres.</summary>
    double SensingRange => Scenario.SensingRange;

    /// <summary>Where its first sector points, in degrees clockwise from north.</summary>
    double Heading => 0;

    /// <summary>Null where the area is to be covered.</summary>
    Targets? Targets => null;

    /// <summary>Null without one. With <see cref="Protocol.CrossesBorders"/>, <see cref="Send"/> can address it in the sensing phase.</summary>
    Sink? Sink => null;

    Scenario Scenario { get; }

    /// <summary>From 1.</summary>
    int Round { get; }

    /// <summary>The battery's charge at the round's start. On mains power it is 10¹² J.</summary>
    double EnergyJ { get; }

    /// <summary>Participants of its region within radio range, known from the link layer at no cost.</summary>
    int Neighbours { get; }

    /// <summary>Simulated seconds since the round's start.</summary>
    double Now { get; }

    /// <summary>Whether this round is being traced. Use it to skip building details, never to decide anything.</summary>
    bool IsTraced { get; }

    /// <summary>Sends to the whole subregion: one broadcast, or a flood when <c>radio.mode</c> says so. Not for localized protocols.</summary>
    void Announce(Packet packet);

    /// <summary>Sends one hop, to all of its region within radio range; with <see cref="Protocol.CrossesBorders"/>, of any region.</summary>
    void Broadcast(Packet packet);

    /// <summary>
    /// Sends to one sensor of the region; with <see cref="Protocol.CrossesBorders"/>, of any region. When flooding, it goes back
    /// along the path that the addressee's announcement took, or else one hop.
    /// </summary>
    void Send(SensorId addressee, Packet packet);

    /// <summary>Seconds that a packet of this size takes for one hop.</summary>
    double Airtime(int bits);

    /// <summary>Sets the sensor's one timer to run out that many simulated seconds from now.</summary>
    void SetTimer(double seconds);

    void CancelTimer();

    /// <summary>Uniform in [0, 1), decided by the seed, the sensor, the round and the draws before it in this round.</summary>
    double NextRandom();

    /// <summary>Records whom this sensor takes for its leader; naming itself makes it one.</summary>
    /// <param name="detail">An object whose properties go into the trace. The debugger shows its <c>Reason</c>, if it has one.</param>
    void Elect(SensorId leader, object? detail = null);

    /// <summary>Hands a task to the solver service, at the cost of <c>energy.compute</c> and <c>compute.seconds</c>. One at a time.</summary>
    void Solve(ISolverTask task);

    /// <summary>Sets the state for this round's sensing; the last call counts.</summary>
    /// <param name="reason">A few words for the trace.</param>
    /// <param name="leader">Whose order this is, if anyone's.</param>
    void SetState(bool active, string reason, SensorId? leader = null);

    /// <summary>
    /// Chooses one of <see cref="Model.Scenario.Modes"/> for this round, in place of the first. Call it before <see cref="SetState"/>.
    /// A sensor that cannot pay for it takes the longest range that it can.
    /// </summary>
    void SetMode(SensingMode mode) => throw new NotSupportedException();

    /// <summary>Records a value for this round; the last call counts. It reaches tables, charts and the debugger, and changes nothing in the run.</summary>
    /// <param name="about">Another sensor of its region, if the value is that one's.</param>
    void Record(Quantity quantity, double value, SensorId? about = null) => throw new NotSupportedException();

    /// <summary>
    /// Switches the radio on or off. Before the sensing phase that holds until the phase begins, and the radio still sends what it is given.
    /// In the sensing phase it holds until the next <see cref="SetState"/>, and a sensor with its radio on is paid for as awake.
    /// </summary>
    void SetRadio(bool isOn) => throw new NotSupportedException();

    /// <summary>With <see cref="Protocol.DeliversReports"/>: its own report of this round, of <c>data.bits</c>.</summary>
    DataPacket NewReport() => throw new NotSupportedException();

    /// <summary>Merges packets into one of <c>data.bits</c>, at the cost of <c>data.fusion_energy</c>.</summary>
    DataPacket Fuse(IReadOnlyList<DataPacket> packets) => throw new NotSupportedException();
}

/// <summary>The base station.</summary>
/// <param name="Position">Relative to the field's lower left corner.</param>
public sealed record Sink(SensorId Id, Point Position);

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>What the routing of reports needs of a sensor or the sink, beyond what a protocol gets.</summary>
internal interface IReportingSensor : ISensor
{
    bool IsSink { get; }

    /// <summary>At this moment of the sensing phase. The sink always is.</summary>
    bool IsActive { get; }

    /// <summary>For the round's coverage.</summary>
    bool CountsAsActive { get; }

    /// <summary>To a sensor of any region.</summary>
    void SendOneHop(SensorId neighbour, Packet packet);

    void BroadcastAcrossBorders(Packet packet);
}

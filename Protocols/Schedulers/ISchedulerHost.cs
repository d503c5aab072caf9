using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>What runs a scheduler: a leader in a simulation, or wsn covers.</summary>
internal interface ISchedulerHost
{
    Scenario Scenario { get; }

    int Round { get; }

    double NextRandom();

    /// <param name="about">A sensor; null for the decision itself.</param>
    void Record(Quantity quantity, double value, SensorId? about);
}

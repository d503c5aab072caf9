using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>What a leader decides about.</summary>
/// <param name="Sensors">Those that it can wake.</param>
/// <param name="Targets">Null where the area is to be covered.</param>
public sealed record Site(Rect Region, IReadOnlyList<Disk> Sensors, Targets? Targets = null)
{
    /// <summary>By sensor, where the batteries limit the levels of range; null if every sensor can take any mode.</summary>
    public IReadOnlyList<double>? EnergiesJ { get; init; }

    /// <summary>Sensors that all have the scenario's range, and no targets.</summary>
    internal static Site Of(Scenario scenario, Rect region, IEnumerable<Point> sensors) => new(region, [.. sensors.Select(position => new Disk(position, scenario.SensingRange))]);
}

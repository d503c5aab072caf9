using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

internal static class Islands
{
    /// <summary>Cuts a subregion out of its network, so that a tile needs nothing else.</summary>
    public static Island Of(Network network, int subregion, ILookup<int?, PlannedFailure> failures, bool isTraced)
    {
        var targets = network.Targets?.ForSensors.Around(network.Field.BoundsOf(subregion), network.Scenario.SensingReach);
        return Of(network, subregion, [.. network.MembersOf(subregion)], failures, isTraced) with { Targets = targets };
    }

    /// <summary>Cuts a rectangle out of a field that is one region. Its sensors know of all targets, as they would in the whole field.</summary>
    public static Island Within(Network network, Rect area)
    {
        int[] members = [.. Enumerable.Range(0, network.Count).Where(sensor => area.Contains(network.Positions[sensor]))];
        return Of(network, subregion: 0, members, PlannedFailure.BySubregion(network), isTraced: false) with { Targets = network.Targets?.ForSensors };
    }

    private static Island Of(Network network, int subregion, int[] members, ILookup<int?, PlannedFailure> failures, bool isTraced)
    {
        var positions = Array.ConvertAll(members, sensor => network.Positions[sensor]);
        var energies = Array.ConvertAll(members, sensor => network.EnergiesJ[sensor]);
        var own = PlannedFailure.In(subregion, failures);
        return new Island(subregion, network.Field.BoundsOf(subregion), members, positions, energies, own, isTraced, network.Field.Bounds)
        {
            Ranges = network.Ranges is { } ranges ? Array.ConvertAll(members, sensor => ranges[sensor]) : null,
            Headings = network.Headings is { } headings ? Array.ConvertAll(members, sensor => headings[sensor]) : null,
        };
    }
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

internal static class Islands
{
    /// <summary>Cuts a subregion out of its network, so that a tile needs nothing else.</summary>
    public static Island Of(Network network, int subregion, ILookup<int?, PlannedFailure> failures, bool isTraced)
    {
        var members = network.MembersOf(subregion).ToArray();
        var positions = Array.ConvertAll(members, sensor => network.Positions[sensor]);
        var energies = Array.ConvertAll(members, sensor => network.EnergiesJ[sensor]);
        var own = PlannedFailure.In(subregion, failures);
        return new Island(subregion, network.Field.BoundsOf(subregion), members, positions, energies, own, isTraced, network.Field.Bounds)
        {
            Ranges = network.Ranges is { } ranges ? Array.ConvertAll(members, sensor => ranges[sensor]) : null,
            Targets = network.Targets?.ForSensors.Around(network.Field.BoundsOf(subregion), network.Scenario.SensingReach),
            Headings = network.Headings is { } headings ? Array.ConvertAll(members, sensor => headings[sensor]) : null,
        };
    }
}

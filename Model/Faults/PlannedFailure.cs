using MessagePack;

namespace WsnActors.Model;

/// <summary>A scripted failure, resolved for one subregion.</summary>
/// <param name="Sensor">An index in the deployment; null for whoever leads.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PlannedFailure([property: Key(0)] int? Sensor, [property: Key(1)] int Round, [property: Key(2)] FailureMoment Moment)
{
    /// <summary>The script's failures with the subregion that each strikes; null for every subregion.</summary>
    public static ILookup<int?, PlannedFailure> BySubregion(Network network)
    {
        var script = network.Scenario.Get(Keys.FailureScript);
        var where = network.Scenario.Blame(Keys.FailureScript) + Keys.FailureScript.Name;
        return script.Select(Resolve).ToLookup(entry => entry.Subregion, entry => entry.Failure);

        (int? Subregion, PlannedFailure Failure) Resolve(ScriptedFailure entry)
        {
            if (network.Deployment.IndexOf(entry.Sensor) is { } sensor)
            {
                return (network.SubregionOf(sensor), new PlannedFailure(sensor, entry.Round, entry.Moment));
            }

            var problem =
                entry.Sensor != ScriptedFailure.Leader ? $"names sensor {Wording.Quote(entry.Sensor)}, which is not in the deployment. Use one of its ids, or \"leader\"."
                : entry.Subregion > network.Field.Subregions ? $"names subregion {entry.Subregion}, but the field has {network.Field.Subregions}."
                : entry is { Round: 1, Moment: FailureMoment.BeforeInfo } ? "fails the leader before INFO in round 1, when nobody has led yet. Use when = \"before_decision\", or a later round."
                : null;
            return problem is null ? (entry.Subregion - 1, new PlannedFailure(null, entry.Round, entry.Moment)) : throw new InputException($"{where} {problem}");
        }
    }

    /// <summary>A subregion's own failures, after those that hold for all.</summary>
    public static PlannedFailure[] In(int subregion, ILookup<int?, PlannedFailure> bySubregion) => [.. bySubregion[null], .. bySubregion[subregion]];
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>
/// Finishes the round that is about to be run: joins its cover where that costs no round, and takes back the turns that it does not need.
/// <see cref="Bridges"/> joins more, but would change the planner's stored runs.
/// </summary>
internal sealed class FirstRound(PlanSearch plan, Point[] positions, double radioRange)
{
    private IEnumerable<int> Sensors => Enumerable.Range(0, positions.Length);

    public void Polish()
    {
        while (TryToBridge())
        {
        }

        var components = Components(Active());
        foreach (var sensor in Active().OrderBy(sensor => plan.WorthOf(sensor, 0)))
        {
            if (plan.CanBeSpared(sensor, 0) && Components(Active().FindAll(other => other != sensor)) is var without && without <= components)
            {
                plan.Toggle(sensor, 0);
                components = without;
            }
        }
    }

    /// <summary>Wakes a sensor that joins two components, with a turn that it has left or that a later round can spare.</summary>
    private bool TryToBridge()
    {
        var active = Active();
        var parts = DisjointSets.OfPointsWithin(radioRange, [.. active.Select(sensor => positions[sensor])]);
        foreach (var sensor in parts.Count > 1 ? Sensors.Except(active) : [])
        {
            var spared = Enumerable.Range(1, plan.Horizon - 1).LastOrDefault(round => plan.CanBeSpared(sensor, round));
            if ((plan.HasSpareTurn(sensor) || spared > 0)
                && active.Index().Where(other => positions[other.Item].IsWithin(radioRange, positions[sensor])).DistinctBy(other => parts.Root(other.Index)).Count() > 1)
            {
                if (!plan.HasSpareTurn(sensor))
                {
                    plan.Toggle(sensor, spared);
                }

                plan.Toggle(sensor, 0);
                return true;
            }
        }

        return false;
    }

    private List<int> Active() => [.. Sensors.Where(sensor => plan.IsActive(sensor, 0))];

    private int Components(List<int> sensors) => DisjointSets.OfPointsWithin(radioRange, [.. sensors.Select(sensor => positions[sensor])]).Count;
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>
/// Wakes a leader's own sensors, one or two at a time, to join the components of a round's cover as far as it can see them.
/// A sensor with no turn left gives up another round's. A sink is a component that is always awake, and worth longer chains.
/// </summary>
/// <param name="settledRounds">So many, from the first, are about to be run, and give up no turn.</param>
internal sealed class Bridges(PlanSearch plan, LocalArea area, int settledRounds)
{
    private const int NoComponent = -1;

    /// <summary>A sink in reach comes after the sensors.</summary>
    private readonly int[][] neighbours = area.NearSink.Length == 0 ? area.Neighbours
        : [.. area.Neighbours.Select((near, sensor) => area.NearSink.Contains(sensor) ? [.. near, area.Neighbours.Length] : near), area.NearSink];

    public void Join(int round)
    {
        while (CheapestBridge(round) is { } sensors)
        {
            foreach (var sensor in sensors)
            {
                if (!plan.HasSpareTurn(sensor))
                {
                    plan.Toggle(sensor, plan.CheapestTurn(sensor, settledRounds)!.Value.Round);
                }

                plan.Toggle(sensor, round);
                plan.Pin(sensor, round);
            }
        }
    }

    private int[]? CheapestBridge(int round)
    {
        var components = Components(round, out var count);
        if (count < 2)
        {
            return null;
        }

        // For each sleeper that could wake: what that costs, and one component that it touches.
        var able = new Dictionary<int, (int Cost, int Component)>();
        var bridges = new List<(int Cost, int[] Sensors)>();
        for (var sensor = 0; sensor < plan.Sensors; sensor++)
        {
            if (components[sensor] == NoComponent && plan.CanLastUntil(sensor, round) && CostOfWaking(sensor) is { } cost)
            {
                var touched = neighbours[sensor].Select(other => components[other]).Where(component => component != NoComponent).Distinct().ToList();
                if (touched.Count > 1)
                {
                    bridges.Add((cost - plan.WorthOf(sensor, round), [sensor]));
                }
                else if (touched.Count == 1)
                {
                    able[sensor] = (cost, touched[0]);
                }
            }
        }

        var pairs =
            from one in able
            from other in neighbours[one.Key]
            where other > one.Key && able.ContainsKey(other) && able[other].Component != one.Value.Component
            select (Cost: one.Value.Cost + able[other].Cost, Sensors: new[] { one.Key, other });
        return (bridges.Count > 0 ? bridges : pairs).OrderBy(bridge => bridge.Cost).FirstOrDefault().Sensors ?? (area.Sink is null ? null : ShortestChain(components, round));
    }

    /// <summary>Breadth first from all components at once, over the sleepers that could wake, until two meet.</summary>
    private int[]? ShortestChain(int[] components, int round)
    {
        int[] reachedFrom = [.. components];
        var before = new Dictionary<int, int>();
        var next = new Queue<int>(Enumerable.Range(0, components.Length).Where(node => components[node] != NoComponent));
        while (next.TryDequeue(out var node))
        {
            foreach (var other in neighbours[node])
            {
                if (reachedFrom[other] != NoComponent && reachedFrom[other] != reachedFrom[node])
                {
                    return [.. SleepersUpTo(node), .. SleepersUpTo(other)];
                }

                if (reachedFrom[other] == NoComponent && other < plan.Sensors && plan.CanLastUntil(other, round) && CostOfWaking(other) is not null)
                {
                    reachedFrom[other] = reachedFrom[node];
                    before[other] = node;
                    next.Enqueue(other);
                }
            }
        }

        return null;

        IEnumerable<int> SleepersUpTo(int end)
        {
            for (var node = end; components[node] == NoComponent; node = before[node])
            {
                yield return node;
            }
        }
    }

    private bool IsAwake(int node, int round) => node == area.Positions.Length || plan.IsActive(node, round);

    private int? CostOfWaking(int sensor) => plan.HasSpareTurn(sensor) ? 0 : plan.CheapestTurn(sensor, settledRounds)?.Worth;

    private int[] Components(int round, out int count)
    {
        var sets = new DisjointSets(neighbours.Length);
        var sleepers = 0;
        for (var sensor = 0; sensor < neighbours.Length; sensor++)
        {
            if (!IsAwake(sensor, round))
            {
                sleepers++;
                continue;
            }

            foreach (var other in neighbours[sensor])
            {
                if (IsAwake(other, round))
                {
                    sets.Join(sensor, other);
                }
            }
        }

        count = sets.Count - sleepers;
        return count < 2 ? [] : [.. Enumerable.Range(0, neighbours.Length).Select(sensor => IsAwake(sensor, round) ? sets.Root(sensor) : NoComponent)];
    }
}

namespace WsnActors.Model;

/// <summary>The values of metrics.bound.</summary>
internal enum BoundKind
{
    Counting,
    Covers,
}

/// <summary>
/// An upper bound on how long any schedule can keep a share of some points covered. In T rounds a point is covered at
/// most min(T, <see cref="RoundsOfPoint(Span{int}, int)"/>) times, and these must add up to T times the points needed.
/// </summary>
internal sealed class LifetimeBound
{
    private readonly Dictionary<int, long> pointsByTurns = [];
    private long points;

    /// <summary>In steps of a weight, so that sums are exact. Null where it would tell nothing new.</summary>
    private Int128? capacity;

    /// <summary>The most rounds in which a sensor can be active: each but the last must leave it the threshold.</summary>
    public static int TurnsOf(double energyJ, double thresholdJ, double activeJ) =>
        energyJ < thresholdJ ? 0
        : thresholdJ == 0 || activeJ <= 0 ? Limits.Rounds
        : (int)Math.Min(Limits.Rounds, ((energyJ - thresholdJ) / activeJ * (1 + Point.Tolerance)) + Point.Tolerance + 1);

    /// <summary>The fewest of these points whose share is not below the level.</summary>
    public static long Needed(long points, double level) => (long)(points * level) is var fewer && (double)fewer / points >= level ? fewer : fewer + 1;

    /// <summary>The most rounds in which k of these sensors can be active. However many turns the h richest have, the others must fill k − h places.</summary>
    /// <param name="turns">Is reordered.</param>
    public static long RoundsOfPoint(Span<int> turns, int k)
    {
        var rest = 0L;
        foreach (var own in turns)
        {
            rest += own;
        }

        if (k == 1 || turns.Length < k)
        {
            return k == 1 ? rest : 0;
        }

        turns.Sort();
        var rounds = rest / k;
        for (var richest = 1; richest < k; richest++)
        {
            rest -= turns[^richest];
            rounds = Math.Min(rounds, rest / (k - richest));
        }

        return rounds;
    }

    /// <summary>The same where sensors give only a part of what the point needs. In T rounds, each gives at most T times its best weight.</summary>
    /// <param name="sensors">For each: the most weight that it gives in one round, and in its whole life.</param>
    public static long RoundsOfPoint(List<(double InRound, double InLife)> sensors, int k)
    {
        var (possible, impossible) = (0, Limits.Rounds + 1);
        while (possible + 1 < impossible)
        {
            var rounds = (possible + impossible) / 2;
            var given = 0.0;
            foreach (var (inRound, inLife) in sensors)
            {
                given += Math.Min(rounds * inRound, inLife);
            }

            (possible, impossible) = given >= (double)rounds * k ? (rounds, impossible) : (possible, rounds);
        }

        return possible;
    }

    /// <summary>A sensor cannot be in all its modes at once, as the count for each point assumes. This limits what it gives to all points together.</summary>
    /// <param name="pointRounds">The most that it covers in its life, where a point counts by the share of its need that it gets.</param>
    public void AddSensor(double pointRounds) => capacity = (capacity ?? 0) + (Int128)Math.Ceiling(pointRounds * SensingRules.StepsInWeight);

    /// <param name="turns">The most rounds in which it can be covered.</param>
    public void AddPoint(long turns)
    {
        System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(pointsByTurns, (int)Math.Min(turns, Limits.Rounds), out _)++;
        points++;
    }

    public void Add(LifetimeBound other)
    {
        points += other.points;
        capacity = other.capacity is null ? capacity : (capacity ?? 0) + other.capacity;
        foreach (var (turns, count) in other.pointsByTurns)
        {
            pointsByTurns[turns] = pointsByTurns.GetValueOrDefault(turns) + count;
        }
    }

    public int RoundsAt(double level)
    {
        var (possible, impossible) = (0, Limits.Rounds + 1);
        while (possible + 1 < impossible)
        {
            var rounds = (possible + impossible) / 2;
            var isEnough = pointsByTurns.Sum(group => Math.Min(group.Key, rounds) * group.Value) >= rounds * Needed(points, level)
                && !(capacity < (Int128)rounds * Needed(points, level) * (long)SensingRules.StepsInWeight);
            (possible, impossible) = isEnough ? (rounds, impossible) : (possible, rounds);
        }

        return possible;
    }
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Targets that the same sensors see.</summary>
internal sealed record TargetGroup(int[] Sensors, int Targets);

/// <summary>Who sees what, and for how long. A cover is a set of sensors of which k see each of enough targets.</summary>
internal sealed class CoverInstance
{
    /// <param name="sensorsOfTarget">Is taken over. Sensors without a battery are struck out of it.</param>
    /// <param name="share">Of the targets, what a cover needs.</param>
    /// <param name="weighted">In which sensors without a battery see nothing.</param>
    public CoverInstance(BitMatrix sensorsOfTarget, double[] batteries, int k, double share, WeightedSights? weighted = null)
    {
        Weighted = weighted;
        var empty = Bits.Of(Enumerable.Range(0, batteries.Length).Where(sensor => batteries[sensor] <= 0), batteries.Length);
        for (var target = 0; target < sensorsOfTarget.Rows; target++)
        {
            Bits.RemoveAll(sensorsOfTarget[target], empty);
        }

        SensorsOfTarget = sensorsOfTarget;
        TargetsOfSensor = sensorsOfTarget.Transposed();
        Batteries = batteries;
        K = k;
        Needed = (int)LifetimeBound.Needed(Targets, share);
        SensorsOf = [.. Enumerable.Range(0, Targets).Select(target => Bits.In(SensorsOfTarget[target]).ToArray())];
        TargetsOf = [.. Enumerable.Range(0, Sensors).Select(sensor => Bits.In(TargetsOfSensor[sensor]).ToArray())];
        InReach = Bits.Of(Enumerable.Range(0, Targets).Except(OutOfReach), Targets);
        Useful = [.. Enumerable.Range(0, Sensors).Where(sensor => TargetsOf[sensor].Length > 0)];
    }

    /// <summary>Null where counting sensors tells the coverage. Otherwise the matrices hold what a sensor sees in any mode.</summary>
    public WeightedSights? Weighted { get; }

    public BitMatrix SensorsOfTarget { get; }

    public BitMatrix TargetsOfSensor { get; }

    public int[][] SensorsOf { get; }

    public int[][] TargetsOf { get; }

    /// <summary>The sensors that have a battery and see a target.</summary>
    public int[] Useful { get; }

    public double[] Batteries { get; }

    public int K { get; }

    public int Needed { get; }

    /// <summary>By sensor, the others within its range; null where nothing is known of positions.</summary>
    public Func<int, IEnumerable<int>>? NeighboursOf { get; init; }

    public int Sensors => Batteries.Length;

    public int Targets => SensorsOfTarget.Rows;

    public bool NeedsAll => Needed == Targets;

    /// <summary>The targets that fewer than k sensors see.</summary>
    public IEnumerable<int> OutOfReach => Enumerable.Range(0, Targets).Where(target => !(Weighted?.IsInReach(target) ?? SensorsOf[target].Length >= K));

    /// <summary>The others, as a set.</summary>
    public ulong[] InReach { get; }

    /// <summary>Enough targets are in reach. With several headings a cover may still not exist, as each sensor takes only one.</summary>
    public bool HasCover => Targets > 0 && Bits.Count(InReach) >= Needed;

    /// <summary>For programs, which need a row only for each of these. Where all targets are needed, those that others imply are left out.</summary>
    public IReadOnlyList<TargetGroup> Groups => field ??= GroupTargets();

    /// <summary>No more disjoint covers exist.</summary>
    public int MostDisjointCovers => (int)(CountingPrices.For(this, Array.ConvertAll(Batteries, _ => 1.0)).Bound + Point.Tolerance);

    public bool IsCover(TimedCover cover) =>
        Weighted is null ? IsCover(cover.Sensors) : ModeChoice.Of(Weighted, cover.Choice(Sensors)).CoveredPoints >= Needed;

    /// <summary>Counted from the definition, so that it can check any method.</summary>
    public bool IsCover(IEnumerable<int> sensors)
    {
        var chosen = Bits.Of(sensors, Sensors);
        return Enumerable.Range(0, Targets).Count(target => Bits.CountBoth(SensorsOfTarget[target], chosen) >= K) >= Needed;
    }

    private List<TargetGroup> GroupTargets()
    {
        if (NeedsAll)
        {
            var rows = Reduction.WithoutImpliedRows(SensorsOfTarget);
            return [.. Enumerable.Range(0, rows.Rows).Select(row => new TargetGroup(Bits.In(rows[row]).ToArray(), 1))];
        }

        var alike = SensorsOf.Where(sensors => sensors.Length >= K).GroupBy(sensors => sensors, SameSensors.Comparer);
        return [.. alike.Select(group => new TargetGroup(group.Key, group.Count()))];
    }
}

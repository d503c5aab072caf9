using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>The most that any plan could cover, from the leaders' sums at some horizons.</summary>
/// <param name="capacity">By <see cref="Horizons"/>; the last holds for all longer ones.</param>
internal sealed class CountingBound(FieldSample sample, PointCount[] capacity)
{
    private const int LongestHorizon = 100_000;

    /// <summary>Every horizon at first, and then steps of an eighth.</summary>
    public static IReadOnlyList<int> Horizons { get; } = Ladder();

    /// <summary>At least so many points are counted by two leaders, whose sensors share them but cannot hear each other.</summary>
    public PointCount CountedTwice { get; } = new(Math.Max(0, capacity[0].First - sample.Points.First), Math.Max(0, capacity[0].Second - sample.Points.Second));

    /// <summary>The share of the field that all sensors together cover.</summary>
    public double Coverable => sample.LeastShareOf(capacity[0] - CountedTwice);

    /// <summary>By how much so many rounds could be above the level on average, as a share of the field.</summary>
    public double MarginAt(int rounds, double level)
    {
        var above = Enumerable.Range(0, Horizons.Count).First(place => Horizons[place] >= rounds);
        var below = Horizons[above] == rounds ? above : above - 1;
        var between = above == below ? 0 : (double)(rounds - Horizons[below]) / (Horizons[above] - Horizons[below]);
        var (low, high) = (capacity[Math.Min(below, capacity.Length - 1)], capacity[Math.Min(above, capacity.Length - 1)]);
        return sample.LeastShareOf(sample.MarginOf(new PointCount(Mean(low.First, high.First), Mean(low.Second, high.Second)) - CountedTwice, level));

        long Mean(long from, long to) => (long)((from + (between * (to - from))) / rounds);
    }

    /// <summary>The longest horizon that still has this margin; at least 1.</summary>
    public int LongestWith(double margin, double level, int most = LongestHorizon)
    {
        var (possible, impossible) = (1, most + 1);
        while (possible + 1 < impossible)
        {
            var middle = (possible + impossible) / 2;
            (possible, impossible) = MarginAt(middle, level) >= margin ? (middle, impossible) : (possible, middle);
        }

        return possible;
    }

    private static List<int> Ladder()
    {
        List<int> horizons = [1];
        while (horizons[^1] < LongestHorizon)
        {
            horizons.Add(horizons[^1] + Math.Max(1, horizons[^1] / 8));
        }

        return horizons;
    }
}

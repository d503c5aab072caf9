using System.Numerics;
using System.Runtime.InteropServices;
using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Which points of two grids each sensor covers, as bits in one row of words.</summary>
/// <param name="parts">Of all sensors in turn. A large field keeps millions, which the garbage collector must not visit one by one.</param>
/// <param name="ranges">By sensor, where its parts are.</param>
/// <param name="planned">How many sensors, from the first, are to be planned.</param>
internal sealed class Disks((int Word, ulong Bits)[] parts, (int Start, int Length)[] ranges, int planned, int words, int firstWordOfSecond, int k)
{
    /// <summary>By sensor. Its parts on the first grid come before those on the second.</summary>
    private readonly int[] partsOnFirst = Array.ConvertAll(ranges, range => CountBelow(firstWordOfSecond, parts.AsSpan(range.Start, range.Length)));

    public int Sensors => ranges.Length;

    /// <summary>How many active sensors make a point covered.</summary>
    public int K => k;

    public int Words => words;

    /// <summary>The grids share no word, so a word tells which grid a count belongs to.</summary>
    public int FirstWordOfSecond => firstWordOfSecond;

    /// <summary>Points in the disk of a sensor that is to be planned.</summary>
    public double MeanSize { get; } = ranges.Take(planned).Average(range => parts.Skip(range.Start).Take(range.Length).Sum(part => BitOperations.PopCount(part.Bits)));

    /// <summary>Null where counting sensors tells the coverage. Otherwise the disks hold what a sensor sees in any mode.</summary>
    public WeightedArea? Weighted { get; private set; }

    /// <summary>The words that hold any of a sensor's points, with their bits.</summary>
    public ReadOnlySpan<(int Word, ulong Bits)> this[int sensor] => parts.AsSpan(ranges[sensor].Start, ranges[sensor].Length);

    public ReadOnlySpan<(int Word, ulong Bits)> OnFirstGrid(int sensor) => this[sensor][..partsOnFirst[sensor]];

    public ReadOnlySpan<(int Word, ulong Bits)> OnSecondGrid(int sensor) => this[sensor][partsOnFirst[sensor]..];

    /// <param name="findPoints">By their places in the words. It is called only if weights are needed.</param>
    public Disks WithWeights(Scenario scenario, Site site, Func<Point?[]> findPoints)
    {
        Weighted = scenario.CountsSensors ? null : new WeightedArea(scenario, site, this, findPoints());
        return this;
    }

    public int[] PointsOf(int sensor) =>
        [.. this[sensor].ToArray().SelectMany(part => Bits.In([part.Bits]).ToArray().Select(bit => (64 * part.Word) + bit))];

    /// <summary>By point, the most rounds in which it can be covered.</summary>
    /// <param name="counted">The points that matter; the others get 0. Null for all.</param>
    public long[] RoundsByPoint(IReadOnlyList<int> turns, ulong[]? counted = null)
    {
        if (Weighted is not null)
        {
            return [.. Weighted.RoundsByPoint(turns).Select((most, point) => counted is null || Bits.Has(counted, point) ? most : 0)];
        }

        var rounds = new long[64 * words];
        var turnsByPoint = k == 1 ? null : new List<int>?[rounds.Length];
        for (var sensor = 0; sensor < Sensors; sensor++)
        {
            var own = turns[sensor];
            foreach (var (word, bits) in this[sensor])
            {
                for (var left = bits & (counted?[word] ?? ulong.MaxValue); left != 0; left &= left - 1)
                {
                    var point = (64 * word) + BitOperations.TrailingZeroCount(left);
                    rounds[point] += own;
                    if (turnsByPoint is not null)
                    {
                        (turnsByPoint[point] ??= []).Add(own);
                    }
                }
            }
        }

        return turnsByPoint is null ? rounds : Array.ConvertAll(turnsByPoint, each => LifetimeBound.RoundsOfPoint(CollectionsMarshal.AsSpan(each), k));
    }

    private static int CountBelow(int word, ReadOnlySpan<(int Word, ulong Bits)> disk)
    {
        var count = 0;
        while (count < disk.Length && disk[count].Word < word)
        {
            count++;
        }

        return count;
    }
}

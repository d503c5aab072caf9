using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace WsnActors.Solver;

/// <summary>How many of one round's active sensors cover each point, as binary counters with a bit plane for each digit.</summary>
internal sealed class RoundCover(Disks area)
{
    private readonly int digitCount = DigitsFor(area);
    private readonly ulong[] digits = new ulong[area.Weighted is null ? area.Words * DigitsFor(area) : 0];

    /// <summary>The points that one more sensor would cover, and those that one fewer would not.</summary>
    private readonly ulong[] oneShort = [.. Enumerable.Repeat(area.K == 1 ? ulong.MaxValue : 0, area.Words)];

    private readonly ulong[] justCovered = new ulong[area.Words];

    /// <summary>With weights, in place of the counters: what each point still lacks.</summary>
    private readonly Vector256<int>[] lacking = [.. area.Weighted?.Needs ?? []];

    public RoundCover(AreaSample sample, double level)
        : this(sample.Disks)
    {
        var needed = sample.Needed(level);
        Margin = (-needed.First, -needed.Second);
    }

    /// <summary>Covered points of the two grids beyond those that the level needs; negative while it is not met.</summary>
    public (int First, int Second) Margin { get; set; }

    public Disks Area => area;

    public bool IsGood => Margin is ( >= 0, >= 0);

    /// <summary>The points that would be lost without the sensor if it is active in that mode, or that it would add if it is not.</summary>
    public (int First, int Second) Worth(int sensor, int mode, bool isActive) =>
        area.Weighted?.Worth(lacking, sensor, mode, isActive) ?? Worth(sensor, isActive);

    public void Toggle(int sensor, int mode, bool wasActive)
    {
        if (area.Weighted is not { } weighted)
        {
            Toggle(sensor, wasActive);
            return;
        }

        var (first, second) = weighted.Worth(lacking, sensor, mode, wasActive);
        Margin = wasActive ? (Margin.First - first, Margin.Second - second) : (Margin.First + first, Margin.Second + second);
        weighted.Count(lacking, sensor, mode, joins: !wasActive);
    }

    /// <summary>The mode in which a sleeper adds most for one turn: a heading of the cheapest level.</summary>
    public int ModeToJoin(int sensor) => area.Weighted is { Modes.Length: > 1 } weighted
        ? weighted.Modes[^weighted.HeadingCount..].MaxBy(mode => Worth(sensor, mode.Number, isActive: false))!.Number
        : 1;

    /// <summary>The worth of a sensor where there are no weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int Second) Worth(int sensor, bool isActive) =>
        (Worth(area.OnFirstGrid(sensor), isActive), Worth(area.OnSecondGrid(sensor), isActive));

    /// <summary>The same for its disk on one grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Worth(ReadOnlySpan<(int Word, ulong Bits)> disk, bool isActive)
    {
        var decisive = isActive ? justCovered : oneShort;
        var points = 0;
        foreach (ref readonly var part in disk)
        {
            points += BitOperations.PopCount(part.Bits & decisive[part.Word]);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Toggle(int sensor, bool wasActive)
    {
        var (worth, sign) = (Worth(sensor, wasActive), wasActive ? -1 : 1);
        Margin = (Margin.First + (sign * worth.First), Margin.Second + (sign * worth.Second));
        var borrows = wasActive ? ulong.MaxValue : 0;
        foreach (var (word, bits) in area[sensor])
        {
            var counter = digits.AsSpan(word * digitCount, digitCount);
            var (carry, higher) = (bits, 0UL);
            for (var digit = 0; digit < counter.Length; digit++)
            {
                (counter[digit], carry) = (counter[digit] ^ carry, (counter[digit] ^ borrows) & carry);
                higher |= digit > 0 ? counter[digit] : 0;
            }

            if (area.K == 1)
            {
                oneShort[word] = ~(counter[0] | higher);
                justCovered[word] = counter[0] & ~higher;
            }
            else
            {
                oneShort[word] = Equal(counter, area.K - 1);
                justCovered[word] = Equal(counter, area.K);
            }
        }
    }

    /// <summary>Enough to count all sensors, and to hold k.</summary>
    private static int DigitsFor(Disks area) => 1 + BitOperations.Log2((uint)Math.Max(area.Sensors, area.K));

    /// <summary>The points of a word that exactly so many sensors cover.</summary>
    private static ulong Equal(ReadOnlySpan<ulong> counter, int count)
    {
        var equal = ulong.MaxValue;
        for (var digit = 0; digit < counter.Length; digit++)
        {
            equal &= ((count >> digit) & 1) == 1 ? counter[digit] : ~counter[digit];
        }

        return equal;
    }
}

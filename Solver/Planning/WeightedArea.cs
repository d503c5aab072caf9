using System.Runtime.Intrinsics;
using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>The weights of the points of some <see cref="Disks"/>, in blocks that one instruction works on.</summary>
internal sealed class WeightedArea
{
    private const int Lanes = 8;

    private readonly (int Block, Vector256<int> Weights)[][] blocks;

    /// <param name="points">By their places in the disks' words.</param>
    public WeightedArea(Scenario scenario, Site site, Disks disks, Point?[] points)
    {
        Sights = new WeightedSights(scenario, site, points, disks.PointsOf, (_, _) => true);
        FirstOfSecond = 64 * disks.FirstWordOfSecond;
        Needs = [.. Sights.Needs.Chunk(Lanes).Select(needs => Vector256.Create(needs))];
        blocks = [.. Enumerable.Range(0, Sights.Sensors).SelectMany(sensor => Modes.Select(mode => BlocksOf(Sights[sensor, mode.Number])))];
        HeadingCount = scenario.Sensing.HeadingCount;
        var budget = new TurnBudget(scenario);
        TurnsOfMode = [0, .. Modes.Select(budget.TurnsOf)];
    }

    public WeightedSights Sights { get; }

    public SensingMode[] Modes => Sights.Modes;

    public int HeadingCount { get; }

    /// <summary>By the mode's number, what a round takes of a sensor's turns.</summary>
    public double[] TurnsOfMode { get; }

    /// <summary>The place of the second grid's first point.</summary>
    public int FirstOfSecond { get; }

    public Vector256<int>[] Needs { get; }

    /// <summary>The points that a sleeping sensor would newly cover in a mode.</summary>
    /// <param name="lacking">Its needs, less the weights of those that are active.</param>
    /// <param name="isCounted">The sensor is active in that mode, and is asked what would be lost without it.</param>
    public (int First, int Second) Worth(Vector256<int>[] lacking, int sensor, int mode, bool isCounted)
    {
        var firstBlockOfSecond = FirstOfSecond / Lanes;
        var own = isCounted ? Vector256<int>.AllBitsSet : default;
        var first = Vector256<int>.Zero;
        var second = Vector256<int>.Zero;
        foreach (ref readonly var part in BlocksOf(sensor, mode).AsSpan())
        {
            var without = lacking[part.Block] + (part.Weights & own);
            var decisive = Vector256.GreaterThan(without, default) & Vector256.LessThanOrEqual(without, part.Weights);
            if (part.Block < firstBlockOfSecond)
            {
                first -= decisive;
            }
            else
            {
                second -= decisive;
            }
        }

        return (Vector256.Sum(first), Vector256.Sum(second));
    }

    public void Count(Vector256<int>[] lacking, int sensor, int mode, bool joins)
    {
        foreach (ref readonly var part in BlocksOf(sensor, mode).AsSpan())
        {
            lacking[part.Block] += joins ? -part.Weights : part.Weights;
        }
    }

    /// <summary>By point, the most rounds in which it can be covered.</summary>
    public long[] RoundsByPoint(IReadOnlyList<int> turns) => Arrays.Of<long>(Sights.Points, point =>
    {
        var offers = Sights.ByPoint[point].Where(seer => turns[seer.Sensor] > 0).GroupBy(seer => seer.Sensor).Select(modes => (
            InRound: modes.Max(seer => (double)seer.Weight) / WeightedSights.Whole,
            InLife: MostTurns(turns[modes.Key]) * modes.Max(seer => seer.Weight / TurnsOfMode[seer.Mode.Number]) / WeightedSights.Whole));
        return LifetimeBound.RoundsOfPoint([.. offers], Sights.Needs[point] / WeightedSights.Whole);
    });

    /// <summary>By sensor, the most points that it could cover in a round and in its life. Unlike the bound by point, it knows that a sensor has one mode.</summary>
    /// <param name="counts">Whether a point matters.</param>
    public (double InRound, double InLife)[] PointsBySensor(IReadOnlyList<int> turns, Func<int, bool> counts) => Arrays.Of(Sights.Sensors, sensor =>
    {
        var shares = Array.ConvertAll(Modes, mode => Sights.ShareOfNeeds(sensor, mode.Number, counts));
        return (shares.Max(), MostTurns(turns[sensor]) * Modes.Max(mode => shares[mode.Number - 1] / TurnsOfMode[mode.Number]));
    });

    private static (int, Vector256<int>)[] BlocksOf(PointWeight[] seen) =>
    [
        .. seen.GroupBy(each => each.Point / Lanes).Select(block =>
            (block.Key, block.Aggregate(Vector256<int>.Zero, (weights, each) => weights.WithElement(each.Point % Lanes, each.Weight)))),
    ];

    private (int Block, Vector256<int> Weights)[] BlocksOf(int sensor, int mode) => blocks[(sensor * Modes.Length) + mode - 1];

    /// <summary>A dearer level can use the part of a turn that is left.</summary>
    private double MostTurns(int whole) => whole > 0 && Modes.Length > HeadingCount ? whole + 1.0 : whole;
}

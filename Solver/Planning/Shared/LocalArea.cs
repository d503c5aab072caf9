using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>
/// The part of a <see cref="FieldSample"/> that one leader's sensors reach. The leader answers for the points whose nearest sensor,
/// of those that see them, is one of its own. So the leaders' counts add up to the field's.
/// </summary>
public sealed class LocalArea
{
    private readonly ulong[] owned;

    /// <param name="sensors">The leader's own first, and then the others that it knows of.</param>
    public LocalArea(Scenario scenario, FieldSample sample, IReadOnlyList<(SensorId Id, Disk Disk, double EnergyJ)> sensors, int own)
    {
        Scenario = scenario;
        Own = own;
        Positions = [.. sensors.Select(sensor => sensor.Disk.Centre)];
        EnergiesJ = [.. sensors.Select(sensor => sensor.EnergyJ)];
        var range = scenario.SensingReach;
        var drawing = new DiskDrawing(sample, Rect.Around(Positions[..own]), scenario, sensors.Count);

        // In the order of the deployment, so that all leaders break a tie alike.
        foreach (var sensor in Enumerable.Range(0, Positions.Length).OrderBy(sensor => sensors[sensor].Id.Index))
        {
            drawing.Add(sensor, scenario.SightOf(sensors[sensor].Disk));
        }

        var site = new Site(sample.Field, [.. sensors.Select(sensor => sensor.Disk)], sample.Targets);
        Disks = drawing.Finish(own, scenario.CoverageK).WithWeights(scenario, site, drawing.SeenPoints);
        owned = drawing.PointsNearestToFirst(own);
        ShareOfSensor = Disks.MeanSize / scenario.HeadingCount / (sample.Points.First + sample.Points.Second);
        var known = Rect.Around(Positions).WidenedBy(range);
        KnownShare = scenario.Terrain is { } terrain
            ? (double)sample.First.PointsAround(known).Count(terrain.Contains) / Math.Max(1, terrain.CountPointsOf(sample.First))
            : Overlap(known.Min.X, known.Max.X, sample.Field.Max.X) * Overlap(known.Min.Y, known.Max.Y, sample.Field.Max.Y);

        static double Overlap(double from, double to, double length) => length == 0 ? 1 : (Math.Min(to, length) - Math.Max(from, 0)) / length;
    }

    /// <summary>Where the sink is, if there is one. Covers are then connected to it too.</summary>
    public Point? Sink { get; init; }

    /// <summary>How many of its sensors are the leader's own.</summary>
    public int Own { get; }

    public int Sensors => Positions.Length;

    public double MeanEnergyJ => EnergiesJ.Average();

    /// <summary>About how much of the field one sensor sees.</summary>
    public double ShareOfSensor { get; }

    internal Scenario Scenario { get; }

    internal Point[] Positions { get; }

    internal double[] EnergiesJ { get; }

    internal Disks Disks { get; }

    /// <summary>About this much of the field is in the hands of the leader and its neighbours.</summary>
    public double KnownShare { get; }

    /// <summary>By sensor, those within radio range, itself too.</summary>
    internal int[][] Neighbours => field ??= FindNeighbours();

    /// <summary>The sensors within radio range of the sink.</summary>
    internal int[] NearSink => field ??= [.. Enumerable.Range(0, Positions.Length).Where(sensor => Sink?.IsWithin(Scenario.RadioRange, Positions[sensor]) == true)];

    /// <summary>Whether this one of the leader's own sensors sees any point.</summary>
    public bool SeesAny(int sensor) => !Disks[sensor].IsEmpty;

    /// <summary>By round, how many of the points that the leader answers for are covered.</summary>
    /// <param name="rotas">By sensor.</param>
    public PointCount[] Covered(IReadOnlyList<Rota> rotas)
    {
        if (Disks.Weighted is { } weighted)
        {
            return Arrays.Of(rotas.Max(rota => rota.Length), round => CoveredIn(round, rotas, weighted.Sights));
        }

        // For each round, k rows: the points that at least 1, 2, … sensors see.
        var k = Disks.K;
        var rounds = rotas.Max(rota => rota.Length);
        var seen = new BitMatrix(k * rounds, 64 * Disks.Words);
        for (var sensor = 0; sensor < rotas.Count; sensor++)
        {
            foreach (var round in Disks[sensor].IsEmpty ? [] : rotas[sensor].Turns)
            {
                for (var level = k - 1; level >= 0; level--)
                {
                    var row = seen[(k * round) + level];
                    var below = level == 0 ? owned : seen[(k * round) + level - 1];
                    foreach (var (word, bits) in Disks[sensor])
                    {
                        row[word] |= bits & below[word];
                    }
                }
            }
        }

        return [.. Enumerable.Range(0, rounds).Select(round => CountOf(seen[(k * round) + k - 1]))];
    }

    /// <summary>Whether those of its sensors that are active in this round, and a sink in their reach, form several components.</summary>
    public bool IsSplit(IReadOnlyList<Rota> rotas) => IsSplit(rotas, round: 0);

    /// <summary>The same for a later round.</summary>
    public bool IsSplit(IReadOnlyList<Rota> rotas, int round)
    {
        var active = Positions.Where((_, sensor) => rotas[sensor].Has(round));
        return DisjointSets.OfPointsWithin(Scenario.RadioRange, NearSink.Length == 0 ? [.. active] : [.. active, Sink!.Value]).Count > 1;
    }

    /// <summary>The rounds before the first in which it knows of no active sensor in radio range of the sink.</summary>
    public int RoundsWithGateway(IReadOnlyList<Rota> rotas) =>
        Enumerable.Range(0, int.MaxValue).First(round => !Array.Exists(NearSink, sensor => rotas[sensor].Has(round)));

    /// <summary>The counting bound: the most pairs of a point that it answers for and a round that could be covered within each horizon.</summary>
    /// <param name="horizons">Ascending. It stops at the first from which the bound grows no more.</param>
    public PointCount[] Capacity(IEnumerable<int> horizons)
    {
        var budget = new TurnBudget(Scenario);
        var turns = Array.ConvertAll(EnergiesJ, energyJ => budget.TurnsOf(energyJ, overheadJ: 0, horizon: 1));
        var reach = Disks.RoundsByPoint(turns, owned);
        var secondStart = 64 * Disks.FirstWordOfSecond;
        var firstBySensor = Disks.Weighted?.PointsBySensor(turns, point => point < secondStart && Bits.Has(owned, point));
        var secondBySensor = Disks.Weighted?.PointsBySensor(turns, point => point >= secondStart && Bits.Has(owned, point));
        var most = reach.Length == 0 ? 0 : reach.Max();
        var capacity = new List<PointCount>();
        foreach (var horizon in horizons)
        {
            capacity.Add(new PointCount(
                Math.Min(SumUpTo(horizon, reach.AsSpan(0, secondStart)), MostWithin(horizon, firstBySensor)),
                Math.Min(SumUpTo(horizon, reach.AsSpan(secondStart)), MostWithin(horizon, secondBySensor))));
            if (horizon >= most)
            {
                break;
            }
        }

        return [.. capacity];
    }

    private static long MostWithin(int horizon, (double InRound, double InLife)[]? pointsBySensor) =>
        pointsBySensor is null ? long.MaxValue : (long)Math.Ceiling(pointsBySensor.Sum(sensor => Math.Min(horizon * sensor.InRound, sensor.InLife)));

    private static long SumUpTo(int cap, ReadOnlySpan<long> values)
    {
        var sum = 0L;
        foreach (var value in values)
        {
            sum += long.Min(cap, value);
        }

        return sum;
    }

    private PointCount CoveredIn(int round, IReadOnlyList<Rota> rotas, WeightedSights sights)
    {
        var lacking = ModeChoice.Of(sights, rotas.Select(rota => rota.ModeIn(round))).Lacking;
        return CountOf(Bits.Of(Bits.In(owned).ToArray().Where(point => lacking[point] <= 0), lacking.Count));
    }

    private PointCount CountOf(ReadOnlySpan<ulong> points) => new(Bits.Count(points[..Disks.FirstWordOfSecond]), Bits.Count(points[Disks.FirstWordOfSecond..]));

    private int[][] FindNeighbours()
    {
        var index = new SpatialIndex(Positions, Scenario.RadioRange);
        return [.. Positions.Select(position => index.Near(position).ToArray())];
    }
}

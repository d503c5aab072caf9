using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>
/// What a leader knows when it decides. Its sensors are itself and those that it has heard, numbered from 0 to <see cref="Count"/> − 1.
/// Those numbers change as sensors drain, so remember a sensor by its id.
/// </summary>
public sealed class LeaderView
{
    private readonly Candidates candidates;
    private readonly ISchedulerHost host;

    /// <summary>By sensor; null until one is set.</summary>
    private SensingMode?[]? modes;

    internal LeaderView(ISchedulerHost host, Candidates candidates, object? state, CancellationToken cancellation)
    {
        this.host = host;
        this.candidates = candidates;
        KeptState = state;
        Cancellation = cancellation;
    }

    /// <summary>Its <c>Get</c> reads your keys.</summary>
    public Scenario Scenario => host.Scenario;

    /// <summary>From 1.</summary>
    public int Round => host.Round;

    /// <summary>The number of sensors.</summary>
    public int Count => candidates.Ids.Length;

    public IReadOnlyList<SensorId> Ids => candidates.Ids;

    /// <summary>The batteries at the round's start.</summary>
    public IReadOnlyList<double> EnergiesJ => candidates.EnergiesJ;

    /// <summary>In metres from the field's lower left corner.</summary>
    public IReadOnlyList<Point> Positions => field ??= [.. Site.Sensors.Select(disk => disk.Centre)];

    /// <summary>The subregion, and each sensor's disk. A <see cref="CoverageTask"/> on it gives DiLCO's own decision.</summary>
    public Site Site => candidates.Site ?? throw NoGeometry();

    /// <summary>The number of points to cover: the targets, or else the subregion's part of the area grid. Some may be seen by nobody.</summary>
    public int PointCount => Sightings.PointCount;

    public IReadOnlyList<Point> Points => Sightings.Points ?? throw NoGeometry();

    /// <summary>Is cancelled when the user stops the run. A long search should then give up.</summary>
    public CancellationToken Cancellation { get; }

    internal object? KeptState { get; set; }

    internal long CountedSteps { get; private set; }

    /// <summary>False for an instance file.</summary>
    internal bool HasGeometry => candidates.Site is not null;

    private Sightings Sightings => field ??= candidates.FindSightings();

    /// <summary>
    /// The numbers of the points that this sensor sees in its first mode, ascending.
    /// Where detection fades, they are only those for which it is enough by itself. <see cref="WeightsOf"/> tells all.
    /// </summary>
    public IReadOnlyList<int> PointsSeenBy(int sensor) => Sightings.PointsOfSensor[CheckedSensor(sensor)];

    /// <summary>The numbers of the sensors that have this point in <see cref="PointsSeenBy"/>, ascending.</summary>
    public IReadOnlyList<int> SensorsSeeing(int point) => Sightings.SensorsOfPoint[point];

    /// <summary>What a sensor adds to each point that it sees in one of <see cref="Model.Scenario.Modes"/>, from above 0 to 1.</summary>
    public IReadOnlyList<(int Point, double Weight)> WeightsOf(int sensor, SensingMode mode) => Sightings.WeightsOf(CheckedSensor(sensor), mode);

    /// <summary>What the weights at a point must add up to: its own k, or else <c>coverage.k</c>.</summary>
    public int KOf(int point) => HasGeometry ? CoveragePoints.KOf(Points[point], Scenario, Site.Targets) : Scenario.CoverageK;

    /// <summary>Chooses the mode that a sensor takes if it is awake, in place of the first. One that it cannot pay for is shortened.</summary>
    public void SetMode(int sensor, SensingMode mode)
    {
        ArgumentNullException.ThrowIfNull(mode);
        modes ??= new SensingMode?[Count];
        modes[CheckedSensor(sensor)] = mode;
    }

    /// <summary>The share of the points that the awake sensors cover, in the modes that are set; 1 if there are no points.</summary>
    /// <param name="awake">A flag for each sensor.</param>
    public double Coverage(IReadOnlyList<bool> awake)
    {
        if (awake.Count != Count)
        {
            throw new ArgumentException($"It needs a flag for each of the {Count} sensors, and has {awake.Count}.", nameof(awake));
        }

        if (!Scenario.CountsSensors && PointCount > 0)
        {
            return WeightedCoverage(ChoiceOf(awake));
        }

        var seers = new int[PointCount];
        for (var sensor = 0; sensor < Count; sensor++)
        {
            foreach (var point in awake[sensor] ? Sightings.PointsOfSensor[sensor] : [])
            {
                seers[point]++;
            }
        }

        var k = Scenario.CoverageK;
        return PointCount == 0 ? 1 : (double)seers.Count(count => count >= k) / PointCount;
    }

    /// <summary>Uniform in [0, 1). The seed decides it, so a run can be repeated.</summary>
    public double NextRandom() => host.NextRandom();

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1, each as likely.</summary>
    public int NextRandom(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (int)(host.NextRandom() * count);
    }

    /// <summary>
    /// The subregion's state, as the last round left it; at first a new <typeparamref name="T"/>. Change it as you like.
    /// It travels in the orders and in INFO, at no cost in bits, so the next leader has it too.
    /// </summary>
    public T State<T>()
        where T : class, new()
    {
        KeptState ??= new T();
        return KeptState as T ?? throw new InvalidOperationException(
            $"The state is a {KeptState.GetType().Name}, and cannot also be a {typeof(T).Name}. Put all that you keep into one class.");
    }

    /// <summary>Adds to the work of this decision, for a <c>compute.seconds</c> such as "1e-4 per step". You choose what a step is.</summary>
    public void CountSteps(long steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        CountedSteps += Math.Min(steps, long.MaxValue - CountedSteps);
    }

    /// <summary>Records a value of this decision. It counts as the leader's own.</summary>
    public void Record(Quantity quantity, double value) => host.Record(quantity, value, about: null);

    /// <summary>Records a value about one sensor.</summary>
    public void Record(Quantity quantity, double value, int sensor) => host.Record(quantity, value, Ids[CheckedSensor(sensor)]);

    /// <summary>By sensor, the number of the mode that it will take, or 0 for sleep.</summary>
    internal int[] ChoiceOf(IReadOnlyList<bool> awake) =>
        [.. awake.Select((isAwake, sensor) => isAwake ? Scenario.AffordableMode(EnergiesJ[sensor], modes?[sensor] ?? Scenario.Modes[0]).Number : 0)];

    /// <summary>Sets the modes of a choice.</summary>
    /// <returns>Who is awake in it.</returns>
    internal bool[] Adopt(IReadOnlyList<int> choice)
    {
        for (var sensor = 0; sensor < Count; sensor++)
        {
            if (choice[sensor] > 1)
            {
                SetMode(sensor, Scenario.Modes[choice[sensor] - 1]);
            }
        }

        return [.. choice.Select(mode => mode > 0)];
    }

    private static InputException NoGeometry() =>
        new("An instance file has no positions. It tells only which sensor sees which point. Use that, or give wsn covers a scenario.");

    private double WeightedCoverage(int[] choice)
    {
        var sums = new double[PointCount];
        for (var sensor = 0; sensor < Count; sensor++)
        {
            foreach (var (point, weight) in choice[sensor] == 0 ? [] : WeightsOf(sensor, Scenario.Modes[choice[sensor] - 1]))
            {
                sums[point] += weight;
            }
        }

        return (double)Enumerable.Range(0, PointCount).Count(point => sums[point] >= KOf(point)) / PointCount;
    }

    private int CheckedSensor(int sensor) => sensor >= 0 && sensor < Count
        ? sensor
        : throw new ArgumentOutOfRangeException(nameof(sensor), $"There is no sensor {sensor}. This view numbers its sensors from 0 to {Count - 1}.");
}

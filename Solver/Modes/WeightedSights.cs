using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>What a sensor adds to one point.</summary>
/// <param name="Weight">In steps, of which <see cref="WeightedSights.Whole"/> make one sensor.</param>
internal readonly record struct PointWeight(int Point, int Weight);

/// <summary>
/// What each sensor adds to each point in each of its modes, and what each point needs. It takes the place of the matrix of who
/// sees what, where counting sensors does not tell the coverage. A choice gives each sensor the number of its mode, or 0 for sleep.
/// </summary>
internal sealed class WeightedSights
{
    public const int Whole = (int)SensingRules.StepsInWeight;

    private readonly PointWeight[][] weights;

    /// <param name="points">Null at a place that holds no point.</param>
    /// <param name="inSight">By sensor, the points that it sees in any mode, ascending.</param>
    /// <param name="canTake">Whether a sensor can take a mode. One that it cannot sees nothing.</param>
    public WeightedSights(Scenario scenario, Site site, Point?[] points, Func<int, int[]> inSight, Func<int, SensingMode, bool> canTake)
    {
        Modes = scenario.Sensing.Modes;
        Sensors = site.Sensors.Count;
        Needs = Array.ConvertAll(points, point => Whole * (point is { } known ? CoveragePoints.KOf(known, scenario, site.Targets) : 1));
        weights = [.. Enumerable.Range(0, Sensors).SelectMany(WeightsOf)];

        IEnumerable<PointWeight[]> WeightsOf(int sensor)
        {
            var near = inSight(sensor);
            return Modes.Select(mode => canTake(sensor, mode) ? Weigh(scenario.SightOf(site.Sensors[sensor], mode), near) : []);
        }

        PointWeight[] Weigh(Sight sight, int[] near) =>
            [.. near.Select(point => new PointWeight(point, (int)(Whole * sight.WeightAt(points[point]!.Value)))).Where(seen => seen.Weight > 0)];
    }

    public SensingMode[] Modes { get; }

    public int Sensors { get; }

    /// <summary>By point, in steps.</summary>
    public int[] Needs { get; }

    public int Points => Needs.Length;

    /// <summary>By point, the sensors that see it, with those of one sensor's modes together.</summary>
    public List<(int Sensor, SensingMode Mode, int Weight)>[] ByPoint => field ??= Transposed();

    /// <param name="mode">Its number. In 0, a sensor sees nothing.</param>
    public PointWeight[] this[int sensor, int mode] => mode == 0 ? [] : weights[(sensor * Modes.Length) + mode - 1];

    /// <summary>In the modes that the site's batteries can pay for.</summary>
    public static WeightedSights Of(Point[] points, Site site, Scenario scenario) =>
        Of(points, site, scenario, (sensor, mode) => site.EnergiesJ is not { } energiesJ || scenario.CanAfford(energiesJ[sensor], mode));

    public static WeightedSights Of(Point[] points, Site site, Scenario scenario, Func<int, SensingMode, bool> canTake)
    {
        var covers = Incidence.Of(points, site.Sensors, scenario).Transposed();
        return new WeightedSights(scenario, site, [.. points], sensor => Bits.In(covers[sensor]).ToArray(), canTake);
    }

    /// <summary>How many points' needs a sensor meets in a mode, counting parts of a need too.</summary>
    /// <param name="counts">Whether a point matters.</param>
    public double ShareOfNeeds(int sensor, int mode, Func<int, bool> counts) =>
        this[sensor, mode].Where(seen => counts(seen.Point)).Sum(seen => (double)seen.Weight / Needs[seen.Point]);

    /// <summary>Whether it would be covered if each sensor gave it all that it could.</summary>
    public bool IsInReach(int point) =>
        ByPoint[point].GroupBy(seer => seer.Sensor).Sum(modes => modes.Max(seer => seer.Weight)) >= Needs[point];

    private List<(int, SensingMode, int)>[] Transposed()
    {
        var byPoint = Arrays.Of(Points, _ => new List<(int, SensingMode, int)>());
        for (var sensor = 0; sensor < Sensors; sensor++)
        {
            foreach (var mode in Modes)
            {
                foreach (var (point, weight) in this[sensor, mode.Number])
                {
                    byPoint[point].Add((sensor, mode, weight));
                }
            }
        }

        return byPoint;
    }
}

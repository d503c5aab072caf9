using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace WsnActors.Solver;

/// <summary>The linear program over the covers found so far: the most time in all that the batteries allow.</summary>
internal sealed class Master : IDisposable
{
    /// <summary>Without presolve and scaling, each solve goes on from the last one's basis.</summary>
    private const string Settings = "use_preprocessing:false use_scaling:false dual_feasibility_tolerance:1e-10 primal_feasibility_tolerance:1e-10";

    /// <summary>With more covers than this for each sensor, the dearest are forgotten.</summary>
    private const int MostCoversForSensor = 8;

    private const int CoversKeptForSensor = 3;

    private readonly CoverInstance instance;
    private readonly Effort effort;

    /// <summary>The time that counts as 1 in the program, whose tolerances are absolute.</summary>
    private readonly double unit;

    private readonly OrderedDictionary<int[], (TimedCover Cover, Variable Time)> times = new(SameSensors.Comparer);
    private OrSolver solver = null!;
    private Constraint[] batteries = [];

    public Master(CoverInstance instance, Effort effort, double bound)
    {
        this.instance = instance;
        this.effort = effort;
        unit = Math.Min(bound, instance.Useful.Average(sensor => instance.Batteries[sensor]));
        Prices = new double[instance.Sensors];
        Start([]);
    }

    public CoverSchedule Schedule { get; private set; } = new([]);

    /// <summary>By sensor, what more battery would add. A cover that costs less than 1 would lengthen the schedule.</summary>
    public double[] Prices { get; private set; }

    private IEnumerable<TimedCover> Covers => times.Values.Select(column => column.Cover);

    /// <returns>Whether it is new.</returns>
    public bool Add(IEnumerable<int> sensors) => Add(new TimedCover([.. sensors.Order()], Time: 0));

    /// <returns>Whether it is new.</returns>
    public bool Add(TimedCover cover)
    {
        var key = cover.Key;
        if (times.ContainsKey(key))
        {
            return false;
        }

        var time = solver.MakeNumVar(0, double.PositiveInfinity, "");
        times[key] = (cover, time);
        solver.Objective().SetCoefficient(time, 1);
        for (var place = 0; place < cover.Sensors.Length; place++)
        {
            batteries[cover.Sensors[place]].SetCoefficient(time, cover.DrainOf(place));
        }

        return true;
    }

    /// <returns>False if the simplex method fails even from a fresh start. The last schedule then stands.</returns>
    public bool TrySolve()
    {
        if (times.Count > MostCoversForSensor * instance.Useful.Length + 1000)
        {
            var cheapest = Covers.OrderBy(cover => cover.CostAt(Prices)).Take(CoversKeptForSensor * instance.Useful.Length);
            Start([.. cheapest, .. Schedule.Covers]);
        }

        if (!TrySimplex())
        {
            Start([.. Covers]);
            if (!TrySimplex())
            {
                return false;
            }
        }

        Prices = Array.ConvertAll(batteries, battery => Math.Max(0, battery.DualValue()));
        var covers = times.Values.Select(column => column.Cover with { Time = unit * column.Time.SolutionValue() })
            .Where(cover => cover.Time > 1e-11 * unit);
        Schedule = new CoverSchedule([.. covers]).FittedTo(instance.Batteries);
        return true;
    }

    public void Dispose() => solver.Dispose();

    private bool TrySimplex()
    {
        // A fit to measurements: the factors of the basis fill in with the size of its covers.
        var factors = Schedule.Covers.Count * (long)Schedule.Covers.Sum(cover => cover.Sensors.Length) / 8;
        return Glop.TrySolve(solver, times.Keys.Sum(cover => cover.Length) + factors, effort);
    }

    private void Start(List<TimedCover> covers)
    {
        solver?.Dispose();
        solver = Glop.Create();
        solver.SetSolverSpecificParametersAsString(Settings);
        solver.Objective().SetMaximization();
        batteries = Array.ConvertAll(instance.Batteries, battery => solver.MakeConstraint(double.NegativeInfinity, battery / unit));
        times.Clear();
        covers.ForEach(cover => Add(cover));
    }
}

using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Hosting;

/// <summary>
/// A user's scheduler as a cover-set method. It is asked again and again, as the leader of all sensors that have a battery left.
/// Its schedule ends with the first answer that is no cover.
/// </summary>
internal sealed class ScheduledCovers(Scheduler scheduler, Scenario scenario, CoverInput input) : ISchedulerHost
{
    /// <summary>A battery with less than this share of its charge is empty.</summary>
    private const double Rounding = 1e-9;

    private readonly CoverInstance instance = input.Instance;
    private readonly Network? network = input.Network;
    private readonly double[] left = [.. input.Instance.Batteries];
    private readonly Point[]? points = input.Network is { } placed ? FieldInstances.PointsOf(placed) : null;
    private object? state;
    private Draws draws;
    private long drawn;

    public CoverMethod Method => new(scheduler.Name, Find);

    public Scenario Scenario => scenario;

    public int Round { get; private set; }

    public double NextRandom() => draws[drawn++].Unit;

    // Nothing is stored here, but a mistake should show as it would in a run.
    public void Record(Quantity quantity, double value, SensorId? about)
    {
        QuantityRules.Check(quantity);
        QuantityRules.CheckValue(quantity, value);
    }

    private CoverSchedule Find(CoverProblem problem)
    {
        // A scheduler thinks in rounds, where the instance has them.
        var slice = network is null ? problem.Slice : 1;
        var covers = new List<TimedCover>();
        draws = problem.Draws;
        while (true)
        {
            int[] charged = [.. Enumerable.Range(0, instance.Sensors).Where(sensor => left[sensor] > instance.Batteries[sensor] * Rounding)];
            if (!instance.IsCover(charged))
            {
                return new CoverSchedule(covers);
            }

            Round++;
            var view = new LeaderView(this, CandidatesOf(charged), state, problem.Effort.Cancellation);
            var awake = Decide(view);
            int[] cover = [.. charged.Where((_, place) => awake[place])];
            if (!instance.IsCover(cover))
            {
                return new CoverSchedule(covers) { Ending = WhyNoCover(view.Coverage(awake)) };
            }

            var time = Math.Min(slice, cover.Min(sensor => left[sensor]));
            covers.Add(new TimedCover(cover, time));
            Array.ForEach(cover, sensor => left[sensor] -= time);
            problem.Effort.Spend(charged.Sum(sensor => 1L + instance.TargetsOf[sensor].Length));
            if (problem.Effort.IsUsedUp)
            {
                return new CoverSchedule(covers) { IsCutShort = true };
            }
        }
    }

    private string WhyNoCover(double coverage) =>
        $"{scheduler.Name} ended because its decision {Round} covers only {Math.Floor(1e3 * coverage) / 10}% of the {input.Points}s. "
        + "Its sensors could still have covered enough.";

    private bool[] Decide(LeaderView view)
    {
        try
        {
            var awake = scheduler.CheckedDecision(view);
            state = view.KeptState;
            return awake;
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            var (_, what) = FaultText.Of(scheduler, nameof(Scheduler.Decide), scheduler).Of(e);
            throw new SimulationException($"{scheduler.Name} failed in its decision {view.Round}: {what}");
        }
    }

    private Candidates CandidatesOf(int[] charged)
    {
        var ids = Array.ConvertAll(charged, sensor => new SensorId(sensor));
        return new Candidates(ids, Array.ConvertAll(charged, EnergyOf), () => SightingsOf(charged))
        {
            Site = network is null ? null : new Site(network.Field.Bounds, Array.ConvertAll(charged, network.DiskOf), network.Targets?.ForSensors),
        };
    }

    private Sightings SightingsOf(int[] charged) =>
        new(points, instance.Targets, Array.ConvertAll(charged, sensor => instance.TargetsOf[sensor]));

    private double EnergyOf(int sensor)
    {
        if (network is null)
        {
            return left[sensor];
        }

        var turnsUsed = instance.Batteries[sensor] - left[sensor];
        return network.KnownEnergyOf(sensor) - (turnsUsed * scenario.Get(Keys.ActiveEnergy));
    }
}

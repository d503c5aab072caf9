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

    public CoverMethod Method => new(scheduler.Name, Find) { HeedsWeights = true };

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
            int[] charged = [.. Enumerable.Range(0, instance.Sensors).Where(IsCharged)];
            if (!CouldCover(charged))
            {
                return new CoverSchedule(covers);
            }

            Round++;
            var view = new LeaderView(this, CandidatesOf(charged), state, problem.Effort.Cancellation);
            var awake = Decide(view);
            var cover = TimedCover.Of(view.ChoiceOf(awake), scenario.Modes);
            cover = cover with { Sensors = Array.ConvertAll(cover.Sensors, place => charged[place]) };
            if (!instance.IsCover(cover))
            {
                return new CoverSchedule(covers) { Ending = WhyNoCover(view.Coverage(awake)) };
            }

            var time = Math.Min(slice, cover.Sensors.Select((sensor, place) => left[sensor] / cover.DrainOf(place)).Min());
            covers.Add(cover with { Time = time });
            foreach (var (place, sensor) in cover.Sensors.Index())
            {
                left[sensor] -= time * cover.DrainOf(place);
            }

            problem.Effort.Spend(charged.Sum(sensor => 1L + instance.TargetsOf[sensor].Length));
            if (problem.Effort.IsUsedUp)
            {
                return new CoverSchedule(covers) { IsCutShort = true };
            }
        }
    }

    /// <summary>In a field, a sensor takes part while it can pay for a round.</summary>
    private bool IsCharged(int sensor) => network is null ? left[sensor] > instance.Batteries[sensor] * Rounding : left[sensor] >= 1;

    /// <summary>With several modes, it is true if each point could be covered by itself.</summary>
    private bool CouldCover(int[] charged) => network is null || instance.Weighted is null
        ? instance.IsCover(charged)
        : Enumerable.Range(0, instance.Targets).Count(
            WeightedSights.Of(points!, SiteOf(charged, network), scenario).IsInReach) >= instance.Needed;

    private Site SiteOf(int[] charged, Network placed) => new(placed.Field.Bounds, Array.ConvertAll(charged, placed.DiskOf), placed.Targets?.ForSensors)
    {
        EnergiesJ = Array.ConvertAll(charged, EnergyOf),
    };

    private string WhyNoCover(double coverage) =>
        $"{scheduler.Name} ended because its decision {Round} covers only {Math.Floor(1e3 * coverage) / 10}% of the {input.Points}s. "
        + (scenario.Sensing.HeadingCount > 1 ? "Other headings might have covered enough." : "Its sensors could still have covered enough.");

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
            Site = network is null ? null : SiteOf(charged, network),
        };
    }

    private Sightings SightingsOf(int[] charged) => network is null || instance.Weighted is null
        ? new Sightings(points, instance.Targets, Array.ConvertAll(charged, sensor => instance.TargetsOf[sensor]))
        : Sightings.Of(points!, SiteOf(charged, network), scenario);

    private double EnergyOf(int sensor)
    {
        if (network is null)
        {
            return left[sensor];
        }

        var turnsUsed = instance.Batteries[sensor] - left[sensor];
        return network.KnownEnergyOf(sensor) - (turnsUsed * scenario.Sensing.CheapestJ);
    }
}

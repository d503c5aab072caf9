using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>
/// Runs a <see cref="Scheduler"/> in one sensor, as the solver task of DiLCO's leader.
/// The sensor's step waits for the task, so the solver's thread may use the sensor meanwhile.
/// </summary>
internal sealed class SchedulerTask(Scheduler scheduler, ISensor sensor) : ISolverTask, ISchedulerHost
{
    private IReadOnlyList<Info> table = [];
    private SchedulerMemory? decided;

    public Scenario Scenario => sensor.Scenario;

    public int Round => sensor.Round;

    public LeaderLogic NewLogic() => new(sensor, (_, heard) => For(heard)) { Repair = OrderRepair.For(sensor), MemoryForOrders = () => decided };

    public Decision Solve(CancellationToken cancellation)
    {
        // A sensor that has missed orders holds an older state than the others.
        var latest = table.MaxBy(peer => peer.Memory?.Round ?? 0)!.Memory;
        var view = new LeaderView(this, Candidates(), StateCopy.Of(latest?.State), cancellation);
        var awake = scheduler.CheckedDecision(view);
        decided = view.KeptState is { } kept ? new SchedulerMemory(Round, kept) : null;
        return Decision.OfModes(view.ChoiceOf(awake), scheduler.Name) with { Steps = view.CountedSteps };
    }

    public double NextRandom() => sensor.NextRandom();

    public void Record(Quantity quantity, double value, SensorId? about) => sensor.Record(quantity, value, about);

    private SchedulerTask For(IReadOnlyList<Info> heard)
    {
        table = heard;
        return this;
    }

    private Candidates Candidates()
    {
        var site = LeaderLogic.SiteOf(sensor, table);
        SensorId[] ids = [.. table.Select(peer => peer.Sensor)];
        double[] energiesJ = [.. table.Select(peer => peer.EnergyJ)];
        return new Candidates(ids, energiesJ, FindSightings) { Site = site };

        Sightings FindSightings() => Sightings.Of(CoveragePoints.OfRegion(site.Region, site.Sensors, Scenario, sensor.Field, site.Targets), site, Scenario);
    }
}

namespace WsnActors.Model;

/// <summary>What a run's batteries can take in.</summary>
internal sealed class Harvest(Scenario scenario)
{
    private readonly EnergySource source = PluginModel.Chosen(scenario, EvenHarvest.BuiltIn);

    public double Efficiency { get; } = scenario.Get(HarvestKeys.Efficiency);

    /// <returns>Null where batteries only fall.</returns>
    public static Harvest? Of(Scenario scenario) => scenario.Harvests ? new Harvest(scenario) : null;

    /// <summary>Without energy.capacity, a battery starts full.</summary>
    public static double CapacityJ(Scenario scenario, double initialJ) =>
        scenario.Get(HarvestKeys.Capacity)?.InJoules(scenario.Get(Keys.BatteryVoltage)).Most ?? initialJ;

    public double OfferedJ(SensorId sensor, Point position, int round)
    {
        try
        {
            var joules = source.JoulesOffered(scenario, sensor, position, round);
            return joules >= 0 && double.IsFinite(joules) ? joules : throw new ArithmeticException($"It offered {joules} J. Return 0 or more.");
        }
        catch (Exception e)
        {
            throw source.Failure($"in round {round}, for the sensor at ({position.X:0.###}, {position.Y:0.###})", e);
        }
    }
}

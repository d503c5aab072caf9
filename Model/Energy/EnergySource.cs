namespace WsnActors.Model;

/// <summary>Where a sensor's new energy comes from. <c>energy.source</c> chooses one.</summary>
public abstract class EnergySource : PluginModel
{
    internal sealed override ScenarioKey<string> ChosenBy => HarvestKeys.Source;

    /// <summary>
    /// The joules that reach one sensor in one round. One instance serves all runs at once, so the answer must follow from the arguments alone.
    /// </summary>
    /// <param name="position">In metres from the field's lower left corner.</param>
    /// <param name="round">From 1.</param>
    public abstract double JoulesOffered(Scenario scenario, SensorId sensor, Point position, int round);
}

/// <summary>Offers every sensor what energy.harvest says.</summary>
internal sealed class EvenHarvest : EnergySource
{
    public const string Word = "even";

    public static IReadOnlyList<EnergySource> BuiltIn { get; } = [new EvenHarvest()];

    public override string Name => Word;

    public override double JoulesOffered(Scenario scenario, SensorId sensor, Point position, int round) => scenario.HarvestJ(round);
}

namespace WsnActors.Model;

/// <summary>How surely a sensor detects a point. <c>sensing.model</c> chooses one. Sectors and obstacles apply on top of it.</summary>
public abstract class SensingModel : PluginModel
{
    internal static IReadOnlyList<SensingModel> BuiltIn { get; } = [new DiskModel(), new ElfesModel()];

    internal sealed override ScenarioKey<string> ChosenBy => SensingKeys.Model;

    /// <summary>The metres beyond which a sensor of this range detects nothing. It must not shrink as the range grows.</summary>
    public virtual double Reach(Scenario scenario, double range) => range;

    /// <summary>
    /// Reads its keys, and returns the probability that a sensor detects a point within its reach.
    /// That function is called from many threads, and its answer must follow from its arguments alone.
    /// </summary>
    public abstract Func<Disk, Point, double> DetectionIn(Scenario scenario);
}

internal sealed class DiskModel : SensingModel
{
    public const string Word = "disk";

    public override string Name => Word;

    public override Func<Disk, Point, double> DetectionIn(Scenario scenario) => (_, _) => 1;
}

/// <summary>Elfes's model, as Zou and Chakrabarty use it in "Sensor Deployment and Target Localization Based on Virtual Forces".</summary>
internal sealed class ElfesModel : SensingModel
{
    public const string Word = "elfes";
    private const double UsualUncertainty = 0.6;

    public override string Name => Word;

    public override double Reach(Scenario scenario, double range) => range + (scenario.Get(SensingKeys.Uncertainty) ?? (UsualUncertainty * range));

    public override Func<Disk, Point, double> DetectionIn(Scenario scenario)
    {
        var stated = scenario.Get(SensingKeys.Uncertainty);
        var lambda = scenario.Get(SensingKeys.Lambda);
        var beta = scenario.Get(SensingKeys.Beta);
        return (sensor, point) =>
        {
            var uncertainty = stated ?? (UsualUncertainty * sensor.Range);
            var intoFade = Math.Sqrt(sensor.Centre.SquaredDistanceTo(point)) - (sensor.Range - uncertainty);
            var slack = Point.Tolerance * sensor.Range;
            if (intoFade <= slack)
            {
                return 1;
            }

            return intoFade >= (2 * uncertainty) - slack ? 0 : PortableMath.Exp(-lambda * PortableMath.Exp(beta * PortableMath.Log(intoFade)));
        };
    }
}

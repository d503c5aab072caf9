using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Collects the combinations whose sensors cannot cover enough. A study gets one warning, about the worst of them.</summary>
internal sealed class StudyShortfalls(Study study)
{
    /// <summary>All that decides which points the sensors see.</summary>
    private static readonly ScenarioKey[] OfPlacement =
    [
        Keys.Seed, Keys.Compatibility, Keys.FieldWidth, Keys.FieldHeight, Keys.FieldOrigin, PlaceKeys.OfOrigin,
        Keys.Sensors, Keys.Layout, Keys.GridShift, Keys.Clusters, Keys.ClusterSpread, Keys.SensingRange, Keys.GridStep,
        Keys.DeploymentFile, .. FileKeys.OfSensors.OfReading, .. OutlineKeys.Both.SelectMany(outline => outline.All), .. SensingKeys.All,
    ];

    private static readonly string[] LevelKeyNames = ["protocol.target", "protocol.fallback"];

    private readonly Dictionary<string, JointCoverage> measured = [];
    private Shortfall? worst;
    private Combination? worstCombination;
    private int count;

    /// <returns>Null where every level can be reached.</returns>
    public Shortfall? Add(Combination combination, NetworkOutline network, Protocol protocol)
    {
        // A sweep is checked on first draws, which deployment.min_coverage would replace.
        var isRedrawn = combination.Scenario.Get(Keys.MinCoverage) > network.Scenario.Get(Keys.MinCoverage);
        if (isRedrawn && !Shortfall.IsTooSparse(network))
        {
            return null;
        }

        if (Shortfall.Of(network, AimsOf(protocol, network.Scenario), CoverageOf) is not { } shortfall)
        {
            return null;
        }

        count++;
        if (worst is null || shortfall.Gap > worst.Gap)
        {
            worst = shortfall;
            worstCombination = combination;
        }

        return shortfall;
    }

    public IEnumerable<string> Warnings()
    {
        if (worst is null)
        {
            return [];
        }

        var aside = study.Seeds > 1 && worst.DependsOnSeed ? " Only the first seed was checked." : "";
        if (study.Combinations.Count > 1)
        {
            var where = study.Describe(worstCombination!);
            aside += count == 1
                ? $" This is with {where}."
                : $" {count:N0} of the {study.Combinations.Count:N0} combinations fall short, and none more than this one, with {where}.";
        }

        return [worst.Describe(aside)];
    }

    private static CoverageAims AimsOf(Protocol protocol, Scenario scenario) => new([.. protocol.CoverageLevels(scenario)])
    {
        LevelKeys = [.. protocol.Keys.OfType<ScenarioKey<double>>().Where(key => LevelKeyNames.Contains(key.Name))],
        UsesRadio = !IgnoredKeys.Ignores(protocol, Keys.Multipath, scenario),
    };

    private JointCoverage CoverageOf(Placement sensors)
    {
        var placement = sensors.Scenario.StatedAmong(OfPlacement.Concat(PluginModels.KeysOfChosen(sensors.Scenario)));
        if (!measured.TryGetValue(placement, out var coverage))
        {
            measured[placement] = coverage = JointCoverage.OfArea(sensors);
        }

        return coverage;
    }
}

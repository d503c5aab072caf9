namespace WsnActors.Model;

/// <summary>Where a run's sensors stand, for asking what they see together. Random ones are drawn as needed, and not kept.</summary>
internal sealed class Placement(Scenario scenario, Field area, int count)
{
    public Scenario Scenario => scenario;

    public Field Field => area;

    public int Count => count;

    /// <summary>Relative to the field's origin. Null for the first draw of random sensors.</summary>
    public Point[]? Positions { get; init; }

    /// <summary>Null for random sensors.</summary>
    public Deployment? File { get; init; }

    public static Placement Of(NetworkOutline network) =>
        new(network.Scenario, network.Field, network.Count) { Positions = network.Positions, File = network.File };

    /// <summary>The same sensors under other keys, which must not move them.</summary>
    public Placement With(IEnumerable<(ScenarioKey Key, object Value)> settings) =>
        new(settings.Aggregate(scenario, (changed, setting) => changed.With(setting.Key.Name, setting.Value)), area, count)
        {
            Positions = Positions,
            File = File,
        };

    /// <summary>
    /// By point, the highest k at which all sensors together could cover it. The points are indexed, since they are few and the sensors may be millions.
    /// </summary>
    public int[] SeenBy(Point[] points)
    {
        var index = new SpatialIndex(points, scenario.SensingReach);
        var ranges = scenario.Get(Keys.SensingRange).AreFromFile ? File!.Ranges : NetworkBuilder.RandomRanges(scenario, count);
        var headings = NetworkBuilder.HeadingsOf(scenario, File, count);
        var positionOf = Positions is { } known ? sensor => known[sensor] : Layouts.Of(scenario, area, attempt: 0);
        var longest = scenario.SensingRange;
        var seesWholeDisks = scenario.SeesWholeDisks;
        var weights = new double[points.Length];
        for (var sensor = 0; sensor < count; sensor++)
        {
            var disk = new Disk(positionOf(sensor), ranges?[sensor] ?? longest) { Heading = headings?[sensor] ?? 0 };
            var sight = seesWholeDisks ? null : scenario.SightOf(disk);
            foreach (var point in index.Near(disk.Centre))
            {
                weights[point] += sight?.WeightAt(points[point]) ?? (ranges is null || disk.Covers(points[point]) ? 1 : 0);
            }
        }

        return Array.ConvertAll(weights, sum => (int)sum);
    }
}

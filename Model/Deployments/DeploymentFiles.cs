using System.Collections.Concurrent;

namespace WsnActors.Model;

/// <summary>Reads each of a scenario's files once, so that all runs of a study see the same content, and keeps it for the results.</summary>
internal sealed class DeploymentFiles
{
    private readonly ConcurrentDictionary<string, byte[]> contents = new();
    private readonly ConcurrentDictionary<(string Keys, bool HasRanges, Projection? Projection), Deployment> parsed = new();
    private readonly ConcurrentDictionary<string, Sunlight> suns = new();
    private readonly ConcurrentDictionary<string, Outline> outlines = new();
    private readonly ConcurrentDictionary<(Outline?, Outline?, Deployment?), StatedSite> sites = new();

    /// <summary>For a process that was sent <see cref="ContentsFor"/> its scenario.</summary>
    public static DeploymentFiles With(Dictionary<string, byte[]>? sent)
    {
        var files = new DeploymentFiles();
        foreach (var (path, content) in sent ?? [])
        {
            files.Provide(path, content);
        }

        return files;
    }

    /// <summary>Uses stored content in place of the file.</summary>
    public void Provide(string path, byte[] content) => contents[path] = content;

    /// <summary>Of the file that a key names, and of those that belong to it. One of those that is missing is empty.</summary>
    public byte[][] ContentsOf(PathKey key, Scenario scenario) => [.. key.PathsIn(scenario).Select((path, place) => contents.GetOrAdd(
        path, _ => place > 0 && !File.Exists(path) ? [] : ReadBytes(path, scenario.DoubtAbout(key.Key))))];

    /// <summary>By path.</summary>
    public Dictionary<string, byte[]> ContentsFor(Scenario scenario)
    {
        var byPath = new Dictionary<string, byte[]>();
        foreach (var key in PathKey.All.Where(key => key.PathIn(scenario) is not null))
        {
            foreach (var (path, content) in key.PathsIn(scenario).Zip(ContentsOf(key, scenario)))
            {
                byPath[path] = content;
            }
        }

        return byPath;
    }

    public int SensorsOf(Scenario scenario) => scenario.Get(Keys.DeploymentFile) is null ? scenario.RandomSensors : Sensors(scenario).Count;

    /// <summary>A boundary in degrees decides the projection, so that all layouts of one site get the same.</summary>
    public Deployment Sensors(Scenario scenario)
    {
        var boundary = OutlineOf(OutlineKeys.OfBoundary, scenario);
        var projection = boundary is { IsInDegrees: true } ? Degrees.ProjectionOf(boundary.Corners) : null;
        return Load(new DeploymentSource(FileKeys.OfSensors, scenario) { Projection = projection });
    }

    public Deployment Targets(Scenario scenario, Deployment sensors) =>
        Load(new DeploymentSource(FileKeys.OfTargets, scenario) { Projection = sensors.Projection });

    /// <returns>Null unless the scenario gives corners for a boundary or for obstacles.</returns>
    public StatedSite? Site(Scenario scenario)
    {
        var boundary = OutlineOf(OutlineKeys.OfBoundary, scenario);
        var obstacles = OutlineOf(OutlineKeys.OfObstacles, scenario);
        if (boundary is null && obstacles is null)
        {
            return null;
        }

        var sensors = scenario.Get(Keys.DeploymentFile) is null ? null : Sensors(scenario);
        return sites.GetOrAdd((boundary, obstacles, sensors), _ => new StatedSite(scenario, boundary, obstacles, sensors));
    }

    /// <returns>Null unless energy.harvest names a file.</returns>
    public Sunlight? Sun(Scenario scenario) => scenario.Get(HarvestKeys.Harvest).Path is { } path
        ? suns.GetOrAdd(path, _ => SunReader.Read(path, ContentsOf(HarvestKeys.Harvest, scenario)[0]))
        : null;

    /// <summary>
    /// A warning for each file and position that is read as an earlier release read it, where today's reading is another.
    /// </summary>
    public IEnumerable<string> Misreadings(Scenario scenario)
    {
        if (!scenario.KeepsErrorsOf(ReleaseVersion.OneOne))
        {
            yield break;
        }

        var today = scenario.Without(Keys.Compatibility);
        var asReleased = $"is read as wsn {scenario.Get(Keys.Compatibility).Name()} read it";
        var sensors = scenario.Get(Keys.DeploymentFile) is null ? new Deployment([]) : Sensors(scenario);
        if (scenario.Get(Keys.DeploymentFile) is { } path && !Agree(sensors, () => Sensors(today)))
        {
            yield return $"{path} {asReleased}, which may be wrong. "
                + $"wsn run --deployment {Wording.ShellWord(path)} shows how it is read today.";
        }

        if (scenario.Get(Keys.TargetFile) is { } targets && !Agree(Targets(scenario, sensors), () => Targets(today, sensors)))
        {
            yield return $"{targets} {asReleased}, which may be wrong. "
                + $"A new run without {Keys.Compatibility.Name} shows how it is read today.";
        }

        foreach (var place in StatedPlace.All.Where(place => place.IsAmbiguous(scenario, sensors.Projection)))
        {
            yield return $"{place.Key.Name} {asReleased}: as metres, though it looks like degrees. "
                + $"In a new run, set {place.Coordinates.Name}.";
        }
    }

    /// <param name="doubt">Why the path may not be what the user typed.</param>
    private static byte[] ReadBytes(string path, string? doubt) => doubt is not null && !File.Exists(path)
        ? throw new InputException($"There is no file {Wording.Printable(path)}. {doubt}")
        : TextFile.ReadBytes(path, Limits.DeploymentFileBytes);

    private static bool Agree(Deployment released, Func<Deployment> readToday)
    {
        try
        {
            var today = readToday();
            return today.Positions.SequenceEqual(released.Positions)
                && (today.EnergiesJ ?? []).SequenceEqual(released.EnergiesJ ?? [])
                && Enumerable.Range(0, today.Count).All(index => today.IdOf(index) == released.IdOf(index));
        }
        catch (InputException)
        {
            return false;
        }
    }

    private Deployment Load(DeploymentSource source)
    {
        var scenario = source.Scenario;
        var keys = scenario.StatedAmong([source.Keys.File, .. source.Keys.OfReading, SensingKeys.Headings, SensingKeys.Angle, Keys.Threshold, Keys.BatteryVoltage, Keys.Compatibility]);
        return parsed.GetOrAdd(
            (keys, scenario.Get(Keys.SensingRange).AreFromFile, source.Projection),
            _ => DeploymentReader.Read(source, ContentsOf(source.Keys.File, scenario)[0]));
    }

    private Outline? OutlineOf(OutlineKeys keys, Scenario scenario) => scenario.Get(keys.Outline).HasCorners
        ? outlines.GetOrAdd(scenario.StatedAmong(keys.All), _ => OutlineReader.Read(new OutlineSource(keys, scenario), ContentsOf(keys.Outline, scenario)))
        : null;

    private byte[][] ContentsOf(ScenarioKey key, Scenario scenario) => ContentsOf(PathKey.Named(key.Name)!, scenario);
}

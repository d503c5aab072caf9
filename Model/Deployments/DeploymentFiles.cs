using System.Collections.Concurrent;

namespace WsnActors.Model;

/// <summary>Reads each deployment file once, so that all runs of a study see the same content, and keeps it for the results.</summary>
internal sealed class DeploymentFiles
{
    private readonly ConcurrentDictionary<string, byte[]> contents = new();
    private readonly ConcurrentDictionary<string, Deployment> parsed = new();

    /// <summary>For a process that was sent the content of the scenario's file, if it has one.</summary>
    public static DeploymentFiles With(Scenario scenario, byte[]? content)
    {
        var files = new DeploymentFiles();
        if (content is not null)
        {
            files.Provide(scenario.Get(Keys.DeploymentFile)!, content);
        }

        return files;
    }

    /// <summary>Uses stored content in place of the file.</summary>
    public void Provide(string path, byte[] content) => contents[path] = content;

    public byte[]? ContentFor(Scenario scenario) => scenario.Get(Keys.DeploymentFile) is { } path
        ? contents.GetOrAdd(path, _ => TextFile.ReadBytes(path, Limits.DeploymentFileBytes))
        : null;

    public int SensorsOf(Scenario scenario) => scenario.Get(Keys.DeploymentFile) is { } path ? Load(path, scenario).Count : scenario.RandomSensors;

    public Deployment Load(string path, Scenario scenario) => parsed.GetOrAdd(
        scenario.StatedAmong([Keys.DeploymentFile, .. FileKeys.All, Keys.Threshold, Keys.Compatibility]),
        _ => DeploymentReader.Read(path, ContentFor(scenario)!, scenario));

    /// <summary>A warning if the scenario keeps to release 1.0's reading of its file, and today's is another.</summary>
    public IEnumerable<string> Misreadings(Scenario scenario)
    {
        if (!scenario.IsAsFirstRelease || scenario.Get(Keys.DeploymentFile) is not { } path)
        {
            return [];
        }

        bool agrees;
        try
        {
            agrees = Load(path, scenario.Without(Keys.Compatibility)).Positions.SequenceEqual(Load(path, scenario).Positions);
        }
        catch (InputException)
        {
            agrees = false;
        }

        return agrees ? [] : [$"{path} is read as wsn 1.0 read it, which may be wrong. wsn run --deployment {Wording.ShellWord(path)} shows how it is read today."];
    }
}

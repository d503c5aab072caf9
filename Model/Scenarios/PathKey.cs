namespace WsnActors.Model;

/// <summary>A key whose value may name a file. Such a file is read once, stored with the results, and sent to the workers.</summary>
/// <param name="noun">What the file holds.</param>
/// <param name="pathOf">Null for a typed value that is no path.</param>
internal sealed class PathKey(ScenarioKey key, string noun, Func<object, string?> pathOf)
{
    public static IReadOnlyList<PathKey> All { get; } =
    [
        .. FileKeys.Both.Select(keys => new PathKey(keys.File, keys.File.Table, value => (string)value)),
        .. OutlineKeys.Both.Select(keys => new PathKey(keys.Outline, keys.Noun, value => ((OutlineValue)value).Path)),
        new PathKey(HarvestKeys.Harvest, "sunlight", value => ((HarvestValue)value).Path),
    ];

    public ScenarioKey Key => key;

    public string Noun => noun;

    /// <summary>Null for a key that never names a file.</summary>
    public static PathKey? Named(string name) => All.FirstOrDefault(each => each.Key.Name == name);

    /// <summary>Whether this value of the key names a file.</summary>
    public bool IsPath(object value) => key.Read(value) is { } typed && pathOf(typed) is not null;

    /// <summary>Null where the scenario names no file.</summary>
    public string? PathIn(Scenario scenario) => scenario.TypedValueOf(key) is { } typed ? pathOf(typed) : null;

    /// <summary>The named file, and those beside it that belong to it.</summary>
    public IEnumerable<string> PathsIn(Scenario scenario) => PathIn(scenario) is { } path ? [path, .. ShapefileParts.Beside(path)] : [];
}

namespace WsnActors.Model;

/// <summary>A deployment file while it is being read: its name, the keys that say how, and what the user must be told.</summary>
internal sealed class DeploymentSource(string path, Scenario scenario)
{
    public string Path => path;

    public Scenario Scenario => scenario;

    /// <summary>Takes release 1.0's first guess wherever today's rules would correct it or refuse.</summary>
    public bool IsAsFirstRelease => scenario.IsAsFirstRelease;

    public List<string> Notes { get; } = [];

    public void Note(string text) => Notes.Add($"{path}: {text}");

    public void Note(string place, string text) => Notes.Add($"{path}, {place}: {text}");

    public InputException Problem(string text) => new($"{path} {text}");

    public InputException Problem(string place, string text) => new($"{path}, {place}: {text}");

    public InputException Problem(int line, string text) => Problem($"line {line}", text);

    /// <summary>Whether these could be a header: they name both coordinates, by the usual words or as the keys do.</summary>
    public bool NamesPosition(IReadOnlyCollection<string> names)
    {
        var roles = names.Select(name => ColumnName.Parse(name).Role).ToList();
        return (Has(FileKeys.XColumn, ColumnRole.X) && Has(FileKeys.YColumn, ColumnRole.Y))
            || (Has(FileKeys.XColumn, ColumnRole.Longitude) && Has(FileKeys.YColumn, ColumnRole.Latitude));

        bool Has(ScenarioKey<ColumnChoice?> key, ColumnRole role) => scenario.Get(key) is { Name: not null } chosen ? names.Any(chosen.Matches) : roles.Contains(role);
    }
}

namespace WsnActors.Model;

/// <summary>A file of sensors or targets while it is being read: its name, the keys that say how, and what the user must be told.</summary>
internal sealed class DeploymentSource(FileKeys keys, Scenario scenario) : InputFile(scenario.Get(keys.File)!)
{
    public FileKeys Keys => keys;

    public string Noun => keys.Noun;

    public bool HoldsTargets => keys == FileKeys.OfTargets;

    /// <summary>How what was read before it was turned into metres, if that came in degrees.</summary>
    public Projection? Projection { get; init; }

    /// <summary>What was read before it, to follow "as".</summary>
    public string WhatCameInDegrees => HoldsTargets && scenario.Get(Model.Keys.DeploymentFile) is not null ? "the sensors are" : "the site is";

    public bool NeedsHeadings => !HoldsTargets && scenario.Get(SensingKeys.Headings) is { AreFromFile: true };

    public string SkipAdvice => Advice.Line("to skip rows without a position", (keys.MissingPosition, "skip"));

    public Scenario Scenario => scenario;

    /// <summary>Takes release 1.0's first guess wherever today's rules would correct it or refuse.</summary>
    public bool IsAsFirstRelease => scenario.IsAsFirstRelease;

    /// <summary>Reads as release 1.1 did, wherever today's rules differ. This holds for release 1.0 too.</summary>
    public bool IsAsSecondRelease => scenario.KeepsErrorsOf(ReleaseVersion.OneOne);

    /// <summary>Whether a list of this name evidently holds what is sought.</summary>
    public bool IsUsualList(string name) => HoldsTargets ? name.ToLowerInvariant() is "targets" : name.ToLowerInvariant() is "sensors" or "nodes" or "motes";

    /// <summary>Whether these could be a header: they name both coordinates, by the usual words or as the keys do.</summary>
    public bool NamesPosition(IReadOnlyCollection<string> names)
    {
        var roles = names.Select(name => ColumnName.Parse(name).Role).ToList();
        return (Has(Keys.XColumn, ColumnRole.X) && Has(Keys.YColumn, ColumnRole.Y))
            || (Has(Keys.XColumn, ColumnRole.Longitude) && Has(Keys.YColumn, ColumnRole.Latitude));

        bool Has(ScenarioKey<ColumnChoice?> key, ColumnRole role) => scenario.Get(key) is { Name: not null } chosen ? names.Any(chosen.Matches) : roles.Contains(role);
    }
}

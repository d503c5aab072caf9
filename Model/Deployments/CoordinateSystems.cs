namespace WsnActors.Model;

/// <summary>Tells degrees from metres by the coordinate system that a file names.</summary>
internal static class CoordinateSystems
{
    public const string WebMercator = "3857";

    /// <param name="system">Such as "EPSG:4326".</param>
    public static CoordinateKind KindOf(DeploymentSource source, string system) =>
        KindOf(source, system, source.Keys.Coordinates, source.Scenario);

    /// <param name="key">By which the user can overrule the file.</param>
    public static CoordinateKind KindOf(InputFile source, string system, ScenarioKey<string> key, Scenario scenario)
    {
        var code = system.Split(':')[^1];
        if (code is "" or "CRS84" or "4326" or "4258" or "4269")
        {
            return CoordinateKind.Degrees;
        }

        if (code is WebMercator or "900913" && scenario.Get(key) != "metres")
        {
            throw source.Problem("is in Web Mercator, which stretches distances away from the equator. Export it as EPSG:4326."
                + Advice.Line("to take its units as metres all the same", (key, "metres")));
        }

        source.Note($"its coordinate system, {Wording.Quote(system)}, was taken to be in metres.");
        return CoordinateKind.Unstated;
    }
}

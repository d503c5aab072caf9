namespace WsnActors.Model;

/// <summary>How a network's boundary and obstacles were read, and which of its sensors and targets they leave out.</summary>
internal static class SiteRemarks
{
    /// <summary>Positions in degrees are rounded to millimetres, so a sensor on the fence may be a little outside.</summary>
    private const double OnTheFenceMetres = 0.01;

    /// <summary>The library takes long to measure a distance.</summary>
    private const int MostDistancesMeasured = 1000;

    public static IEnumerable<Remark> Of(NetworkOutline network)
    {
        if (network.Scenario.Terrain is not { } terrain)
        {
            return [];
        }

        return
        [
            .. network.Site?.Remarks ?? [],
            Remark.Note(Size(network, terrain)),
            .. StraySensors(network, terrain).Concat(StrayTargets(network)).Select(Remark.Warning),
        ];
    }

    /// <summary>For sensors from a file that leave much of their rectangle unseen. It ends a warning.</summary>
    public static string BoundaryAdvice(NetworkOutline network, double level)
    {
        var key = OutlineKeys.OfBoundary.Outline;
        var scenario = network.Scenario;
        if (network.File is null || network.Targets is not null || scenario.Get(key).Exists || network.Field.Width * network.Field.Height == 0)
        {
            return "";
        }

        var advice = $"\n  if the site is no rectangle, give its outline in {key.Name}: a GeoJSON, KML or WKT file, a shapefile, or a list of corners";
        if (Polygons.HullOf(network.Positions!) is not [_] hull)
        {
            return advice;
        }

        var terrain = new Terrain(network.Field.Bounds, hull, scenario.Terrain?.ObstacleShapes ?? []);
        var inHull = new Placement(scenario.In(scenario.Surroundings with { Terrain = terrain }), network.Field, network.Count)
        {
            Positions = network.Positions,
            File = network.File,
        };
        var hullHelps = JointCoverage.OfArea(inHull).Share(scenario.CoverageK) >= level;
        return hullHelps ? Advice.Line("to count only the ground between the sensors", (key, OutlineValue.HullWord)) + advice : advice;
    }

    private static string Size(NetworkOutline network, Terrain terrain)
    {
        // A random hull is another for each seed.
        if (network.File is null && network.Scenario.Get(OutlineKeys.OfBoundary.Outline).IsHull)
        {
            return "The site is the convex hull of the sensors, and so differs from seed to seed.";
        }

        var field = network.Field;
        return $"The site has {terrain.OpenArea:#,0.#} m² to cover, which is {terrain.OpenArea / (field.Width * field.Height):0.#%} "
            + $"of its field of {Wording.Size(field.Width, field.Height)}.";
    }

    private static IEnumerable<string> StraySensors(NetworkOutline network, Terrain terrain)
    {
        if (network.File is not { } file)
        {
            yield break;
        }

        var positions = network.Positions!;
        var path = network.Scenario.Get(Keys.DeploymentFile);
        var outside = Enumerable.Range(0, file.Count)
            .Where(sensor => !terrain.IsOnSite(positions[sensor]))
            .Where((sensor, place) => place >= MostDistancesMeasured || terrain.MetresFromSite(positions[sensor]) > OnTheFenceMetres)
            .ToList();
        if (outside.Count > 0)
        {
            yield return $"{path}: the boundary leaves out {Wording.Count(outside.Count, "sensor")}: {NamesOf(outside)}. "
                + $"The first is {terrain.MetresFromSite(positions[outside[0]]):#,0.##} m outside. Such a sensor takes part, and covers what it sees of the site.";
        }

        var walledIn = Enumerable.Range(0, file.Count).Where(sensor => terrain.IsInObstacle(positions[sensor])).ToList();
        if (walledIn.Count > 0)
        {
            yield return $"{path}: obstacles enclose {Wording.Count(walledIn.Count, "sensor")}: {NamesOf(walledIn)}. "
                + "Such a sensor sees nothing. If it is mounted on a wall, move it onto the obstacle's edge.";
        }

        string NamesOf(List<int> sensors) => Wording.List(sensors.Select(sensor =>
            $"{Wording.Quote(file.IdOf(sensor))} at {network.Coordinates.NameOf(positions[sensor])} in {file.Reading!.PlaceOf(sensor)}"));
    }

    private static IEnumerable<string> StrayTargets(NetworkOutline network)
    {
        if (network.Targets?.LeftOut is [_, ..] names)
        {
            yield return $"{network.Scenario.Get(Keys.TargetFile)}: targets that lie outside the site or in an obstacle do not count. "
                + $"That leaves out {Wording.Count(names.Count, "target")}: {Wording.List(names)}.";
        }
    }
}

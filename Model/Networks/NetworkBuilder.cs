namespace WsnActors.Model;

/// <summary>Places a scenario's sensors: at random, or as its deployment file says.</summary>
internal static class NetworkBuilder
{
    private const int MostRedraws = 10_000;
    private const long PointsCheckedInRedraws = 20_000_000;

    /// <param name="undivided">Treats the whole field as one subregion, whatever field.subregions says.</param>
    public static Network Build(Scenario scenario, DeploymentFiles files, bool undivided)
    {
        scenario = files.Complete(scenario).In(new Surroundings(Terrain: null, files.Sun(scenario)));
        var (columns, rows) = undivided ? (1, 1) : scenario.Get(Keys.Subregions);
        var site = files.Site(scenario);
        if (scenario.Get(Keys.DeploymentFile) is not { } path)
        {
            return AtRandom(scenario, FieldFitting.OfRandom(scenario, site, columns, rows), files);
        }

        if (scenario.Get(Keys.Sensors) is not null)
        {
            throw new InputException(
                $"{scenario.Blame(Keys.Sensors)}both {Keys.Sensors.Name} and {Keys.DeploymentFile.Name} are set. Keep the one that should place the sensors.");
        }

        var deployment = files.Sensors(scenario);
        if (scenario.HasSink && deployment.IndexOf(Deployment.SinkId) is { } namesake)
        {
            throw new InputException(
                $"{path}, {deployment.Reading!.PlaceOf(namesake)}: a sensor has the id \"{Deployment.SinkId}\", "
                + $"which is that of the base station at {SinkKeys.Position.Name}. Remove the row, or give it another id.");
        }

        return FromFile(scenario, path, files, FieldFitting.OfFile(scenario, site, deployment, columns, rows));
    }

    /// <summary>For a scenario without a boundary and obstacles.</summary>
    public static Field RandomField(Scenario scenario, int columns, int rows)
    {
        var field = FieldFitting.OfRandom(scenario, site: null, columns, rows);
        Feasibility.CheckField(new Placement(scenario, field, scenario.RandomSensors));
        return field;
    }

    /// <summary>Each sensor's position in the user's coordinates, by its index.</summary>
    public static Func<int, Point> RandomPositions(Scenario scenario, Field field, int attempt)
    {
        var inField = Layouts.Of(scenario, field, attempt);
        return sensor => field.Origin.Shifted(inField(sensor), 1);
    }

    public static Func<int, double> RandomEnergies(Scenario scenario)
    {
        var (least, most) = scenario.InitialEnergyJ;
        var draws = new Draws(scenario.Seed, Purpose.Energy);
        return sensor => least + ((most - least) * draws[sensor].Unit);
    }

    /// <returns>Null where all have one range.</returns>
    public static double[]? RandomRanges(Scenario scenario, int sensors)
    {
        var (least, most, _) = scenario.Get(Keys.SensingRange);
        var draws = new Draws(scenario.Seed, Purpose.SensingRange);
        return least == most ? null : Arrays.Of(sensors, sensor => least + ((most - least) * draws[sensor].Unit));
    }

    /// <param name="file">Null for random sensors.</param>
    /// <returns>Null unless each sensor has its own.</returns>
    public static double[]? HeadingsOf(Scenario scenario, Deployment? file, int sensors)
    {
        if (!scenario.HasOwnHeadings)
        {
            return null;
        }

        if (scenario.Get(SensingKeys.Headings) is { AreFromFile: true })
        {
            return file?.Headings ?? throw new InputException(
                $"{scenario.Blame(SensingKeys.Headings)}{SensingKeys.Headings.Name} is \"file\", and there is no {Keys.DeploymentFile.Name}. Name one, or give a number.");
        }

        var draws = new Draws(scenario.Seed, Purpose.Heading);
        return Arrays.Of(sensors, sensor => SensingKeys.FullCircle * draws[sensor].Unit);
    }

    private static Network FromFile(Scenario scenario, string path, DeploymentFiles files, Field field)
    {
        var deployment = files.Sensors(scenario);
        var positions = Array.ConvertAll(deployment.Positions, field.ToLocal);
        if (Array.FindIndex(positions, position => !field.Bounds.Contains(position, Point.Tolerance)) is >= 0 and var outside)
        {
            var (at, origin) = (deployment.Positions[outside], field.Origin);
            throw new InputException(
                $"{path}, {deployment.Reading!.PlaceOf(outside)}: sensor {Wording.Quote(deployment.IdOf(outside))} at ({at.X}, {at.Y}) is outside the field, "
                + $"which runs from ({origin.X}, {origin.Y}) to ({origin.X + field.Width}, {origin.Y + field.Height}). "
                + "Leave field.width, field.height and field.origin out, or change them."
                + FieldAdvice.Around(scenario, Rect.Around(deployment.Positions), "to fit the field to the file"));
        }

        var site = files.Site(scenario);
        scenario = WithHull(OnSite(scenario, site, field), field, positions);
        var check = SiteCheck.Of(scenario, site, field, deployment.Projection);
        check?.RefuseMisfit(deployment, positions);
        Feasibility.CheckField(new Placement(scenario, field, positions.Length) { Positions = positions, File = deployment });
        check?.RefuseEmptyGrid();
        var wanted = scenario.Get(Keys.MinCoverage);
        return wanted > 0 && CoveredShare(scenario, field, positions, deployment) is var share && share < wanted
            ? throw new InputException($"The sensors of {path} cover {share:0.####} of the area, less than {Keys.MinCoverage.Name} = {wanted}. Lower it.")
            : new Network(scenario, field, deployment, positions, files);
    }

    private static Network AtRandom(Scenario stated, Field field, DeploymentFiles files)
    {
        var site = files.Site(stated);
        var scenario = OnSite(stated, site, field);
        SiteCheck.Of(scenario, site, field, site?.Projection)?.RefuseLackOfRoom();
        Feasibility.CheckField(new Placement(scenario, field, scenario.RandomSensors));
        var wanted = scenario.Get(Keys.MinCoverage);
        var pointsInDraw = new AreaGrid(field.Bounds, scenario.GridStep).Count + scenario.RandomSensors;
        var attempts = Math.Clamp(PointsCheckedInRedraws / pointsInDraw, 3, MostRedraws);
        var best = 0.0;
        for (var attempt = 0; attempt < attempts; attempt++)
        {
            var world = Arrays.Of(scenario.RandomSensors, RandomPositions(scenario, field, attempt));
            var positions = field.Origin == default ? world : Array.ConvertAll(world, field.ToLocal);
            var drawn = WithHull(scenario, field, positions);
            SiteCheck.Of(drawn, site, field, site?.Projection)?.RefuseEmptyGrid();
            if (wanted == 0 || (best = Math.Max(best, CoveredShare(drawn, field, positions, file: null))) >= wanted)
            {
                return new Network(drawn, field, new Deployment(world) { Projection = site?.Projection }, positions, files);
            }
        }

        throw new InputException(
            $"None of {attempts:N0} draws of {scenario.RandomSensors:N0} sensors reached {Keys.MinCoverage.Name} = {wanted}; "
            + $"the best covered {best:0.####}. Lower it, or deploy more sensors.");
    }

    private static Scenario OnSite(Scenario scenario, StatedSite? site, Field field) =>
        site is null ? scenario : scenario.In(scenario.Surroundings with { Terrain = site.TerrainIn(field) });

    private static Scenario WithHull(Scenario scenario, Field field, Point[] positions)
    {
        var key = OutlineKeys.OfBoundary.Outline;
        if (!scenario.Get(key).IsHull)
        {
            return scenario;
        }

        var hull = Polygons.HullOf(positions);
        if (hull.Length == 0)
        {
            throw new InputException(
                $"{scenario.Blame(key)}{key.Name} is \"hull\", but the sensors lie on one line, so their hull has no area. Give the corners of the site.");
        }

        return scenario.In(scenario.Surroundings with { Terrain = new Terrain(field.Bounds, hull, scenario.Terrain?.ObstacleShapes ?? []) });
    }

    private static double CoveredShare(Scenario scenario, Field field, Point[] positions, Deployment? file)
    {
        var index = new DiskIndex(
            positions, file?.Ranges ?? RandomRanges(scenario, positions.Length), HeadingsOf(scenario, file, positions.Length), scenario);
        var k = scenario.CoverageK;
        var points = scenario.OnOpenGround(new AreaGrid(field.Bounds, scenario.GridStep).Points());
        return points.Average(point => index.TimesCovered(point) >= k ? 1 : 0);
    }
}

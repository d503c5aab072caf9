using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>One thing on a map, in the user's own coordinates. It is either a point or an area.</summary>
internal sealed record Feature(IEnumerable<(string Name, object? Value)> Properties, Point? Point, Shape[]? Area);

/// <summary>What wsn export offers as GeoJSON.</summary>
/// <param name="rounds">Of the layer uncovered; null for all.</param>
internal sealed class MapLayers(ResultsReader results, RunFilter filter, NumberRanges? rounds)
{
    public const string Uncovered = "uncovered";
    private const string Site = "site";

    private readonly List<Row> runs = [.. results.Database.Query($"SELECT * FROM runs WHERE {filter.ConditionOn(["run", "combination"])} ORDER BY run")];

    /// <summary>The seed has no say in a run's coordinates.</summary>
    private readonly Dictionary<long, Frame> framesByCombination = [];

    /// <summary>They are no tables, and so have no other format.</summary>
    public static IReadOnlyList<string> OfAreas { get; } = [Site, Uncovered];

    /// <summary>The name of the files' coordinate system; null for degrees, and where no file names one.</summary>
    public string? System => AreDegrees ? null : runs.Select(run => FrameOf(run).System).FirstOrDefault();

    public bool AreDegrees => runs.Exists(run => FrameOf(run).Coordinates.Projection is not null);

    public IEnumerable<Feature> Read(string layer)
    {
        if (runs.Select(FrameOf).DistinctBy(frame => (frame.Coordinates.Projection is null, frame.System)).Count() > 1)
        {
            throw new InputException("These runs have different coordinate systems, and a GeoJSON file has one. Choose runs with --run or --where.");
        }

        if (rounds is not null && layer != Uncovered)
        {
            throw new InputException($"--round chooses rounds of {Uncovered}, and {Wording.Quote(layer)} has none. Leave it out.");
        }

        CheckRounds();
        return layer switch
        {
            "sensors" or "targets" => PointsOf(ExportTables.Read(results, layer, filter)),
            Site => runs.SelectMany(SiteOf),
            Uncovered => runs.SelectMany(UncoveredIn),
            _ => throw new InputException($"{Wording.Quote(layer)} has no places. GeoJSON is for sensors, targets, {Site} and {Uncovered}."),
        };
    }

    private static Feature AreaOf(Network network, Shape[] shapes, params (string, object?)[] properties) => new(
        [.. properties, ("area_m2", Math.Round(Polygons.Of(shapes).Area, 3))],
        Point: null,
        Array.ConvertAll(shapes, shape => shape.Moved(network.Coordinates.Of)));

    private void CheckRounds()
    {
        var last = runs.Select(run => run.Int("rounds")).DefaultIfEmpty().Max();
        if (rounds is not null && !Enumerable.Range(1, last).Any(round => rounds.Contains(round)))
        {
            throw new InputException($"--round chooses no round. The longest of these runs has {Wording.Count(last, "round")}.");
        }
    }

    private Frame FrameOf(Row run)
    {
        if (!framesByCombination.TryGetValue(run.Long("combination"), out var frame))
        {
            var network = results.NetworkOf(run);
            frame = new Frame(network.Coordinates, network.Outline.Site?.System ?? network.Deployment.System);
            framesByCombination[run.Long("combination")] = frame;
        }

        return frame;
    }

    private IEnumerable<Feature> PointsOf(Rows table)
    {
        var frames = runs.ToDictionary(run => run.Long("run"), FrameOf);
        foreach (var values in table.Values)
        {
            var cells = table.Columns.Zip(values).ToList();
            var byName = cells.ToDictionary();
            if (frames.TryGetValue((long)byName["run"]!, out var frame))
            {
                yield return new Feature(cells, frame.Coordinates.OfMetres(new Point((double)byName["x"]!, (double)byName["y"]!)), Area: null);
            }
        }
    }

    private IEnumerable<Feature> SiteOf(Row run)
    {
        var network = results.NetworkOf(run);
        var terrain = network.Scenario.Terrain;
        var boundary = terrain?.BoundaryShapes is [_, ..] parts ? parts : Polygons.ShapesIn(Polygons.Of(network.Field.Bounds));
        yield return AreaOf(network, boundary, ("run", run["run"]), ("kind", "boundary"));
        foreach (var obstacle in terrain?.ObstacleShapes ?? [])
        {
            yield return AreaOf(network, [obstacle], ("run", run["run"]), ("kind", "obstacle"));
        }
    }

    private IEnumerable<Feature> UncoveredIn(Row run)
    {
        var network = results.NetworkOf(run);
        if (!network.HasFullDetail)
        {
            throw new InputException($"Run {run["run"]} kept no schedule, which {Uncovered} needs. Run it with --set output.detail=full.");
        }

        if (results.HasPluginSensing(run))
        {
            throw new InputException($"Run {run["run"]} has a plugin's sensing model, which {Uncovered} cannot ask. Export its sensors and schedule instead.");
        }

        var ground = new UncoveredGround(network);
        var measured = results.Database.Query("SELECT round, area_coverage_ratio FROM rounds WHERE run = @1 ORDER BY round", run["run"]).ToList();
        foreach (var round in measured.Where(round => rounds?.Contains(round.Int("round")) != false))
        {
            const string Active = "SELECT place, COALESCE(mode, 1) AS mode FROM schedule WHERE run = @1 AND round = @2 AND state = 'active'";
            var modes = new int[network.Count];
            foreach (var sensor in results.Database.Query(Active, run["run"], round["round"]))
            {
                modes[sensor.Int("place") - 1] = sensor.Int("mode");
            }

            yield return AreaOf(
                network, ground.When(modes), ("run", run["run"]), ("round", round["round"]), ("area_coverage_ratio", round["area_coverage_ratio"]));
        }
    }

    private sealed record Frame(UserCoordinates Coordinates, string? System);
}

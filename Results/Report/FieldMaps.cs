using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Maps of one run's field, to scale.</summary>
internal sealed class FieldMaps(ResultsReader results, Row run, Scenario scenario)
{
    public const int MostSensors = 20_000;

    private const int Width = 820;
    private const int MostDisks = 3_000;
    private const int MostBorders = 200;

    private readonly Field field = ResultsReader.FieldOf(run);
    private Network? network;

    public bool CanBeDrawn => run.Int("sensors") <= MostSensors && results.Database.Scalar("SELECT 1 FROM sensors WHERE run = @1", run["run"]) is not null;

    private Network Network => network ??= results.NetworkOf(run);

    private Point? Sink => Network.Sink;

    private bool IsGraded => Network.Scenario.Sensing.IsGraded || results.HasPluginSensing(run);

    private string WhatIsShaded => (IsGraded, Network.Scenario.SeesWholeDisks) switch
    {
        (true, _) => "the active sensors' ranges. The sensing model decides what they cover",
        (_, true) => "the active sensors' disks",
        _ => "what the active sensors see",
    };

    private double MarkerSize => run.Int("sensors") > 2000 ? 1.5 : 3.5;

    public Figure FirstRound()
    {
        const string Sql = """
            SELECT s.id, x, y, COALESCE(state, 'drained') AS state, COALESCE(leader = s.id, 0) AS leads, range_m, s.place, mode
            FROM sensors s LEFT JOIN schedule c ON c.run = s.run AND c.round = 1 AND c.place = s.place WHERE s.run = @1 ORDER BY s.place
            """;
        var sensors = results.Database.Query(Sql, run["run"]).ToList();
        var (plot, height) = NewMap();
        plot.Legends.Add(PlotStyle.NewLegend(null));
        var active = sensors.FindAll(sensor => sensor.Text("state") == "active");
        var shapes = new MapShapes(plot, field.Origin);
        foreach (var sensor in active.Count <= MostDisks ? active : [])
        {
            shapes.AddSight(Network.SightOf(sensor.Int("place") - 1, ModeOf(sensor)));
        }

        Mark("active", MarkerType.Circle, PlotStyle.Palette[0], MarkerSize, active);
        Mark("asleep", MarkerType.Circle, OxyColors.White, MarkerSize * 0.75, sensors.Where(sensor => sensor.Text("state") == "sleep"));
        Mark("failed or drained", MarkerType.Cross, OxyColors.Black, MarkerSize, sensors.Where(sensor => sensor.Text("state") is "failed" or "drained"));
        Mark("leader", MarkerType.Diamond, PlotStyle.Palette[1], MarkerSize * 1.5, sensors.Where(sensor => sensor.Long("leads") == 1));
        var targets = TargetsByCoverage(active);
        Mark("target", MarkerType.Square, OxyColors.White, MarkerSize, targets[null]);
        Mark("covered target", MarkerType.Square, PlotStyle.Palette[2], MarkerSize, targets[true]);
        Mark("missed target", MarkerType.Triangle, OxyColors.Black, MarkerSize * 1.3, targets[false]);
        MarkSink(plot);
        return new Figure("field", $"The field in round 1, with {WhatIsShaded}", _ => new Drawing(plot, Width, height), results.Database.Select(Sql, run["run"])) { IsWide = true };

        void Mark(string title, MarkerType shape, OxyColor fill, double size, IEnumerable<Row> marked)
        {
            var series = new ScatterSeries { Title = title, MarkerType = shape, MarkerFill = fill, MarkerSize = size, MarkerStroke = OxyColors.DimGray, MarkerStrokeThickness = 0.8 };
            series.Points.AddRange(marked.Select(sensor => new ScatterPoint(sensor.Real("x"), sensor.Real("y"))));
            if (series.Points.Count > 0)
            {
                plot.Series.Add(series);
            }
        }
    }

    /// <summary>A map of the first run of the first and of the last of these groups, where it can be drawn.</summary>
    public static IEnumerable<Figure> OfFirstAndLast(ResultsReader results, IReadOnlyList<RunGroup> groups, Func<FieldMaps, string, Figure> draw) =>
        from end in new[] { groups[0], groups[^1] }.Distinct()
        let first = end.Runs[0]
        let maps = new FieldMaps(results, first, results.ScenarioOf(first))
        where first.Long("packets_sent") > 0 && maps.CanBeDrawn
        select draw(maps, $"run {first["run"]}, {end.Label(results.VariedKeys.Where(key => groups.Any(other => other.ValueText(key) != end.ValueText(key))))}".TrimEnd(',', ' '));

    /// <param name="label">Tells the run from a study's others.</param>
    public Figure HotSpots(string label) => Coloured(
        "hot spots", "Hot spots of radio energy", label, "Radio energy of the run (mJ)",
        "SELECT id, x, y, 1000 * (tx_j + rx_j + listen_j) AS radio_mj FROM sensors WHERE run = @1 ORDER BY radio_mj, place");

    public Figure Collisions(string label) => Coloured(
        "collisions", "Where frames collide", label, "Frames missed in collisions (%)", """
        SELECT s.id, x, y, COALESCE(100.0 * SUM(collided) / SUM(collided + received), 0) AS collided_percent
        FROM sensors s LEFT JOIN sensor_traffic t USING (run, place) WHERE run = @1 GROUP BY place ORDER BY collided_percent, place
        """);

    private void MarkSink(PlotModel plot)
    {
        if (Sink is { } sink)
        {
            plot.Annotations.Add(new PointAnnotation
            {
                X = field.Origin.X + sink.X,
                Y = field.Origin.Y + sink.Y,
                Shape = MarkerType.Star,
                Size = 8,
                Stroke = OxyColors.Black,
                StrokeThickness = 2,
                Text = "sink",
            });
        }
    }

    private static int ModeOf(Row sensor) => (int)(sensor["mode"] as long? ?? 1);

    /// <summary>Null where that cannot be told.</summary>
    private ILookup<bool?, Row> TargetsByCoverage(List<Row> active)
    {
        var index = Network.NewDiskIndex();
        var modes = new int[Network.Count];
        active.ForEach(sensor => modes[sensor.Int("place") - 1] = ModeOf(sensor));
        var isKnown = !results.HasPluginSensing(run);
        return Targets().ToLookup(
            target => isKnown ? index.TimesCovered(InField(target), modes) >= (target["own_k"] as long? ?? scenario.CoverageK) : (bool?)null);
    }

    private IEnumerable<Row> Targets() => results.Database.Query("SELECT x, y, own_k FROM targets WHERE run = @1 ORDER BY place LIMIT @2", run["run"], MostSensors);

    private Point InField(Row row) => field.ToLocal(new Point(row.Real("x"), row.Real("y")));

    /// <summary>How far targets lie outside the field, up to where no sensor could see them.</summary>
    private double ReachOfTargets() => Math.Min(scenario.SensingRange, Targets().Select(InField).Select(BeyondField).DefaultIfEmpty().Max());

    private double BeyondField(Point at) => Math.Max(Math.Max(-at.X, at.X - field.Width), Math.Max(-at.Y, at.Y - field.Height));

    /// <param name="sql">Gives id, x, y and the value that decides the colour.</param>
    private Figure Coloured(string name, string title, string label, string scale, string sql)
    {
        var (plot, height) = NewMap();
        var series = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = MarkerSize * 1.6, MarkerStroke = OxyColors.DimGray, MarkerStrokeThickness = 0.5 };
        series.Points.AddRange(results.Database.Query(sql, run["run"]).Select(sensor => new ScatterPoint(sensor.Real("x"), sensor.Real("y"), value: Convert.ToDouble(sensor.Values[^1]))));
        plot.Series.Add(series);
        MarkSink(plot);
        var least = Math.Floor(series.Points.Min(point => point.Value));
        plot.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = scale,
            Palette = OxyPalettes.Viridis(64).Reverse(),
            Minimum = least,
            Maximum = Math.Max(series.Points.Max(point => point.Value), least + 1e-6),
            MinorTickSize = 0,
            AxisTitleDistance = 6,
        });
        var caption = label == "" ? title : $"{title}: {label}";
        return new Figure($"{name} {label}", caption, _ => new Drawing(plot, Width, height), results.Database.Select(sql, run["run"])) { IsWide = true };
    }

    private (PlotModel Plot, int Height) NewMap()
    {
        var margins = new OxyThickness(86, 36, 86, 50);
        var plot = PlotStyle.NewPlot();
        (plot.PlotMargins, plot.Padding) = (margins, new OxyThickness(0));

        // One scale for both axes, so that disks are round; a narrow field gets empty space at its sides.
        var roomForLabel = 0.05 * Math.Max(field.Width, field.Height);
        var reach = Math.Max(ReachOfTargets(), Sink is { } sink ? BeyondField(sink) + roomForLabel : 0);
        var border = Math.Max(0.03 * Math.Max(Math.Max(field.Width, field.Height), scenario.SensingRange), 1.2 * reach);
        var across = Width - margins.Left - margins.Right;
        var down = Math.Clamp(across * (field.Height + (2 * border)) / (field.Width + (2 * border)), 140, 560);
        var metresPerPixel = Math.Max((field.Width + (2 * border)) / across, (field.Height + (2 * border)) / down);
        AddAxis(AxisPosition.Bottom, "x (m)", field.Origin.X + (field.Width / 2), across);
        AddAxis(AxisPosition.Left, "y (m)", field.Origin.Y + (field.Height / 2), down);

        foreach (var cell in Enumerable.Range(0, field.Subregions <= MostBorders ? field.Subregions : 0).Select(field.BoundsOf).Append(field.Bounds))
        {
            plot.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = field.Origin.X + cell.Min.X,
                MaximumX = field.Origin.X + cell.Max.X,
                MinimumY = field.Origin.Y + cell.Min.Y,
                MaximumY = field.Origin.Y + cell.Max.Y,
                Fill = OxyColors.Transparent,
                Stroke = Network.Scenario.Terrain is { Boundary.Count: > 0 } ? OxyColors.Silver : OxyColors.DimGray,
                StrokeThickness = 0.8,
                Layer = AnnotationLayer.BelowSeries,
            });
        }

        if (Network.Scenario.Terrain is { } terrain)
        {
            new MapShapes(plot, field.Origin).AddTerrain(terrain);
        }

        return (plot, (int)(down + margins.Top + margins.Bottom));

        void AddAxis(AxisPosition position, string title, double middle, double pixels)
        {
            var axis = PlotStyle.NewAxis<LinearAxis>(position, title);
            (axis.Minimum, axis.Maximum, axis.IntervalLength) = (middle - (pixels * metresPerPixel / 2), middle + (pixels * metresPerPixel / 2), 70);
            plot.Axes.Add(axis);
        }
    }
}

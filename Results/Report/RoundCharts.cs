using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The charts whose x axis is the round: a curve for each value of one varied key.</summary>
internal sealed class RoundCharts
{
    private const int ProtocolsInChart = 6;
    private const int MostPanels = 3;
    private const int MostSubregionCharts = 4;
    private const int MostSubregionsInOneChart = 64;
    private const int MostGuides = 5;

    /// <summary>Of the area. A long tail in which no curve covers this much is left off.</summary>
    private const double Negligible = 0.1;

    /// <summary>The last sensor or two are always connected, so plain connectivity would seem to recover.</summary>
    private const string StayedConnected = "stayed_connected";

    private const string RoundsTable = $"(SELECT rounds.*, round <= connected_rounds AS {StayedConnected} FROM rounds CROSS JOIN runs USING (run))";
    private const string TrafficTable = "(SELECT run, round, SUM(sent) AS sent, SUM(received) AS received FROM traffic GROUP BY run, round)";

    /// <summary>In the order of their columns in the table round_summary.</summary>
    private static readonly (string Column, string Title, string Axis, bool IsRatio)[] Measures =
    [
        .. CoverageMetric.OfFormat(1).Select(MeasureOf),
        ("active_ratio", "Active sensors", "Share of all sensors that is active", false),
        ("energy_saving_ratio", "Sensors still taking part", "Share of all sensors that takes part", true),
        ("energy_j", "Energy drawn", "Energy drawn in the round (J)", false),
        ("connected", "Active sensors connected in every round so far", "Share of runs never disconnected", true),
        .. CoverageMetric.All.Except(CoverageMetric.OfFormat(1)).Select(MeasureOf),
        ("harvested_j", "Energy harvested", "Energy used or stored in the round (J)", false),
    ];

    private readonly ResultsReader results;
    private readonly StudyStatistics statistics;
    private readonly bool drawsAll;
    private readonly SeriesKeys series;
    private readonly RoundSeries whole;
    private readonly List<Panel> allPanels;
    private readonly List<Panel> panels;
    private readonly Dictionary<Panel, int> lastRounds = [];

    /// <param name="drawsAll">False for a few panels of many.</param>
    public RoundCharts(ResultsReader results, StudyStatistics statistics, bool drawsAll = false)
    {
        this.results = results;
        this.statistics = statistics;
        this.drawsAll = drawsAll;
        var grid = statistics.Grid;
        var curveKey = grid.ComparedKey ?? grid.Axes.MaxBy(key => grid.ValuesOf(key).Count);
        series = new SeriesKeys(grid, curveKey is null ? [] : [curveKey]);
        whole = new RoundSeries(results, RoundsTable, null, [.. ColumnsOf(grid.Groups), StayedConnected]);
        allPanels = Panel.Split(grid, [curveKey]);
        panels = drawsAll || allPanels.Count <= MostPanels ? allPanels : [allPanels[0], allPanels[^1]];
    }

    private OwnRoundSeries Own => field ??= new OwnRoundSeries(results);

    private RoundSeries BySubregion => field ??= new RoundSeries(results, "subregions", "subregion", "coverage_ratio");

    public static string[] ColumnsOf(IEnumerable<RunGroup> groups) =>
        [.. Measures.Select(measure => measure.Column).Where(column => groups.Any(group => group.Measures(column)))];

    /// <summary>It ends where every run has been stopped, as nothing is known beyond.</summary>
    public static Curve CurveOf(string label, IEnumerable<RoundEstimate> rounds) =>
        new(label, [.. rounds.TakeWhile(round => round.Estimate.CutShort < round.Estimate.Count).Select(round => new ChartPoint(round.Round, round.Estimate))]);

    public static LineChart Chart(string name, string title, string axis, IEnumerable<Curve> curves) => new($"{name} by round", title, "Round", axis, [.. curves]) { IsByRound = true };

    /// <summary>With a curve for each packet type of one group.</summary>
    public static LineChart ChartByType(string name, string title, string axis, RoundSeries traffic, RunGroup group, string column) =>
        Chart(name, title, axis, traffic.PartsOf(group).Order(StringComparer.Ordinal).Select(type => CurveOf(type, traffic.Of(group, column, type)))) with { MayBeLogarithmic = true };

    /// <summary>The coverage that the study is about, in a panel from its middle.</summary>
    public IEnumerable<Figure> Overview()
    {
        var panel = WithLegends(panels[panels.Count / 2]).First();
        return panel.FiguresOf([ChartOf(panel, statistics.Goal.Coverage.Name)]);
    }

    public IEnumerable<Figure> OfSingleRun() => panels[0].FiguresOf(ChartsOf(panels[0]));

    public void AddTo(ReportPage page)
    {
        AddFolded(page, "Coverage, activity and energy", ChartsOf);
        if (panels.Count < allPanels.Count)
        {
            page.Paragraph($"These are the first and the last of {allPanels.Count} settings. wsn report with --all-charts draws the others.");
        }
    }

    public IEnumerable<Figure> OwnMetricsOfSingleRun() => panels[0].FiguresOf(OwnChartsOf(panels[0]));

    public void AddOwnMetrics(ReportPage page) => AddFolded(page, "Own metrics, round by round,", OwnChartsOf);

    public void AddTraffic(ReportPage page)
    {
        var traffic = new RoundSeries(results, TrafficTable, null, "sent", "received");
        AddFolded(page, "Packets, round by round,", panel => [Of(panel, "sent", "Packets sent"), Of(panel, "received", "Packets received")]);

        LineChart Of(Panel panel, string column, string words) =>
            ByGroup($"traffic {column}", words, $"{words} in the round", panel, group => traffic.Of(group, column)) with { MayBeLogarithmic = true };
    }

    private static (string, string, string, bool) MeasureOf(CoverageMetric metric) => (metric.Name, metric.Title, metric.Label, true);

    private IEnumerable<LineChart> OwnChartsOf(Panel panel)
    {
        foreach (var own in statistics.OwnMeasures)
        {
            var curves = panel.Groups.Select(group => series.Dress(CurveOf("", Own.Of(group, own)), group)).Where(curve => curve.Points.Count > 0);
            yield return Chart($"metric {own.Name}", own.Label, own.Label, curves) with { LegendTitle = series.LegendTitle };
        }
    }

    private void AddFolded(ReportPage page, string summary, Func<Panel, IEnumerable<LineChart>> charts)
    {
        foreach (var panel in panels.SelectMany(WithLegends))
        {
            Panel.AddAll(page, panel.Label == "" ? summary.TrimEnd(',') : summary, [panel], charts);
        }
    }

    private IEnumerable<LineChart> ChartsOf(Panel panel) => ColumnsOf(panel.Groups)
        .OrderByDescending(column => CoverageMetric.Further.Append(CoverageMetric.Targets).Any(metric => metric.Name == column))
        .Select(column => ChartOf(panel, column))
        .Concat(SubregionCharts(panel));

    private LineChart ChartOf(Panel panel, string column)
    {
        var (_, title, axis, isRatio) = Array.Find(Measures, measure => measure.Column == column);
        var chart = ByGroup(column, title, axis, panel, group => group.Measures(column) ? whole.Of(group, column == "connected" ? StayedConnected : column) : []);
        var hasLevels = CoverageMetric.All.Any(metric => metric.Name == column);
        return chart with { IsRatio = isRatio, Levels = hasLevels ? Guides() : [] };
    }

    /// <summary>The highest levels that leave each other room for a label.</summary>
    private List<double> Guides()
    {
        var guides = new List<double>();
        foreach (var level in results.Levels.Where(level => level < 1 && guides.Count < MostGuides && guides.TrueForAll(higher => higher - level > 0.07)))
        {
            guides.Add(level);
        }

        return guides;
    }

    private int LastRoundOf(Panel panel)
    {
        var last = panel.Groups.SelectMany(group => group.Runs).Max(run => run.Int("rounds")) + 1;
        if (panel.Groups.Count == 1 || statistics.HasTargets)
        {
            return last;
        }

        var areaCoverages = panel.Groups.SelectMany(group => whole.Of(group, CoverageMetric.Area.Name));
        var lastTelling = areaCoverages.Where(round => round.Estimate.Mean >= Negligible).Select(round => round.Round).DefaultIfEmpty(last).Max();
        return Math.Min(last, (lastTelling * 5 / 4) + 2);
    }

    /// <summary>Names have no order to be told by, so too many for one legend are shared among several charts.</summary>
    private IEnumerable<Panel> WithLegends(Panel panel) => statistics.Grid.ComparedKey is null || panel.Groups.Count <= LineChart.MostCurvesInLegend
        ? [panel]
        : panel.Groups.Chunk(ProtocolsInChart).Select(some => new Panel($"{panel.Label}, {series.LabelOf(some[0])} to {series.LabelOf(some[^1])}".TrimStart(',', ' '), some));

    private IEnumerable<LineChart> SubregionCharts(Panel panel)
    {
        const string Axis = "Share of primary points covered";
        List<RunGroup> divided = [.. panel.Groups.Where(group => group.Subregions is > 1 and <= MostSubregionsInOneChart)];

        // As in the paper's figure 3 when all share one small division; else a chart for each division.
        var shareDivision = divided.Count > 1 && divided.TrueForAll(group => group.Subregions == divided[0].Subregions && group.Subregions <= MostSubregionCharts);
        var charts = shareDivision
            ? Enumerable.Range(1, divided[0].Subregions).Select(n =>
                ByGroup($"coverage subregion {n}", $"Coverage in subregion {n}", Axis, panel with { Groups = divided }, group => BySubregion.Of(group, "coverage_ratio", $"{n}")))
            : divided.Where(_ => drawsAll || divided.Count == 1).Select(group => Chart(
                $"coverage subregions {series.LabelOf(group)}",
                $"Coverage in each subregion, {group.Label(series.Keys)}".TrimEnd(',', ' '),
                Axis,
                BySubregion.PartsOf(group).Select(n => CurveOf($"subregion {n}", BySubregion.Of(group, "coverage_ratio", n)))));
        return charts.Select(chart => chart with { IsRatio = true, Levels = Guides() });
    }

    private LineChart ByGroup(string name, string title, string axis, Panel panel, Func<RunGroup, IEnumerable<RoundEstimate>> rounds)
    {
        var last = lastRounds.TryGetValue(panel, out var known) ? known : lastRounds[panel] = LastRoundOf(panel);
        return Chart(name, title, axis, panel.Groups.Select(group => series.Dress(CurveOf("", rounds(group).Take(last)), group))) with { LegendTitle = series.LegendTitle };
    }
}

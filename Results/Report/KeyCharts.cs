using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The charts whose x axis is a varied key.</summary>
internal sealed class KeyCharts(StudyStatistics statistics)
{
    private const int MostLevelCharts = 8;
    private const int MostInOverview = 4;

    private readonly KeyPlotter plotter = new(statistics);

    /// <summary>The two main lifetimes. Then, as far as there is room, what the varied keys ask about.</summary>
    public List<Figure> Overview()
    {
        var goal = statistics.Goal;
        var asksAboutRadio = statistics.Grid.Axes.Any(key => key.StartsWith("radio.", StringComparison.Ordinal) || key == Keys.Subregions.Name);
        var panels = new[] { plotter.Panels[0], plotter.Panels[^1] }.Distinct().ToList();
        List<Func<Panel, LineChart>> wanted = statistics.Harvests ? [Availability, Outage] : [];
        wanted.AddRange(panel => Lifetime(panel, goal.Lifetime), panel => Lifetime(panel, goal.Coverage.Lifetime50));
        wanted.AddRange(statistics.Grid.Pairings.Count > 0 ? [panel => Difference(panel, goal.Lifetime)] : []);
        foreach (var further in statistics.FurtherCoverages)
        {
            wanted.Add(panel => Lifetime(panel, further.Lifetime95));
        }

        wanted.AddRange(asksAboutRadio ? [PacketsInRound, RadioEnergyInRound] : []);
        return [.. wanted.SelectMany(chart => panels.SelectMany(panel => panel.FiguresOf([chart(panel)]))).Take(MostInOverview)];
    }

    public void AddAvailability(ReportPage page) =>
        Panel.AddAll(page, "Availability and outages", plotter.Panels, panel => [Availability(panel), Outage(panel)]);

    public void AddOutcomes(ReportPage page) => Panel.AddAll(page, "Other lifetimes, and decision time", plotter.Panels, panel =>
    [
        .. statistics.MainLifetimes.Select(lifetime => Lifetime(panel, lifetime)),
        .. statistics.LevelLifetimes.Where(lifetime => !lifetime.IsStandard && IsCharted(lifetime.Coverage))
            .OrderByDescending(lifetime => lifetime.Level).Take(MostLevelCharts)
            .Select(lifetime => Lifetime(panel, lifetime.InRounds, lifetime.Coverage.ConditionAt(lifetime.Percent))),
        plotter.Chart(panel, StudyStatistics.FirstDeath, "First round with a drained or failed sensor", "Round of the first death"),
        ShareOfBound(panel, statistics.Goal),
        plotter.Chart(panel, "first_active_ratio", "Active sensors in round 1", "Share of sensors active in round 1"),
        Amount(panel, "ms_per_decision", "Decision time, on the machine that ran the study", "Wall time of a decision (ms)"),
    ]);

    public void AddDifferences(ReportPage page) =>
        Panel.AddAll(page, "Differences in lifetime", plotter.Panels, panel => statistics.MainLifetimes.Select(lifetime => Difference(panel, lifetime)));

    public void AddOwnMetrics(ReportPage page) =>
        Panel.AddAll(page, "Own metrics of a run", plotter.Panels, panel => statistics.OwnMeasures.SelectMany(own => ChartsOf(panel, own)));

    public void AddTraffic(ReportPage page) => Panel.AddAll(page, "Packets, energy and elections", plotter.Panels, panel =>
    [
        PacketsInRound(panel),
        Amount(panel, "packets_received_per_round", "Packets received in a round", "Receptions in a round"),
        RadioEnergyInRound(panel),
        ByType(panel, "sent", "packets_sent", "Packets sent in a run", "Packets sent in a run"),
        ByType(panel, "received", "packets_received", "Packets received in a run", "Receptions in a run"),
        ByType(panel, "energy_j", "radio_j", "Radio energy of a run", "Radio energy of a run (J)"),
        .. new (LineChart Chart, int Plain)[]
        {
            (ByType(panel, "lost", "packets_lost", "Packets lost in a run", "Lost receptions in a run"), 0),
            (plotter.Chart(panel, "mean_hops", "Hops of a delivered packet", "Hops of a delivered packet"), 1),
            (plotter.Chart(panel, "leaders_per_subregion", "Leaders in a subregion with participants", "Leaders in a subregion"), 1),
            (plotter.Chart(panel, "without_order_ratio", "Sensors left without an order", "Share of sensors without an order"), 0),
        }.Where(entry => entry.Chart.Exceeds(entry.Plain)).Select(entry => entry.Chart),
        Amount(panel, "time_to_decision_ms", "Time until every sensor knows its state", "Simulated time to decide (ms)"),
    ]);

    public void AddDelivery(ReportPage page) => Panel.AddAll(page, "Delivery and the drain near the sink", plotter.Panels, panel =>
    [
        plotter.Chart(panel, "report_delivery_ratio", "Reports that reach the sink", "Share of reports delivered") with { IsRatio = true },
        Amount(panel, "report_delay_ms", "Delay of a report", "Delay of a report (ms)"),
        Amount(panel, "radio_each_near_sink_j", "Radio energy of a sensor in range of the sink", "Radio energy of a sensor near the sink (J)"),
        Amount(panel, "radio_each_elsewhere_j", "Radio energy of any other sensor", "Radio energy of a sensor away from the sink (J)"),
    ]);

    public void AddChannel(ReportPage page, ChannelSection section) => Panel.AddAll(page, "Use, delays and collisions", plotter.Panels.FindAll(panel => panel.Groups.Any(Contends)), panel =>
    [
        plotter.Chart(panel, "delivery_ratio", "Packets that reach those they are meant for, hop by hop", "Share of packets that arrive") with { IsRatio = true },
        plotter.Chart(panel, "channel_use", ChannelSection.UseTitle, ChannelSection.UseAxis),
        Amount(panel, "mean_delay_ms", "Mean delay", "Delay of a hop (ms)"),
        .. DelayCharts(panel, section),
        .. new[]
        {
            Amount(panel, "collided", "Frames missed in collisions", "Collided receptions in a run"),
            Amount(panel, "access_failures", "Packets dropped on a busy channel", "Packets dropped in a run"),
            Amount(panel, "retries", "Frames sent again", "Frames sent again in a run"),
        }.Where(chart => chart.Exceeds(0)),
    ]);

    private bool Contends(RunGroup group) => statistics.Of(group, "channel_use") is not null;

    private bool IsCharted(CoverageMetric coverage) =>
        CoverageMetric.Further.Contains(coverage) || statistics.HasTargets == (coverage == CoverageMetric.Targets);

    private LineChart Availability(Panel panel)
    {
        var words = $"Share of rounds {statistics.Goal.Coverage.ConditionAt("95%")}";
        return plotter.Chart(panel, statistics.Goal.Availability, words, words) with { IsRatio = true };
    }

    private LineChart Outage(Panel panel) => plotter.Chart(
        panel, statistics.Goal.Outage, $"Most rounds in a row with less than 95% of the {statistics.Goal.Covered} covered", "Longest outage (rounds)");

    private LineChart Lifetime(Panel panel, string measure, string? condition = null)
    {
        var words = $"Rounds {condition ?? Words.ConditionOf(measure)}";
        return plotter.Chart(panel, measure, words, words);
    }

    private LineChart Difference(Panel panel, string lifetime) => Difference(
        panel,
        lifetime,
        baseline => $"Rounds {Words.ConditionOf(lifetime)}, minus those of {baseline}",
        baseline => $"Gain over {baseline}, in rounds ({Words.OfColumn(lifetime).ToLowerInvariant()})");

    /// <param name="title">Is given the baseline's name, as <paramref name="axis"/> is.</param>
    private LineChart Difference(Panel panel, string measure, Func<string, string> title, Func<string, string> axis)
    {
        var grid = statistics.Grid;
        var baseline = grid.ValuesOf(grid.ComparedKey!)[0];
        var pairs = grid.Pairings.ToDictionary(pair => pair.Group);
        var chart = plotter.Chart(
            panel,
            $"{measure} difference",
            title(baseline),
            axis(PlotStyle.Shortened(baseline, 16)),
            group => pairs.TryGetValue(group, out var pair) ? statistics.Difference(pair, measure) : null);
        return chart with { IsDifference = true };
    }

    private IEnumerable<LineChart> ChartsOf(Panel panel, OwnMeasure own)
    {
        yield return plotter.Chart(panel, own.Measure, own.Label, own.Label);
        if (statistics.Grid.Pairings.Count > 0)
        {
            yield return Difference(panel, own.Measure, MinusBaseline, MinusBaseline);
        }

        string MinusBaseline(string baseline) => $"{own.Label}, minus that of {baseline}";
    }

    private LineChart PacketsInRound(Panel panel) => Amount(panel, "packets_sent_per_round", "Packets sent in a round", "Packets sent in a round");

    private LineChart RadioEnergyInRound(Panel panel) => Amount(panel, "radio_j_per_round", "Radio energy of a round", "Radio energy of a round (J)");

    private LineChart Amount(Panel panel, string measure, string title, string axis) => plotter.Chart(panel, measure, title, axis) with { MayBeLogarithmic = true };

    private LineChart ShareOfBound(Panel panel, Goal goal)
    {
        var title = $"Lifetime at 95% of the {goal.Covered} as a share of the bound on any schedule, where that is above 0";
        return plotter.Chart(panel, goal.Share, title, "Share of the bound on the lifetime") with { IsRatio = true };
    }

    /// <summary>With further keys, one chart for the first value of the x axis and one for the last.</summary>
    private IEnumerable<LineChart> DelayCharts(Panel panel, ChannelSection section)
    {
        var groups = panel.Groups.Where(Contends).ToList();
        if (plotter.Series.Keys.Count == 0)
        {
            return [section.DelaysBy(new SeriesKeys(statistics.Grid, [plotter.XKey]), groups, "")];
        }

        var byValue = groups.GroupBy(group => group.Label([plotter.XKey])).ToList();
        return new[] { byValue[0], byValue[^1] }.Distinct().Select(same => section.DelaysBy(plotter.Series, same, same.Key));
    }

    /// <summary>A curve for each packet type, or the total where those could not be told apart, or would leave out listening.</summary>
    private LineChart ByType(Panel panel, string column, string total, string title, string axis)
    {
        var totals = Amount(panel, total, title, axis);
        var types = statistics.PacketTypes;
        var hasSeries = plotter.Series.Keys.Count > 0;
        var hasDashForType = plotter.Series.Variants == 1 && types.Count <= SeriesStyle.MostVariants && statistics.Grid.IsNumeric(plotter.XKey);
        var listens = column == "energy_j" && panel.Groups.Any(group => statistics.Of(group, "listen_j")?.Mean > 0);
        List<Curve> curves = [.. types.Index().SelectMany(type => CurvesOf(type.Item, type.Index)).Where(curve => curve.Points.Count > 0)];
        return listens || curves.Count > KeyPlotter.MostCurves || (hasSeries && !hasDashForType) ? totals : totals with { Title = $"{title}, by type", Curves = curves };

        IEnumerable<Curve> CurvesOf(string type, int place) => plotter.Chart(panel, $"{type}_{column}", title, axis).Curves.Select(curve => curve with
        {
            Label = $"{curve.Label} {type}".Trim(),
            Legend = $"{curve.Legend} {type}".Trim(),
            Style = curve.Style is { } style ? style with { Variant = place } : new SeriesStyle(place),
        });
    }
}

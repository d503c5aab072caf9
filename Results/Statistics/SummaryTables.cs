namespace WsnActors.Results;

/// <summary>A study's means as tables for export. New columns go last, so that released ones keep their places.</summary>
/// <param name="isWanted">Picks the points of the grid that get rows.</param>
internal sealed class SummaryTables(StudyStatistics statistics, Func<RunGroup, bool> isWanted)
{
    private string[] Bounded =>
    [
        .. statistics.AllLifetimes,
        StudyStatistics.FirstDeath,
        .. new[] { Goal.Area.Share, statistics.Goal.Share }.Distinct(),
        .. statistics.MainAvailabilities.Intersect([statistics.Goal.Outage]),
    ];

    private string[] Compared =>
    [
        .. StudyStatistics.Lifetimes,
        "packets_sent",
        "radio_j",
        .. statistics.AllLifetimes.Except(StudyStatistics.Lifetimes),
        .. statistics.MainAvailabilities,
    ];

    private IEnumerable<string> Own => statistics.OwnMeasures.Select(own => own.Measure);

    private string[] GroupColumns => ["combination", "protocol", "sensors", .. statistics.Columns];

    private IEnumerable<RunGroup> Groups => statistics.Groups.IntersectBy(statistics.Grid.Points.Where(isWanted).Select(point => point.Combination), group => group.Combination);

    public Rows Summary() => new(
        [
            .. GroupColumns,
            "runs",
            .. statistics.Measures.SelectMany(EstimateColumns),
            "stopped_early",
            .. Bounded.Select(CutShortColumn),
            "share_of_bound_runs",
            .. Own.SelectMany(EstimateColumns),
        ],
        Groups.Select(group => (IReadOnlyList<object?>)
        [
            .. GroupCells(group),
            group.Runs.Count,
            .. statistics.Measures.SelectMany(measure => Cells(statistics.Of(group, measure))),
            group.Runs.Count(RunGroup.StoppedEarly),
            .. Bounded.Select(measure => (object)CutShort(statistics.Of(group, measure))),
            statistics.Of(group, Goal.Area.Share)?.Count ?? 0,
            .. Own.SelectMany(measure => Cells(statistics.Of(group, measure))),
        ]));

    public Rows Lifetimes() => new(
        [.. GroupColumns, "runs", "measure", "level", "cut_short", .. EstimateColumns("rounds"), .. EstimateColumns("hours")],
        Groups.SelectMany(group => statistics.LevelLifetimes.Select(lifetime => (IReadOnlyList<object?>)
        [
            .. GroupCells(group),
            group.Runs.Count,
            lifetime.Coverage.Name,
            lifetime.Level,
            CutShort(statistics.Of(group, lifetime.InRounds)),
            .. Cells(statistics.Of(group, lifetime.InRounds)),
            .. Cells(statistics.Of(group, lifetime.InHours)),
        ])));

    public Rows Paired() => new(
        [
            .. GroupColumns,
            "baseline",
            "pairs",
            .. Compared.SelectMany(measure => EstimateColumns($"{measure}_difference")),
            .. statistics.AllLifetimes.Select(measure => CutShortColumn($"{measure}_difference")),
            "baseline_combination",
            .. Own.SelectMany(measure => EstimateColumns($"{measure}_difference")),
        ],
        statistics.Grid.Pairings.Where(pair => isWanted(pair.Group)).Select(pair => (IReadOnlyList<object?>)
        [
            .. GroupCells(pair.Group),
            statistics.Grid.ComparedKey == Model.Keys.Protocol.Name ? pair.Baseline.Runs[0]["protocol"] : pair.Baseline.ValueText(statistics.Grid.ComparedKey!),
            statistics.Difference(pair, "rounds")?.Count ?? 0,
            .. Compared.SelectMany(measure => Cells(statistics.Difference(pair, measure))),
            .. statistics.AllLifetimes.Select(measure => (object)CutShort(statistics.Difference(pair, measure))),
            pair.Baseline.Combination,
            .. Own.SelectMany(measure => Cells(statistics.Difference(pair, measure))),
        ]));

    public Rows ByRound(RoundSeries series, string[] columns) => new(
        [.. GroupColumns, "runs", "round", .. columns.SelectMany(EstimateColumns), "cut_short"],
        Groups.SelectMany(group => columns.SelectMany(column => series.Of(group, column)).GroupBy(point => point.Round).Select(round => (IReadOnlyList<object?>)
        [
            .. GroupCells(group),
            group.Runs.Count,
            round.Key,
            .. round.Zip(columns, (point, column) => Cells(group.Measures(column) ? point.Estimate : null)).SelectMany(cells => cells),
            CutShort(round.First().Estimate),
        ])));

    private static string[] EstimateColumns(string measure) => [$"{measure}_mean", $"{measure}_sd", $"{measure}_ci95_low", $"{measure}_ci95_high"];

    private static string CutShortColumn(string measure) => $"{measure}_cut_short";

    private static object?[] Cells(Estimate? estimate) => [estimate?.Mean, estimate?.StandardDeviation, estimate?.Low, estimate?.High];

    private static int CutShort(Estimate? estimate) => estimate?.CutShort ?? 0;

    private object?[] GroupCells(RunGroup group) =>
        [group.Combination, group.Runs[0]["protocol"], group.Runs[0]["sensors"], .. statistics.Columns.Select(key => group.Values[key])];
}

namespace WsnActors.Results;

/// <summary>A study's headline numbers as text, for the report and the terminal.</summary>
internal static class StudyTables
{
    private const int MostRows = 200;

    public static (string[] Header, IEnumerable<string[]> Rows) Means(StudyStatistics statistics) => (
        [.. statistics.VariedKeys, "runs", .. Headline(statistics)],
        statistics.Groups.Take(MostRows).Select(group => (string[])[
            .. statistics.VariedKeys.Select(group.ValueText), $"{group.Runs.Count}", .. Headline(statistics).Select(measure => Cell(statistics, group, measure))]));

    /// <summary>A row for each combination and level.</summary>
    public static (string[] Header, IEnumerable<string[]> Rows) Levels(StudyStatistics statistics)
    {
        var levels = statistics.LevelLifetimes.GroupBy(lifetime => lifetime.Percent).ToList();
        var rows = statistics.Groups.SelectMany(group => levels.Select(level => (string[])
        [
            .. statistics.VariedKeys.Select(group.ValueText),
            level.Key,
            .. level.SelectMany(lifetime => new[] { $"{statistics.Of(group, lifetime.InRounds)}", $"{statistics.Of(group, lifetime.InHours)}" }),
        ]));
        var covered = statistics.LevelLifetimes.Select(lifetime => lifetime.Coverage.Covered).Distinct();
        return ([.. statistics.VariedKeys, "Lifetime at", .. covered.SelectMany(points => new[] { $"{points}: rounds", "hours" })], rows.Take(MostRows));
    }

    /// <summary>A row for each combination, coverage and level.</summary>
    public static (string[] Header, IEnumerable<string[]> Rows) Availabilities(StudyStatistics statistics)
    {
        var rows = statistics.Groups.SelectMany(group => statistics.LevelLifetimes.Where(each => group.Has(each.Coverage)).Select(each => (string[])
        [
            .. statistics.VariedKeys.Select(group.ValueText),
            $"{each.Percent} of the {each.Coverage.Covered}",
            .. new[] { each.AvailablePercent, each.Outage, each.OutageHours }.Select(measure => $"{statistics.Of(group, measure)}"),
        ]));
        return ([.. statistics.VariedKeys, "Covered", "% of rounds", "longest outage: rounds", "hours"], rows.Take(MostRows));
    }

    public static (string[] Header, IEnumerable<string[]> Rows) Differences(StudyStatistics statistics) => (
        [.. statistics.VariedKeys, .. Compared(statistics)],
        statistics.Grid.Pairings.Take(MostRows).Select(pair => (string[])[
            .. statistics.VariedKeys.Select(pair.Group.ValueText), .. Compared(statistics).Select(measure => Signed(statistics.Difference(pair, measure)))]));

    public static (string[] Header, IEnumerable<string[]> Rows) Traffic(StudyStatistics statistics)
    {
        string[] columns = statistics.HasMac ? [.. StudyStatistics.TrafficColumns, .. StudyStatistics.MacColumns, "mean_delay_ms"] : StudyStatistics.TrafficColumns;
        var rows = statistics.Groups.SelectMany(group => statistics.PacketTypesOf(group).Select(type => (string[])
            [.. statistics.VariedKeys.Select(group.ValueText), type, .. columns.Select(column => $"{statistics.Of(group, $"{type}_{column}")}")]));
        return ([.. statistics.VariedKeys, "type", .. columns], rows.Take(MostRows));
    }

    /// <summary>A row for each combination with a sink.</summary>
    public static (string[] Header, IEnumerable<string[]> Rows) Delivery(StudyStatistics statistics)
    {
        (string Header, string Measure)[] columns =
        [
            ("Share of reports delivered", "report_delivery_ratio"),
            ("delay, ms", "report_delay_ms"),
            ("radio J of a sensor: in range of the sink", "radio_each_near_sink_j"),
            ("elsewhere", "radio_each_elsewhere_j"),
        ];
        var rows = statistics.Groups.Where(group => group.HasSink).Select(group => (string[])
            [.. statistics.VariedKeys.Select(group.ValueText), .. columns.Select(column => Cell(statistics, group, column.Measure))]);
        return ([.. statistics.VariedKeys, .. columns.Select(column => column.Header)], rows.Take(MostRows));
    }

    /// <summary>A row for each combination and own metric that it has, with the paired difference if any has one.</summary>
    public static (string[] Header, IEnumerable<string[]> Rows) OwnMetrics(StudyStatistics statistics)
    {
        var grid = statistics.Grid;
        var pairs = grid.Pairings.DistinctBy(pair => pair.Group.Combination).ToDictionary(pair => pair.Group.Combination);
        var rows = new List<string[]>();
        foreach (var own in statistics.OwnMeasures)
        {
            var measure = own.Measure;
            foreach (var group in statistics.Groups.Where(group => statistics.Of(group, measure) is not null))
            {
                var difference = pairs.TryGetValue(group.Combination, out var pair) ? statistics.Difference(pair, measure) : null;
                var values = statistics.VariedKeys.Select(group.ValueText);
                rows.Add([measure, own.OfRun, .. values, Cell(statistics, group, measure), Signed(difference)]);
            }
        }

        string[] header = ["Own metric", "of a run", .. statistics.VariedKeys, "value"];
        return rows.Exists(row => row[^1] != "")
            ? ([.. header, $"minus {grid.ValuesOf(grid.ComparedKey!)[0]}"], rows.Take(MostRows))
            : (header, rows.Take(MostRows).Select(row => row[..^1]));
    }

    private static string[] Headline(StudyStatistics statistics) => statistics.Groups.All(group => group.Harvests)
        ? ["rounds", .. statistics.MainAvailabilities, statistics.Goal.Lifetime, StudyStatistics.FirstDeath, "harvested_j"]
        : [.. statistics.MainLifetimes, StudyStatistics.FirstDeath, statistics.Goal.Share, .. statistics.MainAvailabilities];

    private static string[] Compared(StudyStatistics statistics) =>
        [.. statistics.MainAvailabilities, .. statistics.MainLifetimes, "packets_sent", "radio_j"];

    /// <summary>Says so where a mean is over some of the group's runs only.</summary>
    private static string Cell(StudyStatistics statistics, RunGroup group, string measure) => statistics.Of(group, measure) switch
    {
        null => "",
        { } estimate when estimate.Count < group.Runs.Count => $"{estimate} of {Model.Wording.Count(estimate.Count, "run")}",
        { } estimate => $"{estimate}",
    };

    private static string Signed(Estimate? difference) =>
        difference is { Mean: > 0 } gain ? $"{gain}".Insert(gain.CutShort == 0 ? 0 : gain.Mark.Length + 1, "+") : $"{difference}";
}

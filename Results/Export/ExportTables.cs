using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The tables that wsn export offers: those stored, and those computed from them.</summary>
internal static class ExportTables
{
    public const string NoteOnDetail = "this table is empty, as it is kept only with output.detail = \"full\".";

    private const int RowsInPage = 10_000;

    private static readonly Dictionary<string, Func<ResultsReader, RunFilter, Rows>> ByName = new([
        Stored("runs", "run"),
        .. Schema.RunTables.Select(table => Stored(table.Name, table.Key)),
        Computed("lifetimes", Lifetimes),
        Computed("availability", Availabilities),
        Computed("summary", (results, filter) => TablesOf(results, filter).Summary()),
        Computed("lifetime_summary", (results, filter) => TablesOf(results, filter).Lifetimes()),
        Computed("round_summary", RoundSummary),
        Computed("paired", (results, filter) => TablesOf(results, filter).Paired()),
        Stored("failed_runs", "run"),
        Stored(OutdatedRuns.Table.Name, OutdatedRuns.Table.Key),
        Stored("scenarios", "combination"),
        Stored("meta", "key"),
    ]);

    public static IEnumerable<string> Names => ByName.Keys;

    /// <summary>No query is open between two rows, so after <see cref="ResultsReader.EndSnapshot"/> they can be taken at leisure.</summary>
    public static Rows Read(ResultsReader results, string name, RunFilter? filter = null) => ByName.TryGetValue(name.ToLowerInvariant(), out var read)
        ? read(results, filter ?? new RunFilter(results))
        : throw new InputException($"There is no table {Wording.Quote(name)}. Did you mean {Wording.Nearest(name, Names)}? Tables: {string.Join(", ", Names)}.");

    public static bool IsEmptyForLackOfDetail(ResultsReader results, string name) =>
        Schema.RunTables.Any(table => table.Name == name && table.Detail == Detail.Full)
        && results.Database.Scalar("SELECT 1 FROM sensors LIMIT 1") is null;

    private static Rows Lifetimes(ResultsReader results, RunFilter filter) => new(
        ["run", "measure", "level", "rounds", "cut_short", "hours"],
        LifetimeTable.Compute(results.Database, results.Levels, filter.ConditionOn(["run", "combination"])).Select(row => row.Values));

    private static Rows Availabilities(ResultsReader results, RunFilter filter) => new(
        ["run", "measure", "level", "share_of_rounds", "longest_outage", "cut_short", "outage_hours"],
        Availability.In(results, results.Levels, filter.ConditionOn(["run", "combination"])).Select(each => (IReadOnlyList<object?>)
            [each.Run["run"], each.Coverage.Name, each.Level, each.Share, (long)each.LongestOutage, each.IsCutShort ? 1L : 0L, each.OutageHours]));

    /// <summary>Values pick rows only afterwards, so that a difference keeps its baseline.</summary>
    private static SummaryTables TablesOf(ResultsReader results, RunFilter filter) => new(new StudyStatistics(results, filter.ByNumber), filter.Admits);

    private static Rows RoundSummary(ResultsReader results, RunFilter filter)
    {
        var statistics = new StudyStatistics(results, filter.ByNumber);
        var columns = RoundCharts.ColumnsOf(statistics.Groups);
        var series = new RoundSeries(results, $"(SELECT * FROM rounds WHERE {filter.ByNumber})", null, columns);
        return new SummaryTables(statistics, filter.Admits).ByRound(series, columns);
    }

    private static KeyValuePair<string, Func<ResultsReader, RunFilter, Rows>> Computed(string name, Func<ResultsReader, RunFilter, Rows> compute) => new(name, (results, filter) =>
    {
        var rows = compute(results, filter);
        return rows with { Values = [.. rows.Values] };
    });

    private static KeyValuePair<string, Func<ResultsReader, RunFilter, Rows>> Stored(string table, string key) => new(table, (results, filter) =>
    {
        var columns = results.Database.Select($"SELECT * FROM {table}").Columns;
        return new Rows(columns, Pages(results, table, key.Split(", "), filter.ConditionOn(columns)));
    });

    /// <summary>A run is stored in one transaction, so it is exported whole or not at all, even if a sweep adds it between two pages.</summary>
    private static IEnumerable<IReadOnlyList<object?>> Pages(ResultsReader results, string table, string[] key, string condition)
    {
        var columns = string.Join(", ", key);
        var afterLast = $"AND ({columns}) > ({string.Join(", ", key.Select((_, i) => $"@{i + 1}"))})";
        object?[] last = [];
        while (true)
        {
            var page = results.Database.Query($"SELECT * FROM {table} WHERE {condition} {(last.Length == 0 ? "" : afterLast)} ORDER BY {columns} LIMIT {RowsInPage}", last).ToList();
            foreach (var row in page)
            {
                yield return row.Values;
            }

            if (page.Count < RowsInPage)
            {
                yield break;
            }

            object?[] next = [.. key.Select(column => page[^1][column])];
            last = next.SequenceEqual(last) ? throw results.Damaged($"its table {table} is out of order") : next;
        }
    }
}

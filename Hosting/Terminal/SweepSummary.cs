using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>What wsn sweep prints.</summary>
internal static class SweepSummary
{
    public static void Print(StudyStatistics statistics, string workers, TimeSpan elapsed, string database, string report)
    {
        var caveats = statistics.Caveats;
        string?[] remarks = ["Means ± 95% confidence intervals.", caveats.CutShort, caveats.LeftOutOfShare];
        string?[] parts =
        [
            Table(StudyTables.Means(statistics)),
            statistics.HasOwnLevels ? Table(StudyTables.Levels(statistics)) : null,
            OwnMetricsText.Of(statistics),
            string.Join('\n', remarks.OfType<string>()),
            $"""
            {workers}Decisions  {caveats.Decisions}
            Results    {database}
            Report     {report}
            Time       {ProgressDisplay.Duration(elapsed)}
            """,
        ];
        StandardOutput.Print(string.Join("\n\n", parts.OfType<string>()));

        string Table((string[] Header, IEnumerable<string[]> Rows) table) => TextTable.Of(table.Header, table.Rows, leftColumns: statistics.VariedKeys.Count);
    }
}

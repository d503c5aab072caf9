using System.Diagnostics;
using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>What wsn sweep and wsn merge print.</summary>
internal static class SweepSummary
{
    /// <summary>Writes a study's report, and prints its warnings and its means.</summary>
    public static void Conclude(string location, string workers, Stopwatch clock)
    {
        using var stored = ResultsReader.Open(location);
        stored.EndSnapshot();
        var (report, statistics) = Report.Write(stored);
        Log.Warning(statistics.Caveats.DrainedByRadio);
        Log.Warning(statistics.Caveats.LateDecisions);
        Log.Warning(StoredCaveats.Of(stored));
        StandardOutput.Print($"""
            {Text(statistics, workers)}
            Results    {ResultsFolder.DatabaseIn(location)}
            Report     {report}
            Time       {ProgressDisplay.Duration(clock.Elapsed)}
            """);
    }

    /// <param name="workers">A paragraph on the cluster, or nothing.</param>
    public static string Text(StudyStatistics statistics, string workers)
    {
        var caveats = statistics.Caveats;
        string?[] remarks = ["Means ± 95% confidence intervals.", caveats.CutShort, caveats.LeftOutOfShare];
        string?[] parts =
        [
            Table(StudyTables.Means(statistics)),
            statistics.HasOwnLevels ? Table(StudyTables.Levels(statistics)) : null,
            OwnMetricsText.Of(statistics),
            string.Join('\n', remarks.OfType<string>()),
            $"{workers}Decisions  {caveats.Decisions}",
        ];
        return string.Join("\n\n", parts.OfType<string>());

        string Table((string[] Header, IEnumerable<string[]> Rows) table) => TextTable.Of(table.Header, table.Rows, leftColumns: statistics.VariedKeys.Count);
    }
}

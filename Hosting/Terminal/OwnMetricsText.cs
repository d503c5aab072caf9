using WsnActors.Results;

namespace WsnActors.Hosting;

internal static class OwnMetricsText
{
    /// <summary>Their table, and what its reader must be told. Null where there are none.</summary>
    public static string? Of(StudyStatistics statistics)
    {
        if (statistics.OwnMeasures.Count == 0)
        {
            return null;
        }

        var (header, rows) = StudyTables.OwnMetrics(statistics);
        var table = TextTable.Of(header, rows, leftColumns: 2 + statistics.VariedKeys.Count);
        return string.Join('\n', [table, .. statistics.OwnMeasures.Select(own => own.Caveat).OfType<string>()]);
    }
}

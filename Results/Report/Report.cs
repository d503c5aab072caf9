using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Writes the report of a run or a study.</summary>
internal static class Report
{
    /// <summary>The key of meta that holds the notes and warnings that were printed before the runs, a paragraph each.</summary>
    public const string RemarksKey = "remarks";

    /// <returns>The page's path, and the figures behind it.</returns>
    public static (string Path, StudyStatistics Statistics) Write(ResultsReader results)
    {
        var statistics = new StudyStatistics(results);
        var page = results.Meta.GetValueOrDefault("command") == "sweep" ? StudyReport.Of(results, statistics) : RunReport.Of(results, statistics);
        page.Section("Scenario", $"Computed by wsn {results.Meta.GetValueOrDefault("program_version")} with OR-Tools {results.Meta.GetValueOrDefault("ortools_version")}.");
        foreach (var (protocol, build) in StoredPlugins.In(results))
        {
            page.Paragraph($"{protocol} is from {build}.");
        }

        Remarks(results, "note: ").ForEach(page.Paragraph);
        page.Listing(results.VariedKeys.Count == 0 ? "Every key, defaults included" : "Every key of the first combination, defaults included", results.ScenarioText(1));
        try
        {
            return (page.Save(results.Folder), statistics);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new SimulationException(
                $"Cannot write the report into {results.Folder}: {e.Message.TrimEnd('.')}. results.db is whole; once the folder has room and is writable, run wsn report {results.Folder}.");
        }
    }

    public static void AddWarnings(ReportPage page, ResultsReader results, Caveats caveats)
    {
        string?[] warnings = [caveats.CutShort, caveats.HasUnproven ? $"Some decisions are unproven. Decisions: {caveats.Decisions}." : null, caveats.DrainedByRadio, .. Remarks(results, "warning: ")];
        foreach (var warning in warnings.OfType<string>())
        {
            page.Warning(warning);
        }
    }

    private static List<string> Remarks(ResultsReader results, string kind) =>
    [
        .. results.Meta.GetValueOrDefault(RemarksKey, "").Split("\n\n").Where(remark => remark.StartsWith(kind, StringComparison.Ordinal)).Select(remark => remark[kind.Length..]),
    ];
}

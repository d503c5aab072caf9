using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Writes the report of a run, a study or a comparison.</summary>
internal static class Report
{
    /// <summary>The key of meta that holds the notes and warnings that were printed before the runs, a paragraph each.</summary>
    public const string RemarksKey = "remarks";

    /// <param name="drawsAll">See <see cref="RoundCharts"/>.</param>
    /// <param name="scenario">That of a single run, if the caller has it, which spares starting the TOML parser.</param>
    /// <returns>The page's path, and the figures behind it.</returns>
    public static (string Path, StudyStatistics Statistics) Write(ResultsReader results, bool drawsAll = false, Scenario? scenario = null)
    {
        var statistics = new StudyStatistics(results);
        var page = results.Meta.GetValueOrDefault("command") == "sweep"
            ? OfStudy(results, statistics, drawsAll)
            : RunReport.Of(results, statistics, scenario ?? results.ScenarioOf(results.Run(1)));
        page.Section("Scenario", $"Computed by wsn {results.Meta.GetValueOrDefault("program_version")} with OR-Tools {results.Meta.GetValueOrDefault("ortools_version")}.");
        foreach (var (protocol, build) in StoredPlugins.In(results))
        {
            var isBuiltIn = ProtocolSources.IsBuiltIn(protocol);
            page.Paragraph(isBuiltIn ? $"The own metrics of {protocol} are from {build}." : $"{protocol} is from {build}.");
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

    /// <returns>The page's path.</returns>
    public static string Write(Comparison comparison, string folder)
    {
        var report = new StudyReport(comparison.Merged, comparison.Statistics, drawsAll: false);
        var page = report.NewPage("Comparison of");
        page.Section("Keys that differ", comparison.DifferingKeys.Rows.Any() ? null : "None: the scenarios and seeds are the same.");
        page.Table(comparison.DifferingKeys);
        foreach (var warning in comparison.Warnings)
        {
            page.Warning(warning);
        }

        report.AddTo(page);
        return page.Save(folder);
    }

    public static void AddWarnings(ReportPage page, ResultsReader results, Caveats caveats)
    {
        string?[] warnings =
        [
            StoredCaveats.Of(results),
            caveats.CutShort,
            caveats.HasUnproven ? $"Some decisions are unproven. Decisions: {caveats.Decisions}." : null,
            caveats.DrainedByRadio,
            caveats.LateDecisions,
            caveats.RecalledProtocols,
            OldRulesIn(results),
            .. Remarks(results, "warning: "),
        ];
        foreach (var warning in warnings.OfType<string>())
        {
            page.Warning(warning);
        }
    }

    public static void AddAvailability(ReportPage page, StudyStatistics statistics)
    {
        page.Section("Availability", "Drained sensors harvest and come back, so coverage can fall and recover. An outage is a stretch of rounds below a level.");
        page.Table(StudyTables.Availabilities(statistics));
    }

    public static void BeginOwnMetrics(ReportPage page, StudyStatistics statistics)
    {
        var measures = statistics.OwnMeasures;
        var cutShort = statistics.Caveats.CutShort is null ? "" : " A run that was cut short has only the rounds that it ran.";
        page.Section("Own metrics", $"What protocols have recorded, and what plugins have measured.{cutShort}");
        foreach (var caveat in measures.Select(own => own.Caveat).OfType<string>())
        {
            page.Warning(caveat);
        }

        page.Table((["Own metric", "label", "of a round"], measures.Select(own => new[] { own.Measure, own.Label, own.OfRound })));
        page.Table(StudyTables.OwnMetrics(statistics));
    }

    private static string? OldRulesIn(ResultsReader results)
    {
        var followed = new[] { ReleaseVersion.OneZero, ReleaseVersion.OneOne }.Select(release => release.Name()).Where(IsFollowed).ToList();
        return followed.Count == 0 ? null
            : $"There are runs by the rules of release {string.Join(" and ", followed)}, with any errors that have been corrected since. "
            + $"For corrected results, run them into a new folder without {Keys.Compatibility.Name}.";

        bool IsFollowed(string release) => results.Database.Scalar(
            "SELECT 1 FROM scenarios WHERE instr(replace(toml, '\"', ''), @1)", $"\n{Keys.Compatibility.Name} = {release}\n") is not null;
    }

    private static ReportPage OfStudy(ResultsReader results, StudyStatistics statistics, bool drawsAll)
    {
        var report = new StudyReport(results, statistics, drawsAll);
        var page = report.NewPage("Study");
        report.AddTo(page);
        return page;
    }

    private static List<string> Remarks(ResultsReader results, string kind) =>
    [
        .. results.Meta.GetValueOrDefault(RemarksKey, "").Split("\n\n").Where(remark => remark.StartsWith(kind, StringComparison.Ordinal)).Select(remark => remark[kind.Length..]),
    ];
}

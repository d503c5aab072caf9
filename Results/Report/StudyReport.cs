using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The report of a sweep or a comparison: a few charts and the means first, and the other charts folded away.</summary>
internal sealed class StudyReport(ResultsReader results, StudyStatistics statistics, bool drawsAll)
{
    private const int FiguresInOverview = 4;

    private readonly KeyCharts? byKey = statistics.Grid.Axes.Count > 0 ? new KeyCharts(statistics) : null;

    public ReportPage NewPage(string kind) => new(
        $"{kind} {results.Meta.GetValueOrDefault("study")}",
        $"{Wording.Count(statistics.Runs.Count(), "run")} in {Wording.Count(statistics.Groups.Count, "combination")}. "
        + "Every figure is a mean over runs; ±, bars and bands are 95% confidence intervals (Student's t).");

    public void AddTo(ReportPage page)
    {
        page.Section("At a glance", "A lifetime counts the rounds before coverage first falls below its level.");
        var failed = results.Database.Query("SELECT * FROM failed_runs ORDER BY run").ToList();
        if (failed.Count > 0)
        {
            page.Warning($"{Wording.Count(failed.Count, "run")} failed and are left out. The first, run {failed[0]["run"]}: {failed[0]["cause"]}");
        }

        if (statistics.Groups.Count == 0)
        {
            page.Paragraph("No run has finished yet.");
            return;
        }

        var byRound = new RoundCharts(results, statistics, drawsAll);
        Report.AddWarnings(page, results, statistics.Caveats);
        page.Figures((byKey?.Overview() ?? []).Concat(byRound.Overview()).Take(FiguresInOverview));
        if (statistics.Harvests)
        {
            Report.AddAvailability(page, statistics);
            byKey?.AddAvailability(page);
        }

        AddLifetimes(page);
        AddDifferences(page);
        AddOwnMetrics(page, byRound);
        if (statistics.HasSink)
        {
            page.Section("Reports to the sink", "Each active sensor makes one report a round.");
            page.Table(StudyTables.Delivery(statistics));
            byKey?.AddDelivery(page);
        }

        page.Section("By round", "A run that has ended counts as zero in later rounds, so the curves are not lifted by the runs that last longest.");
        byRound.AddTo(page);

        page.Section("Traffic", "A flooded packet counts once for each hop that is sent or received. A run that ends sooner has smaller totals, so compare rounds too.");
        byKey?.AddTraffic(page);
        byRound.AddTraffic(page);
        page.Figures("Maps of radio energy", FieldMaps.OfFirstAndLast(results, statistics.Groups, (maps, label) => maps.HotSpots(label)));
        page.Table("Totals of a run, by type of packet", isOpen: byKey is null, StudyTables.Traffic(statistics));
        if (statistics.HasMac)
        {
            new ChannelSection(results, statistics).AddStudy(page, byKey);
        }
    }

    private void AddLifetimes(ReportPage page)
    {
        var (goal, caveats) = (statistics.Goal, statistics.Caveats);
        page.Section("Lifetimes", $"In rounds, for the coverage of {(statistics.HasTargets ? "the targets" : "primary points")} and of the area, at 95% and 50%.");
        page.Table(StudyTables.Means(statistics));
        var share = statistics.Groups.All(group => group.Harvests)
            ? "With a harvest, no bound is computed."
            : $"{goal.Share} is {goal.Lifetime} over the most that any schedule of the same network could reach.";
        page.Paragraph($"{share} {caveats.LeftOutOfShare} Decisions: {caveats.Decisions}.");
        page.Table("Lifetime at each level, in rounds and hours", isOpen: statistics.HasOwnLevels, StudyTables.Levels(statistics));
        byKey?.AddOutcomes(page);
    }

    private void AddOwnMetrics(ReportPage page, RoundCharts byRound)
    {
        if (statistics.OwnMeasures.Count == 0)
        {
            return;
        }

        Report.BeginOwnMetrics(page, statistics);
        page.Paragraph("A curve by round is the mean over the runs that have a value in that round. So its end may rest on few runs.");
        byKey?.AddOwnMetrics(page);
        byRound.AddOwnMetrics(page);
    }

    private void AddDifferences(ReportPage page)
    {
        if (statistics.Grid is not { Pairings.Count: > 0, ComparedKey: { } key } grid)
        {
            return;
        }

        page.Section(
            "Paired differences",
            $"Each minus {grid.ValuesOf(key)[0]}, run by run on the same seeds. A difference is significant at the 5% level when its interval leaves out zero."
            + (statistics.Caveats.CutShort is null ? "" : " That holds only where no run was cut short: ≥ and ≤ mark bounds, and ? a difference of two bounds, which is neither."));
        page.Table(StudyTables.Differences(statistics));
        byKey!.AddDifferences(page);
    }
}

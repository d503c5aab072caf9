using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The report of a single run.</summary>
internal static class RunReport
{
    private static readonly (string Head, string Column)[] Accounts =
    [
        ("Initial", "initial_j"),
        ("Harvested", "harvested_j"),
        ("Active", "active_j"),
        ("Asleep", "sleep_j"),
        ("Sending", "tx_j"),
        ("Receiving", "rx_j"),
        ("Listening or off", "listen_j"),
        ("Deciding", "compute_j"),
        ("Left", "remaining_j"),
    ];

    public static ReportPage Of(ResultsReader results, StudyStatistics statistics, Scenario scenario)
    {
        var run = results.Run(1);
        var groups = statistics.Groups;
        var field = ResultsReader.FieldOf(run);
        var page = new ReportPage(
            $"{run.Text("protocol")} on {Wording.Count(run.Long("sensors"), "sensor")}{(statistics.HasTargets ? $" and {Wording.Count(run.Long("targets"), "target")}" : "")}",
            $"{field.Width:0.###} × {field.Height:0.###} m in {Wording.Count(field.Subregions, "subregion")}, seed {run.Long("seed")}, fingerprint {run.Text("fingerprint")}");

        page.Section("Lifetime", "A lifetime counts the rounds before coverage first falls below its level.");
        var caveats = statistics.Caveats;
        var k = scenario.CoverageK;
        page.Facts([
            Fact("Rounds", "rounds"),
            .. LifetimesOf(statistics.HasTargets ? CoverageMetric.Targets : CoverageMetric.Primary),
            .. LifetimesOf(CoverageMetric.Area),
            .. statistics.FurtherCoverages.SelectMany(LifetimesOf),
            Fact("Connected", "connected_rounds"),
            Fact("First death in round", StudyStatistics.FirstDeath),
            statistics.Harvests
                ? Fact($"{statistics.Goal.Coverage.OneWord} 95%: longest outage", statistics.Goal.Outage)
                : ($"{statistics.Goal.Coverage.OneWord} 95%: bound on any schedule", caveats.BoundReached),
        ]);
        Report.AddWarnings(page, results, caveats);
        page.Table(StudyTables.Levels(statistics));
        page.Paragraph($"A round is {run.Real("round_s")} s. {(k == 1 ? "" : $"A point is covered when {k} active sensors see it. ")}Decisions: {caveats.Decisions}.");

        if (statistics.Harvests)
        {
            Report.AddAvailability(page, statistics);
        }

        page.Section("Field");
        var maps = new FieldMaps(results, run, scenario);
        if (maps.CanBeDrawn)
        {
            page.Figures([maps.FirstRound()]);
        }
        else
        {
            page.Paragraph($"The field is drawn for runs of up to {FieldMaps.MostSensors:N0} sensors with output.detail = \"full\".");
        }

        if (statistics.HasSink)
        {
            page.Section("Reports to the sink", "Each active sensor makes one report a round. Delivered coverage counts only sensors whose report arrived.");
            page.Table(StudyTables.Delivery(statistics));
        }

        var byRound = new RoundCharts(results, statistics);
        if (statistics.OwnMeasures.Count > 0)
        {
            Report.BeginOwnMetrics(page, statistics);
            page.Figures(byRound.OwnMetricsOfSingleRun());
        }

        page.Section("By round");
        page.Figures(byRound.OfSingleRun());

        if (run.Long("packets_sent") > 0)
        {
            page.Section("Traffic", "A flooded packet counts once for each hop that is sent or received.");
            page.Table(StudyTables.Traffic(statistics));
            page.Figures(TrafficCharts.Of(results, groups[0]).Concat(maps.CanBeDrawn ? [maps.HotSpots("")] : []));
        }

        if (statistics.HasMac)
        {
            new ChannelSection(results, statistics).AddRun(page, maps);
        }

        page.Section("Energy", "All batteries together, in joules.");
        var accounts = Array.FindAll(Accounts, account => account.Column != "harvested_j" || run.Real(account.Column) > 0);
        page.Table(([.. accounts.Select(account => account.Head)], [[.. accounts.Select(account => $"{run.Real(account.Column):#,0.####}")]]));
        var times = results.Database.Query("SELECT SUM(sending_s), SUM(receiving_s), SUM(listening_s), SUM(off_s) FROM radio_time").Single().Values;
        if (times[0] is not null)
        {
            page.Paragraph("All radios together, in seconds.");
            page.Table((["Sending", "Receiving", "Listening", "Off"], [[.. times.Select(seconds => $"{seconds:#,0.###}")]]));
        }

        return page;

        (string, string) Fact(string name, string measure) => (name, $"{statistics.Of(groups[0], measure)}");

        IEnumerable<(string, string)> LifetimesOf(CoverageMetric coverage) =>
            coverage.Lifetimes.Select(lifetime => Fact($"{Words.OfColumn(lifetime)} covered", lifetime));
    }
}

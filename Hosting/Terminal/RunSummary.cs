using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>What wsn run prints.</summary>
internal static class RunSummary
{
    private const int MostRoundsListed = 40;
    private const int BarWidth = 20;

    private static readonly (string Header, string Sql, string Format)[] MacColumns =
    [
        .. StudyStatistics.MacColumns.Select(column => (column.Replace('_', ' '), $"SUM({column})", "N0")),
        ("delay, ms", StudyStatistics.MeanDelayMs, "N2"),
    ];

    public static void Print(ResultsReader results, StudyStatistics statistics, string workers, TimeSpan elapsed, string database, string report) =>
        StandardOutput.Print($"""
            {Text(results, statistics, workers)}
            Results      {database}
            Report       {report}
            Time         {ProgressDisplay.Duration(elapsed)}
            """);

    /// <param name="workers">A paragraph on the cluster, or nothing.</param>
    public static string Text(ResultsReader results, StudyStatistics statistics, string workers)
    {
        var run = statistics.Runs.Single();
        var field = ResultsReader.FieldOf(run);
        var rounds = results.Database.Query("SELECT * FROM rounds ORDER BY round").ToList();
        var failed = rounds.Sum(round => round.Long("failed"));
        var solving = run.Long("decisions") == 0 ? "" : $" ({rounds.Sum(round => round.Real("decision_s")):N2} s)";
        var (levelsHeader, levels) = StudyTables.Levels(statistics);
        var (availabilityHeader, availability) = StudyTables.Availabilities(statistics);
        var (deliveryHeader, delivery) = StudyTables.Delivery(statistics);
        var targets = statistics.HasTargets ? $" and {Wording.Count(run.Long("targets"), "target")}" : "";
        var computing = run.Real("compute_s") > 0 ? $"\nComputing    {run.Real("compute_s"):#,0.###} simulated seconds, over all leaders" : "";
        var atMost = statistics.Goal.IsBoundBeatenIn(run) || statistics.Harvests ? "" : "at most ";
        string?[] parts =
        [
            $"{run["protocol"]} on {Wording.Count(run.Long("sensors"), "sensor")}{targets}, {field.Width:0.###} × {field.Height:0.###} m in {Wording.Count(field.Subregions, "subregion")}, seed {run["seed"]}",
            rounds.Count == 0 ? null : Rounds(rounds, statistics.HasTargets),
            TextTable.Of(levelsHeader, levels),
            statistics.Harvests ? TextTable.Of(availabilityHeader, availability) : null,
            statistics.Caveats.CutShort,
            statistics.HasSink ? TextTable.Of(deliveryHeader, delivery, leftColumns: 0) : null,
            OwnMetricsText.Of(statistics),
            Traffic(results, statistics.HasMac),
            $"""
            {workers}Rounds       {Of("rounds")}, connected for the first {Of("connected_rounds")}{(failed == 0 ? "" : $"; {Wording.Count(failed, "sensor")} failed")}
            First death  in round {Of(StudyStatistics.FirstDeath)}
            Bound        any schedule's rounds with 95% of the {statistics.Goal.Covered}: {atMost}{statistics.Caveats.BoundReached}
            Energy       {Energy(run)}
            Decisions    {statistics.Caveats.Decisions}{solving}{computing}
            Fingerprint  {run["fingerprint"]}
            """,
        ];
        return string.Join("\n\n", parts.OfType<string>());

        Estimate Of(string measure) => statistics.Of(statistics.Groups[0], measure)!.Value;
    }

    private static string Energy(Row run)
    {
        var listening = run.Real("listen_j");
        var radio = $"{run.Real("tx_j") + run.Real("rx_j") + listening:N3} J radio{(listening > 0 ? $" ({listening:N3} J of it listening or off)" : "")}";
        var source = run.Long("mains_sensors") > 0 ? "harvested or from the mains" : "harvested";
        var harvested = run.Real("harvested_j") > 0 ? $"; {run["harvested_j"]:N1} J {source}" : "";
        return $"{run["active_j"]:N1} J active, {run["sleep_j"]:N3} J asleep, {radio}, {run["compute_j"]:#,0.###} J deciding, "
            + $"{run["remaining_j"]:N1} J left{harvested}";
    }

    private static string? Traffic(ResultsReader results, bool hasMac)
    {
        (string Header, string Sql, string Format)[] columns =
        [
            ("sent", "SUM(sent)", "N0"),
            ("received", "SUM(received)", "N0"),
            ("lost", "SUM(lost)", "N0"),
            ("bits sent", "SUM(bits_sent)", "N0"),
            ("joules", "SUM(energy_j)", "#,0.000000"),
            .. hasMac ? MacColumns : [],
        ];
        var sums = results.Database
            .Query($"SELECT type, {string.Join(", ", columns.Select(column => column.Sql))} FROM traffic GROUP BY type ORDER BY SUM(received) DESC, type")
            .Select(row => (string[])[row.Text("type"), .. columns.Select((column, i) => (row.Values[i + 1] as IFormattable)?.ToString(column.Format, null) ?? "")])
            .ToList();
        return sums.Count == 0 ? null : TextTable.Of(["Traffic", .. columns.Select(column => column.Header)], sums);
    }

    private static string Rounds(List<Row> rounds, bool hasTargets)
    {
        var (header, column) = hasTargets ? ("targets", CoverageMetric.Targets.Name) : ("coverage", "coverage_ratio");
        var every = (rounds.Count + MostRoundsListed - 1) / MostRoundsListed;
        return TextTable.Of(
            ["Round", "taking part", "active", "connected", "area", header, ""],
            rounds.Where((_, i) => i % every == 0 || i == rounds.Count - 1).Select(round => new[]
            {
                $"{round["round"]}", $"{round["participants"]:N0}", $"{round["active"]:N0}", round.Long("connected") == 1 ? "yes" : "no",
                $"{round["area_coverage_ratio"]:0.000}", $"{round[column]:0.000}",
                new string('█', (int)Math.Round(round.Real(column) * BarWidth)).PadRight(BarWidth, '·'),
            }),
            leftColumns: 0);
    }
}

using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>What wsn run prints.</summary>
internal static class RunSummary
{
    private const int MostRoundsListed = 40;
    private const int BarWidth = 20;

    public static void Print(ResultsReader results, StudyStatistics statistics, string workers, TimeSpan elapsed, string database, string report)
    {
        var run = statistics.Runs.Single();
        var field = ResultsReader.FieldOf(run);
        var rounds = results.Database.Query("SELECT * FROM rounds ORDER BY round").ToList();
        var failed = rounds.Sum(round => round.Long("failed"));
        var solving = run.Long("decisions") == 0 ? "" : $" ({rounds.Sum(round => round.Real("decision_s")):N2} s)";
        var (levelsHeader, levels) = StudyTables.Levels(statistics);
        var bound = Wording.ShareOfBound(run.Int("area_lifetime95"), run.Int("network_bound95"), Of("area_lifetime95").CutShort > 0);
        string?[] parts =
        [
            $"{run["protocol"]} on {Wording.Count(run.Long("sensors"), "sensor")}, {field.Width:0.###} × {field.Height:0.###} m in {Wording.Count(field.Subregions, "subregion")}, seed {run["seed"]}",
            rounds.Count == 0 ? null : Rounds(rounds),
            TextTable.Of(levelsHeader, levels),
            statistics.Caveats.CutShort,
            Traffic(results),
            $"""
            {workers}Rounds       {Of("rounds")}, connected for the first {Of("connected_rounds")}{(failed == 0 ? "" : $"; {Wording.Count(failed, "sensor")} failed")}
            First death  in round {Of(StudyStatistics.FirstDeath)}
            Bound        any schedule's rounds with 95% of the area: at most {bound}
            Energy       {Energy(run)}
            Decisions    {statistics.Caveats.Decisions}{solving}
            Fingerprint  {run["fingerprint"]}
            Results      {database}
            Report       {report}
            Time         {ProgressDisplay.Duration(elapsed)}
            """,
        ];
        StandardOutput.Print(string.Join("\n\n", parts.OfType<string>()));

        Estimate Of(string measure) => statistics.Of(statistics.Groups[0], measure)!.Value;
    }

    private static string Energy(Row run) =>
        $"{run["active_j"]:N1} J active, {run["sleep_j"]:N3} J asleep, {run.Real("tx_j") + run.Real("rx_j"):N3} J radio, {run["compute_j"]:#,0.###} J deciding, {run["remaining_j"]:N1} J left";

    private static string? Traffic(ResultsReader results)
    {
        var sums = results.Database
            .Query("SELECT type, SUM(sent), SUM(received), SUM(lost), SUM(bits_sent), SUM(energy_j) FROM traffic GROUP BY type ORDER BY SUM(received) DESC, type")
            .Select(row => row.Values)
            .ToList();
        return sums.Count == 0 ? null : TextTable.Of(
            ["Traffic", "sent", "received", "lost", "bits sent", "joules"],
            sums.Select(sum => new[] { $"{sum[0]}", $"{sum[1]:N0}", $"{sum[2]:N0}", $"{sum[3]:N0}", $"{sum[4]:N0}", $"{sum[5]:#,0.000000}" }));
    }

    private static string Rounds(List<Row> rounds)
    {
        var every = (rounds.Count + MostRoundsListed - 1) / MostRoundsListed;
        return TextTable.Of(
            ["Round", "taking part", "active", "connected", "area", "coverage", ""],
            rounds.Where((_, i) => i % every == 0 || i == rounds.Count - 1).Select(round => new[]
            {
                $"{round["round"]}", $"{round["participants"]:N0}", $"{round["active"]:N0}", round.Long("connected") == 1 ? "yes" : "no",
                $"{round["area_coverage_ratio"]:0.000}", $"{round["coverage_ratio"]:0.000}",
                new string('█', (int)Math.Round(round.Real("coverage_ratio") * BarWidth)).PadRight(BarWidth, '·'),
            }),
            leftColumns: 0);
    }
}

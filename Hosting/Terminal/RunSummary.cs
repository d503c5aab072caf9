using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>What wsn run prints.</summary>
internal static class RunSummary
{
    private const int MostRoundsListed = 40;
    private const int BarWidth = 20;

    public static void Print(RunResult result, StudyStatistics statistics, string workers, TimeSpan elapsed, string database, string report)
    {
        var (network, field, energy, solver) = (result.Network, result.Network.Field, result.Energy, result.Solver);
        var failed = result.Rounds.Sum(round => round.Tally.Failed);
        var caveats = new Caveats(statistics);
        var (levelsHeader, levels) = StudyTables.Levels(statistics);
        var bound = Wording.ShareOfBound(result.AreaLifetime95, result.NetworkBound95, Of("area_lifetime95").CutShort > 0);
        string?[] parts =
        [
            $"{result.Scenario.Get(Keys.Protocol)} on {Wording.Count(network.Count, "sensor")}, {field.Width:0.###} × {field.Height:0.###} m in {Wording.Count(field.Subregions, "subregion")}, seed {result.Scenario.Seed}",
            result.Rounds.Count == 0 ? null : Rounds(result),
            TextTable.Of(levelsHeader, levels),
            caveats.CutShort,
            result.Traffic.Count == 0 ? null : TextTable.Of(
                ["Traffic", "sent", "received", "lost", "bits sent", "joules"],
                result.Traffic.Select(t => new[] { t.Type, $"{t.Sent:N0}", $"{t.Received:N0}", $"{t.Lost:N0}", $"{t.BitsSent:N0}", $"{t.EnergyJ:#,0.000000}" })),
            $"""
            {workers}Rounds       {Of("rounds")}, connected for the first {Of("connected_rounds")}{(failed == 0 ? "" : $"; {Wording.Count(failed, "sensor")} failed")}
            First death  in round {Of(StudyStatistics.FirstDeath)}
            Bound        any schedule's rounds with 95% of the area: at most {bound}
            Energy       {energy.ActiveJ:N1} J active, {energy.SleepJ:N3} J asleep, {energy.TxJ + energy.RxJ:N3} J radio, {energy.ComputeJ:#,0.###} J deciding, {energy.RemainingJ:N1} J left
            Decisions    {caveats.Decisions}{(solver.Decisions == 0 ? "" : $" ({solver.Seconds:N2} s)")}
            Fingerprint  {result.Fingerprint}
            Results      {database}
            Report       {report}
            Time         {ProgressDisplay.Duration(elapsed)}
            """,
        ];
        StandardOutput.Print(string.Join("\n\n", parts.OfType<string>()));

        Estimate Of(string measure) => statistics.Of(statistics.Groups[0], measure)!.Value;
    }

    private static string Rounds(RunResult result)
    {
        var every = (result.Rounds.Count + MostRoundsListed - 1) / MostRoundsListed;
        return TextTable.Of(
            ["Round", "taking part", "active", "connected", "area", "coverage", ""],
            result.Rounds.Where(round => (round.Round - 1) % every == 0 || round.Round == result.Rounds.Count).Select(round => new[]
            {
                $"{round.Round}", $"{round.Tally.Participants:N0}", $"{round.Tally.Active:N0}", round.Metrics.Connected ? "yes" : "no",
                $"{round.Metrics.AreaCoverageRatio:0.000}", $"{round.Metrics.CoverageRatio:0.000}",
                new string('█', (int)Math.Round(round.Metrics.CoverageRatio * BarWidth)).PadRight(BarWidth, '·'),
            }),
            leftColumns: 0);
    }
}

using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>What happened in each round, in the field and in each subregion.</summary>
internal static class RoundTables
{
    private static readonly Table<RoundRow> RoundColumns = new("", "")
    {
        { "participants", r => r.Tally.Participants },
        { "active", r => r.Tally.Active },
        CoverageColumns(sinceFormat: 1),
        { "active_ratio", r => r.Round.ActiveRatio },
        { "energy_saving_ratio", r => r.Round.EnergySavingRatio },
        { "connected", r => r.Round.Metrics.Connected ? 1 : 0 },
        { "energy_j", r => r.Tally.EnergyJ },
        { "decision_s", r => r.Tally.Solver.Seconds },
        { "decisions", r => r.Tally.Solver.Decisions },
        { "unproven_decisions", r => r.Tally.Solver.Unproven },
        { "worst_gap", r => r.Tally.Solver.WorstGap },
        { "failed", r => r.Tally.Failed },
        { "leaders", r => r.Tally.Leaders },
        { "without_order", r => r.Tally.WithoutOrder },
        { "time_to_decision_s", r => r.Tally.TimeToDecisionSeconds },
        CoverageColumns(sinceFormat: 2),
        { "reports_delivered", r => r.Tally.Delivered?.Reports },
        { "report_delay_s", r => r.Tally.Delivered?.MeanDelaySeconds },
        { "harvested_j", r => r.Tally.HarvestedJ },
        { "late_decisions", r => r.Tally.Solver.Late },
        { "compute_s", r => r.Tally.Solver.ComputeSeconds },
    };

    public static IRunTable Rounds { get; } = new RunTable<RoundRow>(
        "rounds", "run, round", Detail.Summary, RoundsOf)
    {
        { "run", r => r.Run },
        { "round", r => r.Round.Round },
        RoundColumns,
    };

    public static IRunTable Subregions { get; } = new RunTable<RoundRow>(
        "subregions", "run, round, subregion", Detail.Full, SubregionsOf)
    {
        { "run", r => r.Run },
        { "round", r => r.Round.Round },
        { "subregion", r => r.Subregion + 1 },
        RoundColumns,
    };

    /// <summary>A round's row of the table rounds, without its run.</summary>
    public static IEnumerable<(string Column, Cell Value)> CellsOf(RoundResult round, Func<CoverageMetric, double?> shareOf)
    {
        var row = new RoundRow(Run: 0, Subregion: null, round, shareOf);
        return RoundColumns.Select(column => (column.Name, column.Value(row))).Prepend(("round", (long?)round.Round));
    }

    /// <summary>Round by round, and within that by subregion.</summary>
    public static IEnumerable<RoundRow> SubregionsOf(int run, RunResult result) =>
        from round in result.Rounds
        from subregion in Enumerable.Range(0, result.Subregions.Count)
        select RowOf(run, subregion, result.Subregions[subregion].Rounds[round.Round - 1], result);

    private static IEnumerable<RoundRow> RoundsOf(int run, RunResult result) =>
        result.Rounds.Select(round => RowOf(run, subregion: null, round, result));

    private static RoundRow RowOf(int run, int? subregion, RoundResult round, RunResult result) =>
        new(run, subregion, round, metric => result.Coverage.Share(metric, round.Round, subregion));

    private static Table<RoundRow> CoverageColumns(int sinceFormat)
    {
        var columns = new Table<RoundRow>("", "");
        foreach (var metric in CoverageMetric.OfFormat(sinceFormat))
        {
            columns.Add(metric.Name, r => r.ShareOf(metric));
        }

        return columns;
    }

    /// <param name="Subregion">Null for the whole field.</param>
    internal sealed record RoundRow(int Run, int? Subregion, RoundResult Round, Func<CoverageMetric, double?> ShareOf)
    {
        public RoundTally Tally => Round.Tally;
    }
}

using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The table runs. Where a run takes place, its place in the study is not known, so the table has two parts.</summary>
internal static class RunsTable
{
    /// <summary>The columns of runs that follow from a run alone. None is wall time, so a repeated study gives the same table to the byte.</summary>
    public static Table<OutcomeRow> Outcome { get; } = new("", "")
    {
        { "run", r => r.Run },
        { "protocol", r => r.Result.Scenario.Get(Keys.Protocol) },
        { "sensors", r => r.Result.Network.Count },
        { "seed", r => r.Result.Scenario.Seed },
        { "fingerprint", r => r.Result.Fingerprint },
        { "rounds", r => r.Result.Rounds.Count },
        CoverageColumns(sinceFormat: 1),
        { "connected_rounds", r => r.Result.ConnectedRounds },
        { "lifetime_bound95", r => r.Result.LifetimeBound95 },
        { "decisions", r => r.Result.Solver.Decisions },
        { "unproven_decisions", r => r.Result.Solver.Unproven },
        { "worst_gap", r => r.Result.Solver.WorstGap },
        { "packets_sent", r => r.Result.Traffic.Sum(t => t.Sent) },
        { "packets_received", r => r.Result.Traffic.Sum(t => t.Received) },
        { "packets_lost", r => r.Result.Traffic.Sum(t => t.Lost) },
        { "initial_j", r => r.Result.Network.EnergiesJ.Sum() },
        SensorTables.LedgerColumns.Within<OutcomeRow>(r => r.Result.Energy),
        { "field_x_m", r => r.Result.Network.Field.Origin.X },
        { "field_y_m", r => r.Result.Network.Field.Origin.Y },
        { "field_width_m", r => r.Result.Network.Field.Width },
        { "field_height_m", r => r.Result.Network.Field.Height },
        { "subregion_columns", r => r.Result.Network.Field.Columns },
        { "subregion_rows", r => r.Result.Network.Field.Rows },
        { "stopped_early", r => r.Result.StoppedEarly ? 1 : 0 },
        { "first_death_round", r => r.Result.FirstDeathRound },
        { "network_bound95", r => r.Result.Scenario.Harvests ? null : (int?)r.Result.NetworkBound95 },
        { "heuristic_decisions", r => r.Result.Solver.Heuristic },
        { "round_s", r => r.Result.Scenario.Get(Keys.RoundSeconds) },
        { "listen_j", r => r.Result.Energy.ListenJ },
        { "targets", r => r.Result.Network.Targets?.Count },
        CoverageColumns(sinceFormat: 2),
        { "reports_delivered", r => r.Result.Delivered?.Reports },
        { "report_delay_s", r => r.Result.Delivered?.MeanDelaySeconds },
        { "sensors_near_sink", r => r.Result.Network.Sink is null ? null : (int?)r.Result.Network.Outline.SensorsNearSink },
        { "radio_near_sink_j", r => r.Result.Network.Sink is null ? null : (double?)r.Result.RadioNearSinkJ },
        { "harvested_j", r => r.Result.Energy.HarvestedJ },
        { "capacity_j", r => CapacityOf(r.Result.Network) },
        { "mains_sensors", r => r.Result.Network.IsOnMains?.Count(isOn => isOn) ?? 0 },
        { "late_decisions", r => r.Result.Solver.Late },
        { "compute_s", r => r.Result.Solver.ComputeSeconds },
    };

    /// <summary>The columns of runs that follow from its place in the study.</summary>
    public static Table<PlannedRun> Plan(IReadOnlyList<string> variedKeys) => new("", "")
    {
        variedKeys.Select((key, i) => new Table<PlannedRun>.TableColumn(key, "", plan => Cell.Of(StoredGrid.ValueOf(plan.Combination.Values[i])))),
        { "combination", plan => plan.Combination.Number },
    };

    /// <summary>Both kinds of column, in their released order.</summary>
    public static ITable Whole(IReadOnlyList<string> variedKeys)
    {
        var columns = Outcome.Within<RunRow>(r => new OutcomeRow(r.Plan.Number, r.Result)).ToList();
        var planned = Plan(variedKeys).Within<RunRow>(r => r.Plan).ToList();
        columns.InsertRange(columns.FindIndex(column => column.Name == "fingerprint"), planned[..^1]);
        columns.Insert(columns.FindIndex(column => column.Name == "field_x_m"), planned[^1]);
        return new Table<RunRow>("runs", "run") { columns };
    }

    private static double? CapacityOf(Network network) =>
        network.Scenario.Harvests ? Enumerable.Range(0, network.Count).Sum(network.CapacityOf) : null;

    private static Table<OutcomeRow> CoverageColumns(int sinceFormat)
    {
        var columns = new Table<OutcomeRow>("", "");
        foreach (var metric in CoverageMetric.OfFormat(sinceFormat))
        {
            columns.Add(metric.Lifetime95, r => r.Result.Coverage.Lifetime(metric, RunResult.HighCoverage));
            columns.Add(metric.Lifetime50, r => r.Result.Coverage.Lifetime(metric, RunResult.HalfCoverage));
            if (metric == CoverageMetric.Targets)
            {
                columns.Add(Goal.Targets.Bound, r => r.Result.TargetBound95);
            }
        }

        return columns;
    }

    internal sealed record OutcomeRow(int Run, RunResult Result);

    private sealed record RunRow(PlannedRun Plan, RunResult Result);
}

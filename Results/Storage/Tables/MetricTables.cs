using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>What protocols have recorded, and what plugins have measured.</summary>
internal static class MetricTables
{
    public static IRunTable ByRound { get; } = new RunTable<MetricOfRound>(
        "metrics", "run, round, name", Detail.Summary, RoundsOf, sinceFormat: 3)
    {
        { "run", m => m.Run },
        { "round", m => m.Round },
        { "name", m => m.Metric.Quantity.Name },
        { "value", m => m.Metric.ByRound[m.Round - 1] },
    };

    /// <summary>With each declaration, so that results can be shown without their plugin.</summary>
    public static IRunTable ByRun { get; } = new RunTable<MetricOfRun>(
        "run_metrics", "run, name", Detail.Summary, RunOf, sinceFormat: 3)
    {
        { "run", m => m.Run },
        { "name", m => m.Metric.Quantity.Name },
        { "value", m => m.Metric.OfRun },
        { "unit", m => m.Metric.Quantity.Unit },
        { "label", m => m.Metric.Quantity.Label },
        { "over_sensors", m => m.Metric.IsRecorded ? NameOf(m.Metric.Quantity.OverSensors) : null },
        { "over_rounds", m => NameOf(m.Metric.Quantity.OverRounds) },
    };

    public static IRunTable BySensor { get; } = new RunTable<MetricOfSensor>(
        "sensor_metrics", "run, round, name, place", Detail.Full, SensorsOf, sinceFormat: 3)
    {
        { "run", m => m.Run },
        { "round", m => m.Round },
        { "id", m => m.Ids.IdOf(m.Recorded.Sensor) },
        { "name", m => m.Recorded.Quantity.Name },
        { "value", m => m.Recorded.Value },
        { "place", m => m.Recorded.Sensor + 1 },
    };

    private static string NameOf(Statistic statistic) => statistic.ToString().ToLowerInvariant();

    private static IEnumerable<MetricOfRun> RunOf(int run, RunResult result) =>
        result.OwnMetrics.Values.Select(metric => new MetricOfRun(run, metric));

    private static IEnumerable<MetricOfRound> RoundsOf(int run, RunResult result) =>
        from round in result.Rounds
        from metric in result.OwnMetrics.Values
        where metric.ByRound[round.Round - 1] is not null
        select new MetricOfRound(run, round.Round, metric);

    private static IEnumerable<MetricOfSensor> SensorsOf(int run, RunResult result) =>
        from round in result.Rounds
        where round.Tally.Recorded.Length > 0
        from part in result.Subregions
        from recorded in part.Sensors?.Recorded.ElementAtOrDefault(round.Round - 1) ?? []
        select new MetricOfSensor(run, round.Round, result.Network.Deployment, recorded);

    private sealed record MetricOfRun(int Run, OwnMetric Metric);

    private sealed record MetricOfRound(int Run, int Round, OwnMetric Metric);

    private sealed record MetricOfSensor(int Run, int Round, Deployment Ids, RecordedValue Recorded);
}

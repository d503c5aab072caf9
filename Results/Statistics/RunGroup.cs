using System.Globalization;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The finished runs of one combination of a study.</summary>
/// <param name="Values">The combination's value of each varied key.</param>
/// <param name="Runs">Their rows of the runs table.</param>
internal sealed record RunGroup(int Combination, IReadOnlyDictionary<string, object?> Values, IReadOnlyList<Row> Runs)
{
    public int Subregions => Runs[0].Int("subregion_columns") * Runs[0].Int("subregion_rows");

    public bool HasTargets => Runs[0]["targets"] is not null;

    public bool HasSink => Runs[0]["reports_delivered"] is not null;

    public bool Harvests => HasHarvest(Runs[0]);

    /// <summary>Whether its runs have a value that tells something in this column of the table rounds.</summary>
    public bool Measures(string column) =>
        column == "harvested_j" ? Harvests : CoverageMetric.All.All(metric => metric.Name != column || Has(metric));

    public static bool HasHarvest(Row run) => run["capacity_j"] is not null;

    public bool Has(CoverageMetric metric) => Runs[0][metric.Lifetime95] is not null;

    public static bool StoppedEarly(Row run) => run.Long("stopped_early") == 1;

    public static string TextOf(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public string ValueText(string key) => TextOf(Values[key]);

    /// <summary>Such as "deployment.sensors = 50, radio.loss = 0.1"; protocols, cases and compared results go by their names alone.</summary>
    public string Label(IEnumerable<string> keys) =>
        string.Join(", ", keys.Where(key => Values[key] is not null).Select(key => StudyGrid.HasNames(key) ? ValueText(key) : $"{key} = {ValueText(key)}"));
}

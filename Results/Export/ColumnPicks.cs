using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Narrows a table to some of its columns.</summary>
internal static class ColumnPicks
{
    /// <summary>What follows a measure's name in the columns of its estimate.</summary>
    public static readonly string[] EstimateEndings = ["_mean", "_sd", "_ci95_low", "_ci95_high", "_cut_short"];

    private static readonly string[] RowNames = ["baseline", "runs", "pairs", "round", "measure", "level"];

    /// <param name="names">Of columns, or of measures, which stand for all columns of their estimate or their difference.</param>
    public static Rows Only(Rows rows, IEnumerable<string> names)
    {
        var columns = rows.Columns.ToList();
        var places = names.SelectMany(name => ColumnsFor(name, columns) is [_, ..] found ? found : throw Unknown(name, columns)).Distinct().Select(column => columns.IndexOf(column)).ToList();
        return new Rows(places.ConvertAll(place => columns[place]), rows.Values.Select(row => (IReadOnlyList<object?>)places.ConvertAll(place => row[place])));
    }

    /// <summary>Of a table of estimates, as much as fits a page: what tells its rows apart, and some measures. Any other table stays whole.</summary>
    /// <param name="measures">Empty for the main lifetimes.</param>
    public static Rows ForPrint(Rows rows, IReadOnlyList<string> variedKeys, IReadOnlyList<string> measures)
    {
        var columns = rows.Columns.ToList();
        if (!columns.Exists(column => column.EndsWith("_ci95_low", StringComparison.Ordinal)))
        {
            return measures.Count == 0 ? rows : Only(rows, measures);
        }

        IReadOnlyList<string> keys = variedKeys.Count > 0 ? variedKeys : ["protocol", "sensors"];
        return Only(rows, [.. keys, .. RowNames.Where(columns.Contains), .. measures.Count > 0 ? measures : MainMeasures(columns), .. columns.Where(column => column == "cut_short")]);
    }

    private static List<string> MainMeasures(List<string> columns)
    {
        var further = CoverageMetric.Further.Select(metric => metric.Lifetime95).ToList();
        string[][] choices =
        [
            [Goal.Targets.Availability, Goal.Targets.Outage],
            [Goal.Area.Availability, Goal.Area.Outage],
            [.. CoverageMetric.Targets.Lifetimes, .. further],
            [.. CoverageMetric.Area.Lifetimes, .. further],
            ["hours", "rounds"],
            [CoverageMetric.Area.Name, "active_ratio", CoverageMetric.Targets.Name],
        ];
        return [.. (Array.Find(choices, choice => Has(choice[0])) ?? []).Where(Has)];

        bool Has(string measure) => ColumnsFor(measure, columns).Count > 0;
    }

    private static List<string> ColumnsFor(string name, List<string> columns) => columns.Contains(name)
        ? [name]
        : [.. new[] { name, $"{name}_difference" }.SelectMany(stem => EstimateEndings.Select(ending => stem + ending)).Where(columns.Contains)];

    private static InputException Unknown(string name, List<string> columns) =>
        new($"The table has no column or measure {Wording.Quote(name)}. Did you mean {Wording.Nearest(name, columns.Select(column => column.Replace("_mean", "")))}?");
}

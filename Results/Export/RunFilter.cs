using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Picks runs by their numbers and their varied values.</summary>
internal sealed class RunFilter
{
    /// <summary>Columns of runs that every study has.</summary>
    private static readonly Dictionary<string, string> Always = new() { ["protocol"] = Keys.Protocol.Name, ["sensors"] = Keys.Sensors.Name };

    private readonly ILookup<string, string> wanted;
    private readonly List<int>? combinations;

    /// <param name="runs">Such as "3,7-9"; null for all.</param>
    /// <param name="values">A run must have one of the values of each key.</param>
    public RunFilter(ResultsReader results, string? runs = null, IEnumerable<Setting>? values = null)
    {
        wanted = (values ?? []).ToLookup(setting => ColumnFor(setting.Key, results), setting => RunGroup.TextOf(StoredGrid.ValueOf(setting.Value)));
        ByNumber = runs is null ? "1" : ConditionFor(runs);
        if (runs is not null && results.Database.Scalar($"SELECT run FROM runs WHERE {ByNumber} UNION ALL SELECT run FROM failed_runs WHERE {ByNumber}") is null)
        {
            throw new InputException($"{results.Folder} has no run {Wording.Printable(runs)}. Its last is {results.Database.Scalar("SELECT MAX(run) FROM runs") ?? "not finished"}.");
        }

        combinations = wanted.Count == 0 ? null : CombinationsIn(results);
    }

    /// <summary>SQL on the column run that heeds only the numbers.</summary>
    public string ByNumber { get; }

    public bool Admits(RunGroup point) => wanted.All(key => key.Contains(ValueOf(point, key.Key)));

    /// <summary>SQL for a table with these columns. A plus keeps SQLite to the order of the table's key, which paging needs.</summary>
    public string ConditionOn(IReadOnlyList<string> columns)
    {
        var ofCombination = combinations is null ? "1" : $"combination IN ({string.Join(',', combinations)})";
        if (ByNumber == "1" && combinations is null)
        {
            return "1";
        }

        if (columns.Contains("run"))
        {
            return columns.Contains("combination") ? $"{ByNumber} AND {ofCombination}" : $"+run IN (SELECT run FROM runs WHERE {ByNumber} AND {ofCombination})";
        }

        return columns.Contains("combination")
            ? $"{ofCombination} AND {(ByNumber == "1" ? "1" : $"combination IN (SELECT combination FROM runs WHERE {ByNumber})")}"
            : throw new InputException("This table is about the whole file, so it cannot be filtered by run or value.");
    }

    private static string ColumnFor(string key, ResultsReader results)
    {
        if (results.Columns.Contains(key))
        {
            return key;
        }

        var known = results.Columns.Concat(Always.Keys).ToList();
        return Always.FirstOrDefault(column => column.Key == key || column.Value == key).Key
            ?? throw new InputException($"{results.Folder} does not vary {Wording.Quote(key)}. Did you mean {Wording.Nearest(key, known)}? Runs can be picked by {Wording.List(known)}.");
    }

    private static string ConditionFor(string runs)
    {
        var spans = runs.Split(',', StringSplitOptions.TrimEntries).Select(span => Array.ConvertAll(span.Split('-'), end => int.TryParse(end, out var number) ? number : 0)).ToList();
        if (spans.Exists(ends => ends.Length > 2 || ends[0] < 1 || ends[^1] < ends[0]))
        {
            throw new InputException($"Runs cannot be {Wording.Quote(runs)}. Give numbers and spans from 1, as in 3,7-9.");
        }

        var list = string.Join(", ", spans.Select(ends => $"({ends[0]}, {ends[^1]})"));
        return $"EXISTS (SELECT 1 FROM (VALUES {list}) WHERE run BETWEEN column1 AND column2)";
    }

    private static string ValueOf(RunGroup point, string column) => RunGroup.TextOf(point.Values.TryGetValue(column, out var value) ? value : point.Runs.Count > 0 ? point.Runs[0][column] : null);

    private List<int> CombinationsIn(ResultsReader results)
    {
        var points = StudyGrid.PointsOf(results, results.Database.Query("SELECT * FROM runs GROUP BY combination"));
        foreach (var key in wanted)
        {
            var had = points.Select(point => ValueOf(point, key.Key)).Distinct().ToList();
            if (key.Except(had).FirstOrDefault() is { } missing)
            {
                throw new InputException($"{results.Folder} has no runs with {key.Key} = {Wording.Quote(missing)}. It has {Wording.Printable(Wording.List(had))}.");
            }
        }

        return [.. points.Where(Admits).Select(point => point.Combination).Distinct()];
    }
}

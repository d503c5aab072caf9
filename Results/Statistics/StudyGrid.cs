using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>A group against the first protocol, case or compared result, on the same seeds and otherwise equal keys.</summary>
internal sealed record Pairing(RunGroup Group, RunGroup Baseline);

/// <summary>A study's finished runs, laid out by its varied keys.</summary>
internal sealed class StudyGrid
{
    /// <summary>In a comparison, the column that names each result.</summary>
    public const string ResultsKey = "results";

    private static readonly string[] Comparable = [ResultsKey, Keys.Protocol.Name, Cases.Column];

    private readonly Dictionary<string, List<string>> values;

    /// <param name="runCondition">SQL on the column run, which picks the runs.</param>
    public StudyGrid(ResultsReader results, string runCondition)
    {
        Points = PointsOf(results, results.Database.Query($"SELECT * FROM runs WHERE {runCondition} ORDER BY run")).FindAll(point => point.Runs.Count > 0);
        Groups = [.. Points.DistinctBy(point => point.Combination).Select(point => point with { Values = results.Columns.ToDictionary(key => key, key => point.Runs[0][key]) })];
        values = results.VariedKeys.ToDictionary(key => key, key => Points.Select(point => point.ValueText(key)).Distinct().ToList());
        Axes = [.. results.VariedKeys.Where(key => values[key].Count > 1)];
        ComparedKey = Array.Find(Comparable, Axes.Contains);
    }

    /// <summary>One for each combination.</summary>
    public IReadOnlyList<RunGroup> Groups { get; }

    /// <summary>One for each choice of values. Several share their runs where a protocol does not have a key.</summary>
    public IReadOnlyList<RunGroup> Points { get; }

    /// <summary>The varied keys that have more than one value.</summary>
    public IReadOnlyList<string> Axes { get; }

    /// <summary>The key whose first value is the baseline of paired differences, if there is one.</summary>
    public string? ComparedKey { get; }

    public IReadOnlyList<Pairing> Pairings => field ??= ComparedKey is null ? [] : Pair(ComparedKey);

    /// <summary>Its values need no key to be understood.</summary>
    public static bool HasNames(string key) => Comparable.Contains(key);

    /// <summary>All points of the study, each with those of these runs that are its own.</summary>
    public static List<RunGroup> PointsOf(ResultsReader results, IEnumerable<Row> runs)
    {
        var byCombination = runs.GroupBy(run => run.Int("combination")).ToDictionary(same => same.Key, same => same.ToList());
        return StoredGrid.In(results).ConvertAll(point =>
            new RunGroup(point.Combination, results.Columns.Zip(point.Values).ToDictionary(), byCombination.GetValueOrDefault(point.Combination) ?? []));
    }

    public IReadOnlyList<string> ValuesOf(string key) => values[key];

    public int PlaceOf(RunGroup point, string key) => values[key].IndexOf(point.ValueText(key));

    public bool IsNumeric(string key) => Points.All(point => point.Values[key] is long or double);

    private List<Pairing> Pair(string compared)
    {
        var others = Axes.Where(key => key != compared).ToList();
        var isBaseline = Points.ToLookup(point => point.ValueText(compared) == values[compared][0]);
        var baselines = isBaseline[true].DistinctBy(point => point.Label(others)).ToDictionary(point => point.Label(others));
        return
        [
            .. from point in isBaseline[false]
               let baseline = baselines.GetValueOrDefault(point.Label(others)) ?? (compared == ResultsKey ? Counterpart(point, [.. baselines.Values], others) : null)
               where baseline is not null
               select new Pairing(point, baseline),
        ];
    }

    /// <summary>Results need not vary the same keys. A pair agrees in those that the first varies, except that it may be of two protocols or cases.</summary>
    private static RunGroup? Counterpart(RunGroup point, List<RunGroup> baselines, List<string> keys)
    {
        var candidates = baselines;
        foreach (var key in keys.Where(key => baselines.Exists(other => other.ValueText(key) != baselines[0].ValueText(key))))
        {
            var agreeing = candidates.FindAll(other => other.ValueText(key) == point.ValueText(key));
            candidates = agreeing.Count == 0 && HasNames(key) ? candidates : agreeing;
        }

        return candidates.FirstOrDefault();
    }
}

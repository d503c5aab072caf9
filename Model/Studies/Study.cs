namespace WsnActors.Model;

/// <summary>A scenario of a study, at its first seed.</summary>
/// <param name="Values">One for each of the study's columns; null where it serves several values alike.</param>
internal sealed record Combination(int Number, IReadOnlyList<object?> Values, Scenario Scenario);

/// <summary>One value for each of a study's columns, and the number of the combination that has the runs for them.</summary>
internal sealed record GridPoint(IReadOnlyList<object?> Values, int Combination);

/// <summary>One run of a study.</summary>
internal sealed record PlannedRun(int Number, Combination Combination, Scenario Scenario);

/// <summary>A scenario with a [sweep] table: every combination of the varied values, on the same seeds.</summary>
/// <param name="VariedKeys">With <see cref="Cases.Column"/> for the cases.</param>
/// <param name="CaseKeys">The keys that the cases set.</param>
/// <param name="Grid">In the order in which the study states its values.</param>
internal sealed record Study(IReadOnlyList<string> VariedKeys, IReadOnlyList<string> CaseKeys, IReadOnlyList<Combination> Combinations, IReadOnlyList<GridPoint> Grid, int Seeds)
{
    public const string RunsKey = "sweep.runs";
    public const string SeedIsFixed = $"seed cannot be varied. Set seed to the first one and {RunsKey} to how many.";

    /// <summary>By run number, its place in the order of seeds and then of combinations. Null where the two agree.</summary>
    private Dictionary<int, int>? places;

    public IReadOnlyList<string> Columns => [.. VariedKeys, .. CaseKeys];

    /// <summary>What may have been garbled when its [sweep] table was read.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    public int RunCount => Seeds * Combinations.Count;

    public IEnumerable<int> RunNumbers => places?.Keys.Order() ?? Enumerable.Range(1, RunCount);

    public static Study Of(Scenario scenario) => new([], [], [new Combination(1, [], scenario)], [new GridPoint([], 1)], 1);

    public static bool Owns(Setting setting) => setting.Key.StartsWith("sweep.", StringComparison.Ordinal);

    public Study Select(Func<Scenario, Scenario> change) =>
        this with { Combinations = [.. Combinations.Select(combination => combination with { Scenario = change(combination.Scenario) })] };

    /// <summary>Makes one combination of those whose scenarios are the same, but for keys that their protocol does not have.</summary>
    /// <param name="heeded">Takes those keys from a scenario.</param>
    public Study WithoutRepeats(Func<Scenario, Scenario> heeded)
    {
        if (Combinations.Count == 1)
        {
            return this;
        }

        var alike = Combinations.GroupBy(combination => heeded(combination.Scenario).ToString()).ToList();
        var numbers = alike.SelectMany((same, place) => same.Select(combination => (combination.Number, place + 1))).ToDictionary();
        return this with
        {
            Combinations = [.. alike.Select((same, place) => new Combination(place + 1, [.. Columns.Select((column, i) => SharedValue(column, same.Select(each => each.Values[i])))], same.First().Scenario))],
            Grid = [.. Grid.Select(point => point with { Combination = numbers[point.Combination] })],
        };
    }

    /// <summary>Gives stored combinations and runs the numbers that they have. Other runs take the free numbers, seed by seed.</summary>
    /// <param name="numbers">For each combination, by its present number.</param>
    /// <param name="storedRuns">Their numbers, by the new number of the combination and by seed.</param>
    public Study Renumbered(IReadOnlyDictionary<int, int> numbers, IReadOnlyDictionary<(int Combination, long Seed), int> storedRuns)
    {
        List<Combination> combinations = [.. Combinations.Select(combination => combination with { Number = numbers[combination.Number] })];
        var taken = storedRuns.Values.ToHashSet();
        var newPlaces = new Dictionary<int, int>();
        var free = 0;
        for (var place = 0; place < RunCount; place++)
        {
            var (seedOffset, index) = Math.DivRem(place, combinations.Count);
            if (!storedRuns.TryGetValue((combinations[index].Number, combinations[index].Scenario.Seed + seedOffset), out var number))
            {
                do
                {
                    number = ++free;
                }
                while (taken.Contains(number));
            }

            newPlaces[number] = place;
        }

        return this with { Combinations = combinations, Grid = [.. Grid.Select(point => point with { Combination = numbers[point.Combination] })], places = newPlaces };
    }

    public string Describe(Combination combination) =>
        string.Join(", ", VariedKeys.Zip(combination.Values).Where(pair => pair.Second is not null).Select(pair => $"{pair.First} = {TomlValue.Format(pair.Second!)}"));

    public Combination CombinationOf(int run) => Combinations[PlaceOf(run) % Combinations.Count];

    public PlannedRun Run(int number)
    {
        var (seedOffset, index) = Math.DivRem(PlaceOf(number), Combinations.Count);
        var scenario = Combinations[index].Scenario;
        return new PlannedRun(number, Combinations[index], scenario.With(Keys.Seed.Name, scenario.Seed + seedOffset));
    }

    private static object? SharedValue(string column, IEnumerable<object?> values)
    {
        var distinct = values.DistinctBy(value => value is null ? null : TomlValue.Format(value)).ToList();
        return distinct is [var only] ? only : column == Cases.Column ? string.Join(" / ", distinct) : null;
    }

    private int PlaceOf(int run) => places?[run] ?? run - 1;
}

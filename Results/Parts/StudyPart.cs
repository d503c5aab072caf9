using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>One of several shares of a study, which are computed apart and then merged.</summary>
/// <param name="Number">From 1.</param>
internal sealed record StudyPart(int Number, int Count)
{
    public const int MostParts = 100_000;

    // In the table meta.
    public const string Key = "part";
    public const string RunsKey = "part_runs";
    public const string StudyKey = "part_of";
    public const string SeedsKey = "part_of_seeds";
    public const string MissingKey = "parts_missing";

    /// <summary>Null unless it is as in 3/16.</summary>
    public static StudyPart? Parse(string? text) =>
        text?.Split('/') is [var first, var second] && int.TryParse(first, out var number) && int.TryParse(second, out var count)
        && number >= 1 && number <= count && count <= MostParts
            ? new StudyPart(number, count)
            : null;

    /// <summary>Null if the results are no part.</summary>
    public static StudyPart? In(ResultsReader results) => Parse(results.Meta.GetValueOrDefault(Key));

    /// <summary>A sweep of the whole study goes on in these results.</summary>
    public static void Forget(Database database) =>
        database.Execute("DELETE FROM meta WHERE key IN (@1, @2, @3, @4, @5)", Key, RunsKey, StudyKey, SeedsKey, MissingKey);

    /// <summary>The runs are dealt out like cards, the largest networks first. So each part gets as many of each combination, give or take one.</summary>
    /// <returns>Their numbers, in order.</returns>
    public List<int> RunsOf(Study study, DeploymentFiles files)
    {
        var sensors = study.Combinations.ToDictionary(combination => combination.Number, combination => files.SensorsOf(combination.Scenario));
        var dealt = study.RunNumbers
            .Select(run => (Run: run, Combination: study.CombinationOf(run)))
            .OrderByDescending(entry => sensors[entry.Combination.Number])
            .ThenBy(entry => entry.Combination.Scenario.Get(Keys.Protocol), StringComparer.Ordinal)
            .ThenBy(entry => entry.Combination.Number);
        return [.. dealt.Where((_, place) => place % Count == Number - 1).Select(entry => entry.Run).Order()];
    }

    public override string ToString() => $"{Number}/{Count}";
}

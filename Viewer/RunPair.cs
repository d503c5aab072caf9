using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>A traced run of some results.</summary>
internal sealed record RunPlace(string Location, int Run);

/// <summary>Two runs of one topology, and where they part ways.</summary>
/// <param name="Keys">Those in which their scenarios differ, each with both values.</param>
/// <param name="At">The first event that differs; null if there is none.</param>
internal sealed record RunPair(RunPlace[] Runs, List<string> Keys, long? At)
{
    public static RunPair Of(RunPlace left, RunPlace right, CancellationToken cancellation)
    {
        using var leftResults = ResultsReader.Open(left.Location);
        using var rightResults = ResultsReader.Open(right.Location);
        var (one, other) = (new Trace(leftResults, left.Run), new Trace(rightResults, right.Run));
        var keys = DifferingKeys(one, other);
        var subject = $"Run {left.Run} of {left.Location} and run {right.Run} of {right.Location}";
        if (!one.BuildNetwork().Deployment.Positions.SequenceEqual(other.BuildNetwork().Deployment.Positions))
        {
            throw new InputException($"{subject} have their sensors in different places ({Wording.List(keys)}). Choose two with the same seed and deployment.");
        }

        return one.LimitedTo == other.LimitedTo
            ? new RunPair([left, right], keys, TracePair.FirstDifference(one, other, cancellation)?.Number)
            : throw new InputException($"{subject} have traces of different parts. Add --replay to record both alike.");
    }

    private static List<string> DifferingKeys(Trace one, Trace other)
    {
        var (left, right) = (ValuesIn(one), ValuesIn(other));
        return [.. left.Keys.Intersect(right.Keys).Where(key => left[key] != right[key]).Select(key => $"{key}: {left[key]} | {right[key]}")];
    }

    private static Dictionary<string, string> ValuesIn(Trace trace)
    {
        var values = ScenarioLines.ValuesIn(trace.Results.ScenarioText(trace.Run.Int("combination")))
            .ToDictionary(setting => setting.Key, setting => RunGroup.TextOf(StoredGrid.ValueOf(setting.Value)));
        values[Model.Keys.Seed.Name] = $"{trace.Run.Long("seed")}";
        return values;
    }
}

using MathNet.Numerics.Statistics;

namespace WsnActors.Results;

/// <summary>Means by round of the own metrics, over the runs that have a value in that round. A zero for the others would mean nothing.</summary>
internal sealed class OwnRoundSeries
{
    private readonly Dictionary<(int Combination, string Name), SortedDictionary<int, RunningStatistics>> sums = [];

    public OwnRoundSeries(ResultsReader results)
    {
        const string Sql = "SELECT combination, round, name, value FROM metrics CROSS JOIN runs USING (run) ORDER BY metrics.run, round";
        foreach (var row in results.Database.Query(Sql))
        {
            var key = (row.Int("combination"), row.Text("name"));
            if (!sums.TryGetValue(key, out var rounds))
            {
                rounds = [];
                sums[key] = rounds;
            }

            if (!rounds.TryGetValue(row.Int("round"), out var values))
            {
                values = new RunningStatistics();
                rounds[row.Int("round")] = values;
            }

            values.Push(row.Real("value"));
        }
    }

    public IEnumerable<RoundEstimate> Of(RunGroup group, OwnMeasure own) =>
        (sums.GetValueOrDefault((group.Combination, own.Name)) ?? []).Select(round => new RoundEstimate(round.Key, Estimate.Of(round.Value)));
}

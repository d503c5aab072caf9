using MathNet.Numerics.Statistics;

namespace WsnActors.Results;

internal sealed record RoundEstimate(int Round, Estimate Estimate);

/// <summary>Means by round over a group's runs. A run that has ended counts as zero in later rounds, rather than dropping out.</summary>
internal sealed class RoundSeries
{
    private readonly Dictionary<(int Combination, string Part, string Column), List<RunningStatistics>> sums = [];
    private readonly int lastRound;

    /// <param name="table">A table or subquery with a row for each run and round, or for each part of one.</param>
    /// <param name="partColumn">The column that splits a round's rows, such as subregion or type, if there is one.</param>
    public RoundSeries(ResultsReader results, string table, string? partColumn, params string[] columns)
    {
        var sql = $"SELECT combination, round, {(partColumn is null ? "''" : $"CAST(t.{partColumn} AS TEXT)")} AS part, {string.Join(", ", columns.Select(c => $"t.{c}"))} "
            + $"FROM {table} t CROSS JOIN runs USING (run) ORDER BY t.run, t.round";
        foreach (var row in results.Database.Query(sql))
        {
            if (row.Long("round") is < 1 or > Model.Limits.Rounds)
            {
                throw results.Damaged($"it has a round {row.Long("round")}");
            }

            lastRound = Math.Max(lastRound, row.Int("round"));
            foreach (var column in columns)
            {
                var key = (row.Int("combination"), row.Text("part"), column);
                var rounds = sums.TryGetValue(key, out var known) ? known : sums[key] = [];
                while (rounds.Count < row.Int("round"))
                {
                    rounds.Add(new RunningStatistics());
                }

                rounds[row.Int("round") - 1].Push(row[column] is null ? 0 : row.Real(column));
            }
        }
    }

    public IEnumerable<string> PartsOf(RunGroup group) =>
        sums.Keys.Where(key => key.Combination == group.Combination).Select(key => key.Part).Distinct();

    /// <summary>Up to the last round of the study's longest run. The zero of a run that was stopped early is only a lower bound.</summary>
    public IEnumerable<RoundEstimate> Of(RunGroup group, string column, string part = "")
    {
        if (!sums.TryGetValue((group.Combination, part, column), out var rounds))
        {
            yield break;
        }

        var stoppedAfter = group.Runs.Where(RunGroup.StoppedEarly).CountBy(run => run.Int("rounds")).ToDictionary();
        var stopped = 0;
        for (var i = 0; i < lastRound; i++)
        {
            var round = rounds.ElementAtOrDefault(i) ?? new RunningStatistics();
            while (round.Count < group.Runs.Count)
            {
                round.Push(0);
            }

            stopped += stoppedAfter.GetValueOrDefault(i);
            yield return new RoundEstimate(i + 1, Estimate.Of(round) with { CutShort = stopped, Mark = stopped == 0 ? "" : Estimate.AtLeast });
        }
    }
}

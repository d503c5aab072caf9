using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>How well one run kept one coverage at one level. A network that harvests may never die, so a lifetime says little of it.</summary>
/// <param name="Share">Of the run's rounds, those at or above the level.</param>
/// <param name="LongestOutage">The most rounds in a row below the level.</param>
/// <param name="IsCutShort">That outage still lasted when the run was stopped.</param>
internal sealed record Availability(Row Run, CoverageMetric Coverage, double Level, double Share, int LongestOutage, bool IsCutShort)
{
    public double OutageHours => LongestOutage * Run.Real("round_s") / 3600;

    /// <param name="condition">SQL that picks the runs.</param>
    public static IEnumerable<Availability> In(ResultsReader results, IReadOnlyList<double> levels, string condition)
    {
        var columns = string.Join(", ", CoverageMetric.All.Select(metric => metric.Name));
        foreach (var run in results.Database.Query($"SELECT * FROM runs WHERE rounds > 0 AND {condition} ORDER BY run").ToList())
        {
            var rounds = results.Database.Query($"SELECT {columns} FROM rounds WHERE run = @1 ORDER BY round", run["run"]).ToList();
            foreach (var metric in CoverageMetric.All.Where(metric => run[metric.Lifetime95] is not null))
            {
                var shares = rounds.ConvertAll(round => round.Real(metric.Name));
                foreach (var level in levels)
                {
                    yield return Of(run, metric, level, shares);
                }
            }
        }
    }

    private static Availability Of(Row run, CoverageMetric metric, double level, List<double> shares)
    {
        var outage = 0;
        var longest = 0;
        foreach (var share in shares)
        {
            outage = share < level ? outage + 1 : 0;
            longest = Math.Max(longest, outage);
        }

        var isCutShort = RunGroup.StoppedEarly(run) && outage > 0 && outage == longest;
        return new Availability(run, metric, level, (double)shares.Count(share => share >= level) / shares.Count, longest, isCutShort);
    }
}

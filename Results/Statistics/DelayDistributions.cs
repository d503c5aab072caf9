namespace WsnActors.Results;

/// <summary>The share of a run's completed packets that took at most each delay, as a mean over a group's runs.</summary>
internal sealed class DelayDistributions(ResultsReader results)
{
    private readonly ILookup<long, (string Type, double From, double To, long Packets)> byRun = results.Database.Query("SELECT * FROM delays")
        .ToLookup(row => row.Long("run"), row => (row.Text("type"), row.Real("from_s"), row.Real("to_s"), row.Long("packets")));

    /// <param name="type">Null for all.</param>
    /// <returns>At the edges of the bins, where it is exact.</returns>
    public IEnumerable<(double Seconds, Estimate Share)> Of(RunGroup group, string? type = null)
    {
        var runs = group.Runs.Select(run => byRun[run.Long("run")].Where(bin => type is null || bin.Type == type).ToList()).Where(bins => bins.Count > 0).ToList();
        var edges = runs.SelectMany(bins => bins).SelectMany(bin => new[] { bin.From, bin.To }).Distinct().Order();
        return edges.Select(edge => (edge, Estimate.Of([.. runs.Select(bins => new Sample(ShareUpTo(edge, bins)))])!.Value));
    }

    private static double ShareUpTo(double edge, List<(string Type, double From, double To, long Packets)> bins) =>
        (double)bins.Where(bin => bin.To <= edge).Sum(bin => bin.Packets) / bins.Sum(bin => bin.Packets);
}

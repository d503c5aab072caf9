using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>What a study's runs were to cover, as the measures that tell how well they did.</summary>
/// <param name="Share">The lifetime over the bound.</param>
internal sealed record Goal(CoverageMetric Coverage, string Bound, string Share)
{
    public static Goal Area { get; } = new(CoverageMetric.Area, "network_bound95", "share_of_bound");

    public static Goal Targets { get; } = new(CoverageMetric.Targets, "target_bound95", "target_share_of_bound");

    public string Covered => Coverage.Covered;

    public string Lifetime => Coverage.Lifetime95;

    /// <summary>The share of the rounds with 95% covered.</summary>
    public string Availability => $"{Coverage.Prefix}availability95";

    /// <summary>The most rounds in a row without.</summary>
    public string Outage => $"{Coverage.Prefix}outage95";

    public string ShareAsSql => $"IIF({Lifetime} <= {Bound}, 1.0 * {Lifetime} / {Bound}, NULL) AS {Share}";

    /// <summary>The bound does not hold by the rules of release 1.1, if sensors switch while they sense.</summary>
    public bool IsBoundBeatenIn(Row run) => run[Lifetime] is long reached && run[Bound] is long bound && reached > bound;
}

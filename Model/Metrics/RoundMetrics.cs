namespace WsnActors.Model;

/// <summary>How well one round's active sensors served the field, or one subregion. Ratios run from 0 to 1.</summary>
/// <param name="CoverageRatio">Covered share of the primary points of all deployed sensors.</param>
/// <param name="AreaCoverageRatio">Covered share of the grid.</param>
/// <param name="Connected">The active sensors form one component at radio range.</param>
public readonly record struct RoundMetrics(double CoverageRatio, double AreaCoverageRatio, bool Connected)
{
    /// <summary>Covered share of the targets; null where there are none.</summary>
    public double? TargetCoverageRatio { get; init; }

    /// <summary>The share of the targets, or else of the grid, that is covered by sensors whose report reached the sink; null without a sink.</summary>
    public double? DeliveredCoverageRatio { get; init; }

    internal static RoundMetrics Of(Func<CoverageMetric, double?> shareOf, bool isConnected) =>
        new(shareOf(CoverageMetric.Primary) ?? 0, shareOf(CoverageMetric.Area) ?? 0, isConnected)
        {
            TargetCoverageRatio = shareOf(CoverageMetric.Targets),
            DeliveredCoverageRatio = shareOf(CoverageMetric.Delivered),
        };
}

namespace WsnActors.Model;

/// <summary>The paper's coverage ratio.</summary>
internal sealed class PrimaryCoverage : CoverageMetric
{
    public override string Prefix => "";

    public override int SinceFormat => 1;

    public override string OneWord => "Points";

    public override string Covered => "primary points";

    public override string Title => "Coverage of primary points";

    public override string Label => "Share of primary points covered";

    public override PointSet? PointsIn(Network network) => PointSet.Primary;
}

namespace WsnActors.Model;

/// <summary>The covered share of the targets.</summary>
internal sealed class TargetCoverage : CoverageMetric
{
    public override string Prefix => "target_";

    public override int SinceFormat => 2;

    public override string OneWord => "Targets";

    public override string Covered => "targets";

    public override PointSet? PointsIn(Network network) => network.Targets is null ? null : PointSet.Targets;
}

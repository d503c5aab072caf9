namespace WsnActors.Model;

/// <summary>The covered share of a grid over the field.</summary>
internal sealed class AreaCoverage : CoverageMetric
{
    public override string Prefix => "area_";

    public override int SinceFormat => 1;

    public override string OneWord => "Area";

    public override string Covered => "area";

    public override PointSet? PointsIn(Network network) => PointSet.Grid;
}

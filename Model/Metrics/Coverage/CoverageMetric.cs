namespace WsnActors.Model;

/// <summary>The points that a coverage is the covered share of.</summary>
internal enum PointSet
{
    /// <summary>The primary points of all deployed sensors.</summary>
    Primary,
    Grid,
    Targets,
}

/// <summary>What each sensor did in each round.</summary>
/// <param name="Delivered">Whose reports reached the sink.</param>
internal sealed record RunActivity(ActivityLog Active, ActivityLog Delivered)
{
    /// <summary>It has an entry for each mode of each sensor. Null where there is only one mode.</summary>
    public ActivityLog? Modes { get; init; }
}

/// <summary>A covered share of some points, measured in each round. Its columns, lifetimes, statistics and charts follow from this declaration.</summary>
internal abstract class CoverageMetric
{
    public static CoverageMetric Primary { get; } = new PrimaryCoverage();

    public static CoverageMetric Area { get; } = new AreaCoverage();

    public static CoverageMetric Targets { get; } = new TargetCoverage();

    public static CoverageMetric Delivered { get; } = new DeliveredCoverage();

    /// <summary>Those that are shown beside the usual three, wherever a run has them.</summary>
    public static IReadOnlyList<CoverageMetric> Further { get; } = [Delivered];

    public static IReadOnlyList<CoverageMetric> All { get; } = [Primary, Area, Targets, .. Further];

    /// <summary>What the names of its columns start with.</summary>
    public abstract string Prefix { get; }

    /// <summary>The first format of results that has its columns.</summary>
    public abstract int SinceFormat { get; }

    /// <summary>For the heads of tables.</summary>
    public abstract string OneWord { get; }

    /// <summary>What it is the covered share of, to follow "the".</summary>
    public abstract string Covered { get; }

    public virtual string Title => $"Coverage of the {Covered}";

    /// <summary>For an axis.</summary>
    public virtual string Label => $"Share of the {Covered} covered";

    /// <summary>Its column in the table rounds.</summary>
    public string Name => $"{Prefix}coverage_ratio";

    /// <summary>A column of runs, which is null where a run lacks this metric.</summary>
    public string Lifetime95 => $"{Prefix}lifetime95";

    public string Lifetime50 => $"{Prefix}lifetime50";

    public string[] Lifetimes => [Lifetime95, Lifetime50];

    /// <summary>Those whose columns came with this format.</summary>
    public static IEnumerable<CoverageMetric> OfFormat(int format) => All.Where(metric => metric.SinceFormat == format);

    /// <summary>What holds in the rounds that a lifetime counts.</summary>
    /// <param name="level">Such as "95%".</param>
    public virtual string ConditionAt(string level) => $"with {level} of the {Covered} covered";

    /// <summary>Null for a network that does not have this metric.</summary>
    public abstract PointSet? PointsIn(Network network);

    /// <summary>Which sensors cover: those that were active, or only those whose reports were delivered.</summary>
    public virtual T CoverersAmong<T>(T active, T delivered) => active;
}

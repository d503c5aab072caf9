namespace WsnActors.Model;

/// <summary>A network whose sensors together cannot reach a level of coverage that is measured or planned for.</summary>
internal sealed class Shortfall
{
    private readonly NetworkOutline network;
    private readonly Scenario scenario;
    private readonly CoverageAims aims;
    private readonly JointCoverage coverage;
    private readonly List<double> missed;
    private readonly int k;

    private Shortfall(NetworkOutline network, CoverageAims aims, JointCoverage coverage, List<double> missed)
    {
        this.network = network;
        this.aims = aims;
        this.coverage = coverage;
        this.missed = missed;
        scenario = network.Scenario;
        k = scenario.CoverageK;
    }

    /// <summary>How far the highest level is away.</summary>
    public double Gap => missed.FirstOrDefault() - coverage.Share(k);

    /// <summary>Whether another seed gives other sensors, ranges or targets.</summary>
    public bool DependsOnSeed
    {
        get
        {
            var isFixedGrid = scenario.Get(Keys.Layout) == Layout.Grid && scenario.Get(Keys.GridShift) == 0;
            var drawsPositions = network.File is null && !isFixedGrid;
            var drawsRanges = scenario.HasOwnRanges && !scenario.Get(Keys.SensingRange).AreFromFile;
            return !IsSparse && (drawsPositions || drawsRanges || scenario.Get(Keys.TargetCount) is not null);
        }
    }

    /// <summary>Whether its advice includes a radio that suits the field.</summary>
    public bool IsSparse => IsTooSparse(network);

    private string Goal => network.Targets is null ? "area" : "targets";

    private string AtSeed => DependsOnSeed ? $" at seed {scenario.Seed}" : "";

    /// <summary>Rounded down, so that a share just short of a level does not read as that level.</summary>
    private string Percent => $"{Math.Floor((1000 * coverage.Share(k)) + Point.Tolerance) / 10}%";

    /// <summary>Null where every level can be reached, or where no round is run anyway.</summary>
    /// <param name="coverageOfArea">Lets a study measure each placement once.</param>
    public static Shortfall? Of(NetworkOutline network, CoverageAims aims, Func<Placement, JointCoverage> coverageOfArea)
    {
        var scenario = network.Scenario;
        if (!network.HasParticipants)
        {
            return null;
        }

        var coverage = network.Targets is { } targets
            ? new JointCoverage(AsIfAllHadOneK(targets, scenario.CoverageK), isSampled: false)
            : coverageOfArea(Placement.Of(network));
        List<double> levels = [.. scenario.Get(Keys.Levels), .. aims.Planned];
        if (scenario.HasTargets)
        {
            levels.Add(1);
        }

        var missed = levels.FindAll(level => coverage.Misses(level, scenario.CoverageK));
        if (missed.Count == 0 && !IsTooSparse(network))
        {
            return null;
        }

        return new Shortfall(network, aims, coverage, [.. missed.Distinct().OrderDescending()]);
    }

    public static bool IsTooSparse(NetworkOutline network) =>
        !network.Scenario.HasTargets && NetworkRemarks.IsSparse(network.Scenario, network.Field, network.Count);

    /// <summary>The warning, with its advice. That takes several passes over the sensors.</summary>
    /// <param name="aside">Sentences to stand before the advice, each after a space.</param>
    public string Describe(string aside = "")
    {
        if (IsSparse)
        {
            var percent = Math.Ceiling(100 * NetworkRemarks.MostCovered(scenario, network.Field, network.Count));
            return $"{NetworkRemarks.TheField(network)}. At a {Keys.SensingRange.Name} of {scenario.SensingRange} m, "
                + $"{Wording.Count(network.Count, "sensor")} can cover at most {percent}% of it.{aside} Check the units, or raise the range."
                + (network.File?.Reading?.UnitDoubt is null ? RangeAdvice.ForSparse(Placement.Of(network), aims) : "")
                + SiteRemarks.BoundaryAdvice(network, RunResult.HighCoverage);
        }

        var levels = missed.ConvertAll(level => $"{level:0.##%}");
        var lifetimes = levels is [var only]
            ? $"The lifetime at {only} of the {Goal} is"
            : $"The lifetimes at {Wording.List(levels)} of the {Goal} are";
        var boundary = SiteRemarks.BoundaryAdvice(network, missed[0]);
        return $"{Finding()} {lifetimes} 0, whatever the protocol does.{aside}{Caution()}{boundary}{LowerK()}{LongerRange()}{LowerLevels()}";
    }

    /// <summary>What the advice cannot tell.</summary>
    private string Caution()
    {
        var ofHeadings = scenario.Sensing.HeadingCount > 1 ? " A sensor takes only one heading in a round, so the advice is the least that is needed." : "";
        var ofLevels = scenario.Sensing.HasLevels ? $" Deploy more sensors, or add a longer range to {SensingKeys.Levels.Name}." : "";
        return ofHeadings + ofLevels;
    }

    private static int[] AsIfAllHadOneK(PlacedTargets targets, int k) =>
        Arrays.Of(targets.Count, target => Math.Max(0, targets.SeenBy[target] - targets.Ks[target] + k));

    private string Finding()
    {
        if (k > 1 && coverage.MostSensors < k && scenario.CountsSensors)
        {
            var points = network.Targets is not null ? "target" : $"{(coverage.IsSampled ? "sampled " : "")}point of the area";
            var most = Wording.Count(coverage.MostSensors, "sensor");
            return $"{Keys.CoverageK.Name} is {k}, but{AtSeed} no {points} is seen by more than {most}.";
        }

        if (network.Targets is { } targets)
        {
            var unseen =
                Enumerable.Range(0, targets.Count).Where(target => targets.SeenBy[target] < targets.Ks[target]).Select(targets.NameOf).ToList();
            var who = (scenario.CountsSensors, k) switch
            {
                (false, _) => "All sensors together cannot cover",
                (_, 1) => "No sensor sees",
                _ => $"Fewer than {k} sensors see",
            };
            return $"{who} {unseen.Count:N0} of the {Wording.Count(targets.Count, "target")}: {Wording.List(unseen)}. "
                + $"So{AtSeed} no more than {Percent} of the targets can be covered.";
        }

        var times = k == 1 ? "" : $" with {Keys.CoverageK.Name} = {k}";
        var awake = scenario.Sensing.HeadingCount > 1 ? "awake and looking in all its headings at once" : "awake";
        return $"Even with every sensor {awake}, {(coverage.IsSampled ? "about" : "only")} {Percent} of the area is covered{times}{AtSeed}.";
    }

    private string LowerK()
    {
        var reachable = Enumerable.Range(1, k - 1).LastOrDefault(lower => coverage.Share(lower) >= missed[0]);
        return reachable == 0 || scenario.HasOwnKs ? "" : Advice.Line($"for the highest k that reaches {missed[0]:0.##%}", (Keys.CoverageK, reachable));
    }

    private string LongerRange() => network.Targets is { } targets
        ? RangeAdvice.ForTargets(Placement.Of(network), targets, aims)
        : RangeAdvice.ForArea(Placement.Of(network), missed[0], aims);

    private string LowerLevels()
    {
        // A multiple of 5%, with some room below the share itself.
        var level = Math.Floor((coverage.Share(k) - 0.01) * 20) / 20;
        var keys = aims.LevelKeys.Where(key => scenario.Get(key) > level).ToList();
        var isPlannedFor = aims.Planned.Any(missed.Contains);
        if (level <= 0 || (isPlannedFor && keys.Count == 0))
        {
            return "";
        }

        List<(ScenarioKey, object)> settings = [];
        var measured = scenario.Get(Keys.Levels);
        if (measured.Any(missed.Contains))
        {
            settings.Add((Keys.Levels, measured.Except(missed).Append(level).Distinct().OrderDescending().ToArray()));
        }

        if (isPlannedFor)
        {
            settings.AddRange(keys.Select(key => ((ScenarioKey)key, (object)level)));
        }

        return settings.Count == 0 ? "" : Advice.Line("for a level that can be reached", [.. settings]);
    }
}

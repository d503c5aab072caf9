using static WsnActors.Model.ScenarioKey;

namespace WsnActors.Model;

/// <summary>Every scenario key but those that protocols declare for themselves. Those that a protocol may need are public.</summary>
public static class Keys
{
    internal const double MostJoules = 1e12;
    internal const double MostMetres = 1e9;
    internal const double LeastMetres = 1e-6;

    private const int MostBits = 1_000_000;

    private static readonly List<ScenarioKey> Declared = [];

    internal static readonly ScenarioKey<long> Seed = Add(new ScenarioKey<long>(
        "seed", "", "a whole number from 0 to 1,000,000,000,000,000", 1L, "Decides every random draw.",
        value => TomlValue.AsInteger(value) is >= 0 and <= 1_000_000_000_000_000 and var seed ? seed : null));

    internal static readonly ScenarioKey<double?> FieldWidth = Add(OptionalNumber(
        "field.width", "m", "50, or the extent of a boundary or deployment file", LeastMetres, MostMetres, "Size of the field along x."));

    internal static readonly ScenarioKey<double?> FieldHeight = Add(OptionalNumber(
        "field.height", "m", "25, or the extent of a boundary or deployment file", LeastMetres, MostMetres, "Size of the field along y."));

    internal static readonly ScenarioKey<Point?> FieldOrigin = Add(new ScenarioKey<Point?>(
        "field.origin", "m", "[x, y], each within 1,000,000,000 of 0", null, "Lower left corner of the field.",
        value => TomlValue.AsPair(value) is { X: >= -MostMetres and <= MostMetres, Y: >= -MostMetres and <= MostMetres } corner ? corner : null)
    { WhenUnset = "[0, 0], or a deployment file's corner when no size is given" });

    internal static readonly ScenarioKey<(int Columns, int Rows)> Subregions = Add(new ScenarioKey<(int, int)>(
        "field.subregions", "", "[columns, rows], whole numbers from 1 with a product of at most 1,000,000", new object[] { 2L, 1L },
        "How the field is divided. Each subregion schedules itself.",
        value => value is object[] and [var a, var b] && IntegerIn(a, 1, Limits.Subregions) is { } columns && IntegerIn(b, 1, Limits.Subregions / columns) is { } rows
            ? (columns, rows) : null));

    internal static readonly ScenarioKey<int?> Sensors = Add(OptionalWholeNumber(
        "deployment.sensors", "", "150", 1, Limits.Sensors, "Sensors placed as deployment.layout says, with ids from 1."));

    internal static readonly ScenarioKey<Layout> Layout = Add(Choice<Layout>(
        "deployment.layout", [("uniform", Model.Layout.Uniform), ("grid", Model.Layout.Grid), ("clusters", Model.Layout.Clusters)], "How sensors are placed without a file, anew for each seed."));

    internal static readonly ScenarioKey<double> GridShift = Add(Number(
        "deployment.grid_shift", "", 0.5, 0, 1, "grid: each seed shifts the whole grid within this share of a cell. At 0 it is centred."));

    internal static readonly ScenarioKey<int> Clusters = Add(WholeNumber(
        "deployment.clusters", "", 5, 1, Limits.Sensors, "clusters: how many centres are drawn. They get equal shares of the sensors."));

    internal static readonly ScenarioKey<double?> ClusterSpread = Add(OptionalNumber(
        "deployment.cluster_spread", "m", "√(area / clusters) / 4", LeastMetres, MostMetres, "clusters: standard deviation of a sensor from its centre, along x and along y."));

    internal static readonly ScenarioKey<string?> DeploymentFile = Add(FileKeys.OfSensors.File);

    internal static readonly ScenarioKey<double> MinCoverage = Add(Number(
        "deployment.min_coverage", "", 0, 0, 1, "Redraw until all sensors together cover this share of the area."));

    internal static readonly ScenarioKey<int?> TargetCount = Add(OptionalWholeNumber(
        "targets.count", "", "none", 1, Limits.Targets, "Points to be covered in place of the area, placed uniformly at random, with ids from 1."));

    internal static readonly ScenarioKey<string?> TargetFile = Add(FileKeys.OfTargets.File);

    internal static readonly ScenarioKey<int> CoverageK = Add(WholeNumber(
        "coverage.k", "", 1, 1, Limits.CoverageK, "A point counts as covered when this many active sensors see it."));

    internal static readonly ScenarioKey<SensingRanges> SensingRange = Add(new ScenarioKey<SensingRanges>(
        "sensing.range", "m", "a number from 0.000001 to 1,000,000,000, [least, most] of such numbers, or \"file\"", 5L,
        "Radius of the disk that an active sensor covers: one for all, drawn uniformly for each, or from the deployment file. Other keys go by the longest.", SensingRanges.Read));

    internal static readonly ScenarioKey<Point[]> PrimaryPointOffsets = Add(new ScenarioKey<Point[]>(
        "sensing.primary_points", "", "5, 9, 13, 17, 21, 25, or a list of up to 64 [x, y] offsets inside the unit circle", 13L,
        "The points that stand for a sensor's disk. Offsets are in sensing ranges.", ReadOffsets));

    internal static readonly ScenarioKey<double?> RadioRange = Add(OptionalNumber(
        "radio.range", "m", "2 × sensing.range", LeastMetres, 2 * MostMetres, "Reach of one hop: decides neighbours, floods and connectivity."));

    internal static readonly ScenarioKey<string> RadioMode = Add(Choice(
        "radio.mode", ["direct", "flood"], "Whether packets cross a subregion in one transmission or hop by hop."));

    internal static readonly ScenarioKey<double> Loss = Add(Number(
        "radio.loss", "", 0, 0, 1, "Probability that a reception is lost."));

    internal static readonly ScenarioKey<int?> LossLastRound = Add(OptionalWholeNumber(
        "radio.loss_last_round", "", "none", 1, Limits.Rounds, "No packet is lost after this round."));

    public static readonly ScenarioKey<double> BitRate = Add(Number(
        "radio.bit_rate", "bit/s", 250_000, 1, 1e12, "Decides how long a packet takes."));

    internal static readonly ScenarioKey<double> Electronics = Add(Number(
        "radio.electronics", "J/bit", 50e-9, 0, 1, "Cost of sending or receiving a bit."));

    internal static readonly ScenarioKey<double> FreeSpace = Add(Number(
        "radio.free_space", "J/bit/m²", 10e-12, 0, 1, "Amplifier cost below the crossover distance."));

    internal static readonly ScenarioKey<double> Multipath = Add(Number(
        "radio.multipath", "J/bit/m⁴", 0.0013e-12, 0, 1, "Amplifier cost from the crossover distance on."));

    internal static readonly ScenarioKey<double> Crossover = Add(Number(
        "radio.crossover", "m", 87.7, 0, MostMetres, "Distance at which the amplifier's d² law turns into d⁴."));

    internal static readonly ScenarioKey<int> InfoBits = Add(WholeNumber(
        "radio.info_bits", "bit", 112, 1, MostBits, "Size of an INFO packet, and of other protocols' introductions."));

    public static readonly ScenarioKey<int> OrderBits = Add(WholeNumber(
        "radio.active_sleep_bits", "bit", 16, 1, MostBits, "Size of an ACTIVE_SLEEP packet, and of other protocols' notices."));

    internal static readonly ScenarioKey<Charges> InitialEnergy = Add(new ScenarioKey<Charges>(
        "energy.initial", "J", Charges.Syntax, new object[] { 24L, 60L },
        "A battery's charge, drawn uniformly. A deployment file's energy column takes its place.", Charges.Read));

    internal static readonly ScenarioKey<double> BatteryVoltage = Add(Number(
        "energy.voltage", "V", 3, 0.1, Charges.MostVolts, "The battery's voltage, which turns mAh and Ah into joules."));

    public static readonly ScenarioKey<double> ActiveEnergy = Add(Number(
        "energy.active", "J", 12, 0, MostJoules, "Cost of a round awake."));

    public static readonly ScenarioKey<double> SleepEnergy = Add(Number(
        "energy.sleep", "J", 0.002, 0, MostJoules, "Cost of a round asleep."));

    public static readonly ScenarioKey<double> Threshold = Add(Number(
        "energy.threshold", "J", 12, 0, MostJoules, "A sensor takes part in a round if it has at least this much."));

    public static readonly ScenarioKey<double> ComputeEnergy = Add(Number(
        "energy.compute", "J", 0, 0, MostJoules, "Cost to a leader of one decision, however long it takes."));

    public static readonly ScenarioKey<double> RoundSeconds = Add(Number(
        "round.seconds", "s", 60, 1e-3, 1e8, "Simulated length of a round. It does not scale the energy keys."));

    internal static readonly ScenarioKey<string> Protocol = Add(new ScenarioKey<string>(
        "protocol.name", "", "a name that wsn protocols lists", "dilco", "Who decides which sensors stay awake.", value => value as string));

    internal static readonly ScenarioKey<string> Engine = Add(Choice(
        "solver.engine", ["auto", "scip", "highs", "cbc"], "auto takes the fastest exact method; the others solve the paper's program as written, in OR-Tools."));

    internal static readonly ScenarioKey<Objective> Objective = Add(Choice<Objective>(
        "solver.objective",
        [("overcoverage", Model.Objective.Overcoverage), ("sensors", Model.Objective.Sensors)],
        "What an exact decision minimises: the paper's weighted over- and undercoverage, or the number of sensors that cover all points."));

    internal static readonly ScenarioKey<double> OverWeight = Add(Number(
        "solver.over_weight", "", 1, 0, 1e6, "Cost of each surplus sensor on a primary point."));

    internal static readonly ScenarioKey<UnderWeight> UnderWeight = Add(new ScenarioKey<UnderWeight>(
        "solver.under_weight", "", "\"P\", \"P^2\", or a number from 0 to 1,000,000,000,000", "P", "Cost of an uncovered primary point; P is the number of points.",
        value => value switch
        {
            "P" or "p" => new UnderWeight(1, PowerOfPoints: 1),
            "P^2" or "p^2" => new UnderWeight(1, PowerOfPoints: 2),
            _ => NumberIn(value, 0, 1e12) is { } weight ? new UnderWeight(weight, PowerOfPoints: 0) : null,
        }));

    internal static readonly ScenarioKey<int> MaxNodes = Add(WholeNumber(
        "solver.max_nodes", "", 200_000, 1, int.MaxValue, "Branch-and-bound nodes for one decision. At the limit the best cover so far is used, and counted as unproven."));

    internal static readonly ScenarioKey<double> FailureProbability = Add(Number(
        "failures.probability", "", 0, 0, 1, "Probability that a participant fails for good, in each round."));

    internal static readonly ScenarioKey<string> FailureMoment = Add(Choice(
        "failures.when", ["any", .. ScriptedFailure.MomentNames], "When in its round a random failure strikes."));

    internal static readonly ScenarioKey<int?> FailureLastRound = Add(OptionalWholeNumber(
        "failures.last_round", "", "none", 1, Limits.Rounds, "No random failure strikes after this round."));

    internal static readonly ScenarioKey<ScriptedFailure[]> FailureScript = Add(new ScenarioKey<ScriptedFailure[]>(
        "failures.script", "", ScriptedFailure.Syntax, Array.Empty<object>(), "Failures at set times.", ScriptedFailure.ReadAll));

    internal static readonly ScenarioKey<StopRule> StopWhen = Add(Choice<StopRule>(
        "stop.when",
        [("drained", StopRule.Drained), ("disconnected", StopRule.Disconnected), ("first-death", StopRule.FirstDeath)],
        "End when no sensor can take part, after the first round whose active sensors are not connected, or after first_death_round."));

    internal static readonly ScenarioKey<int?> MaxRounds = Add(OptionalWholeNumber(
        "stop.max_rounds", "", "none, or the end of a file of sunlight", 1, Limits.Rounds, "End after this round at the latest."));

    internal static readonly ScenarioKey<double?> GridStep = Add(OptionalNumber(
        "metrics.grid_step", "m", "sensing.range / 5", LeastMetres / 5, MostMetres, "Spacing of the grid on which area coverage is measured."));

    internal static readonly ScenarioKey<double[]> Levels = Add(new ScenarioKey<double[]>(
        "metrics.levels", "", $"a list of up to {Limits.Levels} shares above 0 and at most 1", new object[] { RunResult.HighCoverage, RunResult.HalfCoverage },
        "The coverage levels of the table lifetimes. A planner's target is always added.", ReadLevels));

    internal static readonly ScenarioKey<BoundKind> Bound = Add(Choice<BoundKind>(
        "metrics.bound", [("counting", BoundKind.Counting), ("covers", BoundKind.Covers)], "covers tightens the bound of the targets, or else of the area, by the linear program over covers. That takes seconds."));

    internal static readonly ScenarioKey<int?> MostEvents = Add(OptionalWholeNumber(
        "limits.events", "", "by the region's size", 1, int.MaxValue, "Packets that a sensor may send, and times that it may be woken, in one round. More is taken for a storm."));

    internal static readonly ScenarioKey<int> CallbackSeconds = Add(WholeNumber(
        "limits.callback_seconds", "s", 20, 1, 1_000_000, "Wall time after which a protocol's callback, or any call to a plugin in another process, is taken never to return."));

    internal static readonly ScenarioKey<string> Detail = Add(Choice(
        "output.detail", ["auto", "full", "summary"], "summary keeps no rows for single sensors or subregions; auto is full up to 10,000 sensors."));

    internal static readonly ScenarioKey<ReleaseVersion> Compatibility = Add(new ScenarioKey<ReleaseVersion>(
        "compatibility", "", "\"current\", \"1.0\", \"1.1\"", "current",
        "Name a release to reproduce its results, including its known errors. Its stored runs are replayed and continued that way.",
        value => value switch
        {
            "current" => ReleaseVersion.Current,
            "1.0" or 1.0 or 1L => ReleaseVersion.OneZero,
            "1.1" or 1.1 => ReleaseVersion.OneOne,
            _ => null,
        }));

    /// <summary>The keys that steer an exact decision, and nothing else.</summary>
    public static IReadOnlyList<ScenarioKey> OfExactSolver { get; } = [Engine, Objective, OverWeight, UnderWeight, MaxNodes];

    /// <summary>The keys that matter only where packets are sent.</summary>
    public static IReadOnlyList<ScenarioKey> OfRadio { get; } =
        [RadioMode, Loss, LossLastRound, BitRate, Electronics, FreeSpace, Multipath, Crossover, InfoBits, OrderBits, RadioKeys.Mac, .. RadioKeys.OfMacs];

    /// <summary>The keys that delay what is sent as a round starts, and floods. A protocol that ignores them times its own packets, and relays them itself.</summary>
    public static IReadOnlyList<ScenarioKey> OfJitter { get; } = [RadioKeys.Jitter, RadioKeys.RelayJitter];

    /// <summary>Table by table.</summary>
    internal static IReadOnlyList<ScenarioKey> All { get; } =
    [
        .. Declared
            .Concat(FileKeys.Both.SelectMany(file => file.OfReading))
            .Concat(OutlineKeys.Both.SelectMany(outline => outline.All))
            .Concat(SensingKeys.All)
            .Concat(HarvestKeys.All)
            .Concat(ComputeKeys.All)
            .Concat(RadioKeys.All)
            .Concat(SinkKeys.All)
            .Concat(PlaceKeys.All)
            .GroupBy(key => key.Table)
            .SelectMany(table => table),
    ];

    /// <summary>They change no run, so a sweep may be continued with other values.</summary>
    internal static IReadOnlyList<ScenarioKey> Incidental { get; } = [Levels, MostEvents, CallbackSeconds];

    private static ScenarioKey<T> Add<T>(ScenarioKey<T> key)
    {
        Declared.Add(key);
        return key;
    }

    private static double[]? ReadLevels(object value)
    {
        var items = value as object[] ?? [value];
        double[] levels = [.. items.Select(item => NumberIn(item, double.Epsilon, 1)).OfType<double>()];
        return levels.Length == items.Length && levels.Length is > 0 and <= Limits.Levels ? levels : null;
    }

    private static Point[]? ReadOffsets(object value)
    {
        if (TomlValue.AsInteger(value) is { } count)
        {
            return PrimaryPoints.StandardCounts.Contains(count) ? PrimaryPoints.Standard((int)count) : null;
        }

        var offsets = value is object[] { Length: > 0 and <= Limits.PrimaryPoints } items ? items.Select(TomlValue.AsPair).ToArray() : null;

        // Stricter than "covers", so that a sensor covers its own points whatever the rounding.
        return offsets?.All(offset => offset?.SquaredDistanceTo(default) <= 1 + 1e-12) == true ? [.. offsets.Select(offset => offset!.Value)] : null;
    }
}

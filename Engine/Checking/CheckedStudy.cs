using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>A study whose every combination could be built, with what its user should know before it runs.</summary>
internal sealed class CheckedStudy
{
    /// <summary>With more sensors than this beside the sink, a plan seldom leaves a round without one.</summary>
    private const int FewGateways = 5;

    private readonly List<Remark> remarks = [];

    private CheckedStudy(
        ProtocolCatalog protocols, Study stated, DeploymentFiles files, Func<Study, Combination, NetworkOutline> outline, bool keepsRepeats = false)
    {
        var narrowed = stated.Select(scenario => files.Complete(protocols.Narrow(scenario)));
        Study = keepsRepeats ? narrowed : narrowed.WithoutRepeats(protocols.Heeded);
        Files = files;
        remarks.AddRange(EncodingDoubts(stated).Select(Remark.Warning));
        var fields = new List<(Scenario, Field)>();
        var shortfalls = new StudyShortfalls(Study);
        var batteries = new BatterySources(AreAllInFiles: true, NeedVoltage: false);
        foreach (var combination in Study.Combinations)
        {
            var network = outline(Study, combination);
            var protocol = protocols.For(network.Scenario);
            remarks.AddRange(NetworkRemarks.OfInput(network, protocol.DeliversReports));
            remarks.AddRange(files.Misreadings(network.Scenario).Select(Remark.Warning));
            remarks.AddRange(protocol.Warnings(network.Scenario, network.FullestSubregion).Select(Remark.Warning));
            remarks.AddRange(RadioRemarks.Of(network, protocol));
            remarks.AddRange(ComputeRemarks.Of(network, protocol));
            remarks.AddRange(UnheededGoals(network.Scenario, protocol));
            remarks.AddRange(SinkDoubts(network, protocol).Select(Remark.Warning));

            // The advice for a sparse field includes the radio.
            if (shortfalls.Add(combination, network, protocol) is not { IsSparse: true })
            {
                remarks.AddRange(CostlyRadio(network, protocol).Select(Remark.Warning));
            }

            fields.Add((network.Scenario, network.Field));
            batteries = batteries.With(network);
        }

        remarks.AddRange(shortfalls.Warnings().Select(Remark.Warning));
        remarks.AddRange(IgnoredKeys.In(stated, protocols, batteries).Concat(DifferentFields(fields)).Select(Remark.Warning));
        var levels = Study.Combinations.SelectMany(combination => LevelsOf(combination.Scenario, protocols));
        Levels = [.. levels.Distinct().OrderDescending()];
    }

    /// <summary>With each scenario as it is stored.</summary>
    public Study Study { get; }

    public DeploymentFiles Files { get; }

    public IReadOnlyList<Remark> Remarks => [.. remarks.Distinct()];

    /// <summary>The same for all combinations, so that protocols can be compared at each other's targets.</summary>
    public IReadOnlyList<double> Levels { get; }

    /// <summary>For a single run, its network.</summary>
    public Lazy<Network>? Network { get; private set; }

    public static CheckedStudy OfRun(ProtocolCatalog protocols, Scenario scenario, DeploymentFiles files)
    {
        var narrowed = files.Complete(protocols.Narrow(scenario));
        var network = new Lazy<Network>(() => protocols.BuildNetwork(narrowed, files));
        var study = new CheckedStudy(protocols, Study.Of(scenario), files, (_, _) => protocols.Outline(narrowed, network));
        study.Network = network;
        return study;
    }

    /// <summary>Refuses a combination that no seed could run. Missing deployment.min_coverage is one seed's bad luck, and fails that run only.</summary>
    /// <param name="keepsRepeats">For a study that is stored with them.</param>
    public static CheckedStudy OfSweep(ProtocolCatalog protocols, Study stated, bool keepsRepeats = false, CancellationToken cancellation = default)
    {
        var files = new DeploymentFiles();
        return new CheckedStudy(protocols, stated, files, Outline, keepsRepeats);

        NetworkOutline Outline(Study study, Combination combination)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var isRandom = combination.Scenario.Get(Keys.DeploymentFile) is null;
                var scenario = isRandom ? combination.Scenario.Without(Keys.MinCoverage) : combination.Scenario;
                return protocols.Outline(scenario, new Lazy<Network>(() => protocols.BuildNetwork(scenario, files)));
            }
            catch (InputException problem) when (study.VariedKeys.Count > 0)
            {
                throw new InputException($"with {study.Describe(combination)}: {problem.Message}");
            }
        }
    }

    private static List<double> LevelsOf(Scenario scenario, ProtocolCatalog protocols)
    {
        List<double> levels = [.. scenario.Get(Keys.Levels), .. protocols.For(scenario).CoverageLevels(scenario)];
        if (scenario.HasTargets)
        {
            levels.Add(1);
        }

        return levels;
    }

    private static IEnumerable<string> EncodingDoubts(Study stated)
    {
        var scenario = stated.Combinations[0].Scenario;
        return scenario.KnownKeys.Select(scenario.DoubtAbout).OfType<string>().Concat(stated.Doubts);
    }

    private static IEnumerable<Remark> UnheededGoals(Scenario scenario, Protocol protocol)
    {
        (bool IsSet, CoverageGoals Goal, string Lack)[] goals =
        [
            (scenario.HasTargets, CoverageGoals.Targets, "does not decide for the targets"),
            (scenario.CoverageK > 1, CoverageGoals.KCoverage, $"does not decide for {Keys.CoverageK.Name} = {scenario.CoverageK}"),
            (scenario.HasOwnRanges, CoverageGoals.OwnRanges, "knows no sensing range but the longest"),
            (scenario.HasTerrain, CoverageGoals.Terrain, "takes the field for an open rectangle"),
            (scenario.Sensing.IsGraded || scenario.Sensing.HasSectors, CoverageGoals.Sensing, "takes each sensor to see just its disk"),
            (scenario.HasOwnKs, CoverageGoals.Sensing, "does not know each target's own k"),
            (scenario.Modes.Count > 1, CoverageGoals.Modes, "chooses no mode, so sensors take the longest range that they can pay for, and the first heading"),
        ];
        var lacks = goals.Where(goal => goal.IsSet && !protocol.DecidesFor.HasFlag(goal.Goal)).Select(goal => goal.Lack).ToList();
        if (lacks.Count > 0)
        {
            yield return Remark.Note(
                $"{protocol.Name} {string.Join(", and ", lacks)}. "
                + "It is measured against the scenario all the same, so any promise of coverage that it makes is void.");
        }
        else if (protocol is Scheduler and not Agent && !scenario.CountsSensors)
        {
            yield return Remark.Note(
                "In this scenario, it is not enough to count the sensors that see a point. "
                + $"If {protocol.Name} already uses its view's weights or coverage, there is nothing to do. If not, docs/sensing.md shows how.");
        }
    }

    private static IEnumerable<string> CostlyRadio(NetworkOutline network, Protocol protocol)
    {
        var usesRadio = network.HasParticipants && !IgnoredKeys.Ignores(protocol, Keys.Multipath, network.Scenario);
        return usesRadio && RadioAdvice.Doubt(Placement.Of(network), protocol.IsLocalized) is { } doubt ? [doubt] : [];
    }

    private static IEnumerable<string> SinkDoubts(NetworkOutline network, Protocol protocol)
    {
        var scenario = network.Scenario;
        if (protocol.DeliversReports && !scenario.HasSink)
        {
            yield return $"{protocol.Name} only delivers reports, and there is no sink. It is then the same as all-on."
                + Advice.Line("for a sink", (SinkKeys.Position, "centre"));
        }

        if (scenario.HasSink && !protocol.DeliversReports && network.SensorsNearSink == 0)
        {
            yield return $"No sensor is within radio.range ({scenario.RadioRange} m) of the sink, "
                + $"and {protocol.Name} leaves reports to go hop by hop, so none can arrive. Move the sink, or raise the range.";
        }

        var couldRation = protocol is Cooperative && !scenario.Get(Cooperative.Adaptive);
        if (couldRation && scenario.HasSink && network.SensorsNearSink is > 0 and <= FewGateways)
        {
            yield return $"The sink has only {Wording.Count(network.SensorsNearSink, "sensor")} in radio range, and every report must pass through one. "
                + $"cooperative rations them only if {Cooperative.Adaptive.Name} is true.{Advice.Line("to ration them", (Cooperative.Adaptive, true))}";
        }
    }

    /// <summary>A file that crowds its sensors into a corner gets a small field, and seems to cover it well.</summary>
    private static IEnumerable<string> DifferentFields(List<(Scenario Scenario, Field Field)> fields)
    {
        var fitted = fields.Where(entry => entry.Scenario.Get(Keys.FieldWidth) is null || entry.Scenario.Get(Keys.FieldHeight) is null)
            .Where(entry => !entry.Scenario.Get(OutlineKeys.OfBoundary.Outline).HasCorners)
            .Select(entry => (Path: entry.Scenario.Get(Keys.DeploymentFile), entry.Field))
            .Where(entry => entry.Path is not null)
            .DistinctBy(entry => entry.Path)
            .ToList();
        if (fitted.DistinctBy(entry => (entry.Field.Width, entry.Field.Height)).Count() < 2)
        {
            yield break;
        }

        var sizes = fitted.Select(entry => $"{entry.Path} {Wording.Size(entry.Field.Width, entry.Field.Height)}");
        var all = Rect.Around([.. fitted.SelectMany(entry => new[] { entry.Field.Origin, entry.Field.Origin.Shifted(entry.Field.Bounds.Max, 1) })]);
        yield return $"The files get different fields, so their coverage and lifetimes are not comparable: {Wording.List(sizes)}. "
            + $"If they are layouts of one site, set {Keys.FieldWidth.Name} and {Keys.FieldHeight.Name}, or field.boundary."
            + FieldAdvice.Around(fields[0].Scenario, all, "for one field around them all");
    }
}

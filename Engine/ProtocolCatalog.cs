using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>The built-in protocols and a user's own, by name, and the user's metrics of the field and models.</summary>
internal sealed class ProtocolCatalog
{
    private const int LeastSensorsOutlined = 100_000;

    private static readonly int[] OneRegion = [1, 1];

    public ProtocolCatalog(IEnumerable<Protocol> own, IEnumerable<FieldMetric>? fieldMetrics = null, IEnumerable<PluginModel>? models = null)
    {
        Models = [.. models ?? []];
        PluginModels.Check(Models);
        FieldMetrics = [.. fieldMetrics ?? []];
        CheckFieldMetrics();
        All =
        [
            new Dilco(), new Cooperative(), new Planner(), new Mudilco(), new Covers(), new Peco(), new Greedy(), new AllOn(),
            new Gaf(), new OffDuty(), new Desk(), new Peas(), new Ogdc(), new Gallais(), new Lbp(), new DependencyGraph(),
            new Cardei(), new CardeiDistributed(), new LuSuda(), new Leach(), new DirectToSink(),
            .. own,
        ];
        if (All.GroupBy(protocol => protocol.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException($"Two protocols are named {Wording.Quote(twice.Key)}. Give {NameInCode(twice.Last())} another name.");
        }

        foreach (var protocol in All)
        {
            CheckKeys(protocol);
        }

        Defaults = Scenario.Core.Offering(Models).Knowing([.. All.SelectMany(protocol => protocol.Keys), .. Models.SelectMany(model => model.Keys)]);
    }

    public IReadOnlyList<Protocol> All { get; }

    public IReadOnlyList<FieldMetric> FieldMetrics { get; }

    public IReadOnlyList<PluginModel> Models { get; }

    /// <summary>The default scenario, knowing every protocol's keys.</summary>
    public Scenario Defaults { get; }

    /// <summary>How a message tells the author of a protocol or metric which one is meant.</summary>
    public static string NameInCode(object part) => part is IRemotePart remote ? $"the one in {remote.Plugin.Build.File}" : part.GetType().Name;

    /// <summary>The plugins' models that any of these scenarios chooses.</summary>
    public List<PluginModel> ModelsOf(IEnumerable<Scenario> scenarios) => [.. Models.Where(model => scenarios.Any(model.IsChosenIn))];

    public Wire NewWire()
    {
        var assemblies = All.Select(protocol => protocol.GetType().Assembly);
        return new Wire(Defaults, [.. assemblies, typeof(Solver.Rota).Assembly, typeof(DataPacket).Assembly]);
    }

    public Protocol For(Scenario scenario)
    {
        var name = scenario.Get(Keys.Protocol);
        var names = All.Select(protocol => protocol.Name);
        return All.FirstOrDefault(protocol => protocol.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw new InputException(
            $"{scenario.Blame(Keys.Protocol)}{Keys.Protocol.Name} cannot be {Wording.Quote(name)}. Did you mean {Wording.Nearest(name, names)}? "
            + $"Allowed: {string.Join(", ", names)}, or a protocol loaded with --plugin.");
    }

    /// <summary>The scenario as it is stored: its protocol's name as declared, one region if that is centralized, and no other protocol's keys.</summary>
    public Scenario Narrow(Scenario scenario)
    {
        var protocol = For(scenario);
        var narrowed = KnowingKeysOf(protocol, scenario.Offering(Models));
        if (protocol.IsCentralized && !scenario.States(Keys.Subregions))
        {
            narrowed = narrowed.With(Keys.Subregions.Name, OneRegion);
        }

        return protocol.Name == scenario.Get(Keys.Protocol) ? narrowed : narrowed.With(Keys.Protocol.Name, protocol.Name);
    }

    /// <summary>Without the keys that its protocol does not have, if that is loaded.</summary>
    public Scenario Heeded(Scenario scenario)
    {
        var loaded = All.FirstOrDefault(protocol => protocol.Name == scenario.Get(Keys.Protocol));
        return loaded is null ? scenario : IgnoredKeys.WithoutLacking(loaded, scenario);
    }

    /// <summary>Places the sensors, and refuses a run that could never end or is past a limit.</summary>
    public Network BuildNetwork(Scenario scenario, DeploymentFiles files)
    {
        var protocol = For(scenario);
        RadioRemarks.Check(scenario, protocol);
        var couplesField = protocol.CouplesField(scenario);
        var (columns, rows) = scenario.Get(Keys.Subregions);
        Feasibility.CheckCount(scenario, scenario.RandomSensors, columns * rows, couplesField, protocol.IsLocalized);
        var network = NetworkBuilder.Build(scenario, files, undivided: protocol.IsLocalized);
        Feasibility.CheckOutline(network.Outline, couplesField, protocol.IsLocalized, protocol.DeliversReports);
        Feasibility.CheckSensors(network, couplesField);
        ProtocolLimits.Check(network, protocol);
        CheckHistory(network.Outline);
        if (scenario.Get(Keys.Bound) == BoundKind.Covers)
        {
            Solver.FieldInstances.CheckSize(network.Count, network.Targets?.Count ?? network.Grid.Count);
        }

        return network;
    }

    /// <summary>
    /// Checks a scenario in a process that may never simulate it. A huge random network is not kept,
    /// so whether it is too crowded, or its failure script names its sensors, is left for the run to find.
    /// </summary>
    /// <param name="network">Builds it.</param>
    public NetworkOutline Outline(Scenario scenario, Lazy<Network> network)
    {
        var isDrawnOnce = scenario.Get(Keys.DeploymentFile) is null && scenario.Get(Keys.MinCoverage) == 0;
        var needsSensors = scenario.HasTargets || scenario.HasTerrain || scenario.Harvests || !scenario.SeesWholeDisks
            || scenario.Get(Keys.Bound) == BoundKind.Covers;
        if (!isDrawnOnce || needsSensors || scenario.RandomSensors < LeastSensorsOutlined || For(scenario).CouplesField(scenario))
        {
            return network.Value.Outline;
        }

        RadioRemarks.Check(scenario, For(scenario));
        var (columns, rows) = scenario.Get(Keys.Subregions);
        Feasibility.CheckCount(scenario, scenario.RandomSensors, columns * rows, couplesField: false, isLocalized: false);
        var outline = NetworkOutline.OfRandom(scenario, NetworkBuilder.RandomField(scenario, columns, rows));
        Feasibility.CheckOutline(outline, couplesField: false, isLocalized: false, deliversReports: false);
        CheckHistory(outline);
        return outline;
    }

    private void CheckFieldMetrics()
    {
        var names = new HashSet<string>();
        foreach (var metric in FieldMetrics)
        {
            var quantity = metric.Quantity ?? throw new InputException($"{metric.GetType().Name}.Quantity is null. Give it a Quantity with a name.");
            QuantityRules.Check(quantity);
            if (!names.Add(quantity.Name))
            {
                throw new InputException($"Two metrics are named {quantity.Name}. Give {NameInCode(metric)} another name.");
            }

            QuantityRules.CheckCount(names.Count, quantity);
        }
    }

    private void CheckHistory(NetworkOutline network)
    {
        var scenario = network.Scenario;
        if (FieldMetrics.Count > 0 && scenario.Get(Keys.ActiveEnergy) > 0)
        {
            var turns = LifetimeBound.TurnsOf(network.MostEnergyJ, scenario.Get(Keys.Threshold), scenario.Get(Keys.ActiveEnergy));
            SensorHistory.CheckSize(network.Count, Math.Min(scenario.Harvests ? Limits.Rounds : turns, scenario.Get(Keys.MaxRounds) ?? turns));
        }
    }

    private static void CheckKeys(Protocol protocol)
    {
        var names = protocol.Keys.Distinct().Select(key => key.Name).ToList();
        if (names.Find(name => !name.StartsWith("protocol.", StringComparison.Ordinal) || name == Keys.Protocol.Name) is { } foreign)
        {
            throw new InputException(
                $"{protocol.Name} declares the key {Wording.Quote(foreign)}. Its name must start with \"protocol.\", and cannot be {Keys.Protocol.Name}.");
        }

        if (names.Find(name => names.IndexOf(name) != names.LastIndexOf(name)) is { } twice)
        {
            throw new InputException($"{protocol.Name} declares two keys named {Wording.Quote(twice)}. Rename one.");
        }
    }

    private static Scenario KnowingKeysOf(Protocol protocol, Scenario scenario)
    {
        try
        {
            return scenario.Knowing([.. protocol.Keys, .. PluginModels.KeysOfChosen(scenario)]);
        }
        catch (InputException problem)
        {
            throw new InputException(
                $"{problem.Message} That is the key of {protocol.Name}; another protocol has one of the same name. "
                + "In a study, give each protocol its value in a case of its own.");
        }
    }
}

using System.Runtime.InteropServices;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// Sensors that keep one clock, since packets pass between them. That is a single subregion, or the whole field where the protocol
/// couples it, or an overlapping tile's part of that. The sink, if there is one, belongs to the patch like a sensor.
/// </summary>
internal sealed class Patch
{
    private readonly Point[] positions;
    private readonly double[] energiesJ;

    /// <summary>Each sensor's index in the deployment; null where the patch is the whole deployment.</summary>
    private readonly int[]? ids;

    /// <summary>Null for a patch of one region.</summary>
    private readonly Region[]? regionBySensor;

    /// <summary>Null where all sensors have the scenario's.</summary>
    private readonly double[]? ranges;

    /// <summary>Null unless each sensor has its own.</summary>
    private readonly double[]? headings;

    /// <summary>Null if no sensor is. Mains power couples the field, so an island has none.</summary>
    private readonly bool[]? isOnMains;

    /// <summary>Null but in an overlapping tile.</summary>
    private readonly bool[]? isInMargin;

    public Patch(RunRules rules, Island island)
    {
        Rules = rules;
        Field = island.Field;
        Targets = island.Targets;
        ids = island.Sensors;
        positions = island.Positions;
        energiesJ = island.EnergiesJ;
        ranges = island.Ranges;
        headings = island.Headings;
        SensorCount = positions.Length;
        Regions = [new Region(island.Subregion, island.Bounds, [.. Sensors], new FaultPlan(rules.Scenario, island.Failures))];
    }

    /// <summary>The patch of an overlapping tile.</summary>
    public Patch(RunRules rules, SimulateCore tile)
        : this(rules, tile.Sensors)
    {
        Regions = [Regions[0] with { WholeSize = tile.SensorsInField }];
        isInMargin = Array.ConvertAll(positions, position => tile.Overlap.Cores.TileOf(position) != tile.Core);
    }

    public Patch(RunRules rules, Network network)
    {
        Rules = rules;
        Field = network.Field.Bounds;
        Targets = network.Targets?.ForSensors;
        positions = network.Positions;
        energiesJ = network.EnergiesJ;
        ranges = network.Ranges;
        headings = network.Headings;
        isOnMains = network.IsOnMains;
        SensorCount = network.Count;
        Regions = [.. RegionsOf(network, rules.Scenario)];
        if (network.Sink is { } place)
        {
            Sink = new Sink(new SensorId(network.Count), place);
            positions = [.. positions, place];
            energiesJ = [.. energiesJ, 0];
        }

        if (Regions.Length > 1 || Sink is not null)
        {
            regionBySensor = MapRegions();
        }
    }

    public RunRules Rules { get; }

    public Rect Field { get; }

    public Region[] Regions { get; }

    public Targets? Targets { get; }

    public Sink? Sink { get; }

    /// <summary>Without the sink.</summary>
    public int SensorCount { get; }

    /// <summary>With the sink.</summary>
    public int Size => positions.Length;

    /// <summary>Nobody has it where there is no sink.</summary>
    public PatchIndex SinkIndex => (PatchIndex)SensorCount;

    public IEnumerable<PatchIndex> Sensors => FirstIndices(SensorCount);

    public IEnumerable<PatchIndex> SensorsAndSink => FirstIndices(Size);

    public bool HasMargin => isInMargin is not null;

    /// <summary>Such a sensor is simulated only for its neighbours' sake. Another tile answers for it.</summary>
    public bool IsInMargin(PatchIndex sensor) => isInMargin is not null && isInMargin[(int)sensor];

    public bool IsSink(PatchIndex sensor) => sensor == SinkIndex;

    public Point PositionOf(PatchIndex sensor) => positions[(int)sensor];

    public double InitialEnergyOf(PatchIndex sensor) => energiesJ[(int)sensor];

    public bool IsOnMains(PatchIndex sensor) => isOnMains is not null && !IsSink(sensor) && isOnMains[(int)sensor];

    /// <summary>What reaches a sensor from outside in a round.</summary>
    public double OfferedJ(PatchIndex sensor, int round)
    {
        if (IsOnMains(sensor))
        {
            return double.PositiveInfinity;
        }

        return Rules.Harvest is null || IsSink(sensor) ? 0 : Rules.Harvest.OfferedJ(IdOf(sensor), PositionOf(sensor), round);
    }

    public double RangeOf(PatchIndex sensor) => ranges?[(int)sensor] ?? Rules.SensingRange;

    public double HeadingOf(PatchIndex sensor) => headings is null || IsSink(sensor) ? 0 : headings[(int)sensor];

    public SensorId IdOf(PatchIndex sensor) => new(ids is null ? (int)sensor : ids[(int)sensor]);

    /// <summary>Null for a sensor that is not in this patch.</summary>
    public PatchIndex? IndexOf(SensorId sensor)
    {
        var index = ids is null ? sensor.Index : Array.BinarySearch(ids, sensor.Index);
        return index >= 0 && index < Size ? (PatchIndex)index : null;
    }

    public Region RegionOf(PatchIndex sensor) => regionBySensor is null ? Regions[0] : regionBySensor[(int)sensor];

    public bool ShareRegion(PatchIndex one, PatchIndex other) =>
        regionBySensor is null || ReferenceEquals(regionBySensor[(int)one], regionBySensor[(int)other]);

    /// <summary>Where a sensor stands in <see cref="Region.Members"/>.</summary>
    public int MemberNumberOf(PatchIndex sensor)
    {
        if (regionBySensor is null)
        {
            return (int)sensor;
        }

        return MemoryMarshal.Cast<PatchIndex, int>(RegionOf(sensor).Members.AsSpan()).BinarySearch((int)sensor);
    }

    public Fate FateOf(PatchIndex sensor, int round, FailureMoment moment) =>
        IsSink(sensor) ? Fate.Survives : RegionOf(sensor).Faults.FateOf(IdOf(sensor), round, moment);

    public Disk DiskOf(PatchIndex sensor) => new(PositionOf(sensor), RangeOf(sensor)) { Heading = HeadingOf(sensor) };

    /// <summary>Its numbers are the sensors' indices in the patch.</summary>
    public DiskIndex NewDiskIndex() => new(positions[..SensorCount], ranges, headings, Rules.Scenario);

    private static IEnumerable<PatchIndex> FirstIndices(int count)
    {
        for (var index = 0; index < count; index++)
        {
            yield return (PatchIndex)index;
        }
    }

    private static IEnumerable<Region> RegionsOf(Network network, Scenario scenario)
    {
        var failures = PlannedFailure.BySubregion(network);
        for (var number = 0; number < network.Field.Subregions; number++)
        {
            var members = MemoryMarshal.Cast<int, PatchIndex>(network.MembersOf(number).AsSpan()).ToArray();
            if (members.Length > 0)
            {
                var faults = new FaultPlan(scenario, PlannedFailure.In(number, failures));
                yield return new Region(number, network.Field.BoundsOf(number), members, faults);
            }
        }
    }

    private Region[] MapRegions()
    {
        var regions = new PatchArray<Region>(Size);
        foreach (var region in Regions)
        {
            foreach (var member in region.Members)
            {
                regions[member] = region;
            }
        }

        // The sink is in no sensor's region, but its traffic is counted with the nearest sensor's.
        if (Sink is not null)
        {
            var nearest = Sensors.MinBy(sensor => PositionOf(sensor).SquaredDistanceTo(Sink.Position));
            regions[SinkIndex] = regions[nearest] with { Members = [SinkIndex] };
        }

        return regions.Items;
    }
}

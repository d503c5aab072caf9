namespace WsnActors.Model;

/// <summary>The sensors of one run, placed in their field and charged.</summary>
internal sealed class Network
{
    private readonly int[] memberStart;
    private readonly int[] members;
    private readonly double thresholdJ;
    private readonly double activeJ;

    /// <param name="positions">Relative to the field's origin.</param>
    public Network(Scenario scenario, Field field, Deployment deployment, Point[] positions, DeploymentFiles files)
    {
        Scenario = scenario;
        Field = field;
        Deployment = deployment with { HasSink = scenario.HasSink };
        Sink = SinkPlace.In(scenario, field, deployment.Projection);
        Positions = positions;
        thresholdJ = scenario.Get(Keys.Threshold);
        activeJ = scenario.Sensing.CheapestJ;

        IsOnMains = Mains.In(scenario, deployment);
        var chargesJ = deployment.EnergiesJ ?? Arrays.Of(Count, NetworkBuilder.RandomEnergies(scenario));
        EnergiesJ = IsOnMains is null ? chargesJ : Arrays.Of(Count, sensor => IsOnMains[sensor] ? 0 : chargesJ[sensor]);
        Ranges = deployment.Ranges ?? NetworkBuilder.RandomRanges(scenario, Count);
        Headings = NetworkBuilder.HeadingsOf(scenario, deployment, Count);
        Targets = PlacedTargets.Of(this, files);
        (members, memberStart) = Buckets.Sort(Count, field.Subregions, SubregionOf);
        var fullest = Enumerable.Range(0, field.Subregions).Max(subregion => MembersOf(subregion).Count);
        Outline = new NetworkOutline(scenario, field, Count, fullest, EnergiesJ.Max(), deployment.Reading is null ? null : deployment)
        {
            Targets = Targets,
            Positions = positions,
            Site = files.Site(scenario),
            Coordinates = Coordinates,
            Sink = Sink,
            SensorsNearSink = Sink is null ? 0 : Enumerable.Range(0, Count).Count(IsNearSink),
        };
    }

    public NetworkOutline Outline { get; }

    public Scenario Scenario { get; }

    public Field Field { get; }

    public Deployment Deployment { get; }

    public Point[] Positions { get; }

    /// <summary>A sensor on mains power has no battery, and so 0.</summary>
    public double[] EnergiesJ { get; }

    /// <summary>Null if none is.</summary>
    public bool[]? IsOnMains { get; }

    /// <summary>Null where all sensors have the scenario's.</summary>
    public double[]? Ranges { get; }

    /// <summary>Null unless each sensor has its own.</summary>
    public double[]? Headings { get; }

    public PlacedTargets? Targets { get; }

    /// <summary>Relative to the field's origin; null if there is none.</summary>
    public Point? Sink { get; }

    public int Count => Positions.Length;

    /// <summary>The sensors and, after them, the sink.</summary>
    public int Nodes => Sink is null ? Count : Count + 1;

    public AreaGrid Grid => new(Field.Bounds, Scenario.GridStep);

    /// <summary>Those of the grid that need cover.</summary>
    public IEnumerable<Point> AreaPoints => Scenario.OnOpenGround(Grid.Points());

    public UserCoordinates Coordinates => new(Field.Origin, Deployment.Projection);

    public bool HasFullDetail => Outline.HasFullDetail;

    public Disk DiskOf(int sensor) => new(Positions[sensor], Ranges?[sensor] ?? Scenario.SensingRange) { Heading = Headings?[sensor] ?? 0 };

    public DiskIndex NewDiskIndex() => new(Positions, Ranges, Headings, Scenario);

    /// <param name="mode">Its number.</param>
    public Sight SightOf(int sensor, int mode) => Scenario.SightOf(DiskOf(sensor), Scenario.Modes[mode - 1]);

    /// <summary>At the start, as protocols are told it.</summary>
    public double KnownEnergyOf(int sensor) => IsOnMains?[sensor] == true ? Mains.AsBatteryJ : EnergiesJ[sensor];

    /// <summary>Null where batteries only fall.</summary>
    public double? CapacityOf(int sensor)
    {
        if (!Scenario.Harvests)
        {
            return null;
        }

        return IsOnMains?[sensor] == true ? 0 : Harvest.CapacityJ(Scenario, EnergiesJ[sensor]);
    }

    /// <summary>The most rounds in which a sensor can be active, if it harvests nothing.</summary>
    public int TurnsOf(int sensor) => LifetimeBound.TurnsOf(KnownEnergyOf(sensor), thresholdJ, activeJ);

    /// <summary>Of a sensor or the sink.</summary>
    public Point PositionOf(int node) => node == Count ? Sink!.Value : Positions[node];

    public int SubregionOf(int node) => Field.SubregionOf(PositionOf(node));

    /// <summary>Whether a sensor is within radio range of the sink.</summary>
    public bool IsNearSink(int sensor) => Sink?.IsWithin(Scenario.RadioRange, Positions[sensor]) == true;

    /// <summary>A subregion's sensors, in deployment order.</summary>
    public ArraySegment<int> MembersOf(int subregion) => new(members, memberStart[subregion], memberStart[subregion + 1] - memberStart[subregion]);
}

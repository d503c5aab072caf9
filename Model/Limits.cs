namespace WsnActors.Model;

/// <summary>The stated limits. docs/scenario.md lists them.</summary>
internal static class Limits
{
    public const int Sensors = 10_000_000;
    public const int SensorsInSubregion = 2_000;
    public const int SensorsInFloodedSubregion = 500;

    /// <summary>With twice as many, SCIP does not get past its first node in five minutes.</summary>
    public const int SensorsInMultiRoundSubregion = 1_000;

    public const int SensorsOfCoupledField = 1_000_000;
    public const int Subregions = 1_000_000;
    public const int Targets = 1_000_000;
    public const int CoverageK = 32;

    /// <summary>Levels times headings.</summary>
    public const int Modes = 64;

    /// <summary>Of a boundary, and of all obstacles together.</summary>
    public const int Corners = 200_000;

    /// <summary>Random positions are drawn in the field until one is on the site. This is the least share of draws that must be.</summary>
    public const double OpenShareOfField = 1e-4;
    public const int SensorsInCovers = 20_000;

    /// <summary>Sensors times targets, in an instance of the cover-set methods.</summary>
    public const long PairsInCovers = 200_000_000;

    public const long GridPoints = 100_000_000;

    /// <summary>Points that the average sensor sees, where each sensor keeps its neighbours' weights for all of its own.</summary>
    public const int WeighedPointsOfSensor = 100_000;

    /// <summary>The same, summed over all sensors.</summary>
    public const long WeighedPoints = 100_000_000;

    /// <summary>Ordered pairs of sensors that share a square one sensing range wide: the cost of the metrics.</summary>
    public const long CrowdedPairs = 500_000_000;

    /// <summary>The same for a square one radio range wide: the cost of a localized protocol's first exchange.</summary>
    public const long NeighbourPairs = 25_000_000;

    /// <summary>Triples in such a square, for protocols that go through their neighbours whenever one of them speaks.</summary>
    public const double NeighbourTriples = 3e10;

    /// <summary>Summed over a subregion's sensors, the cube of the circles that meet theirs: the cost of PeCO's search.</summary>
    public const double PerimeterWork = 3e8;

    /// <summary>That the average sensor sees, where a planner has its default effort. Each step of its search looks at them all.</summary>
    public const int TargetsOfPlannedSensor = 10_000;

    /// <summary>Of PEAS's sleepers in one round. A large network may have <see cref="WakingsOfSensor"/> for each sensor.</summary>
    public const int Wakings = 10_000_000;

    public const int WakingsOfSensor = 100;

    /// <summary>Beyond this, rounding in a coordinate outgrows the tolerance of "covers".</summary>
    public const double FieldSideInSensingRanges = 1e6;

    public const int Rounds = 100_000;
    public const long SensorRounds = 1_000_000_000;
    public const long SensorRoundsInFullDetail = 20_000_000;
    public const long SensorRoundsWithFieldMetric = 200_000_000;
    public const int SensorsInFullDetailByDefault = 10_000;
    public const int Tiles = 4096;
    public const int RunsInStudy = 1_000_000;
    public const int CombinationsInStudy = 10_000;
    public const int PrimaryPoints = 64;
    public const int Levels = 100;
    public const int Quantities = 100;
    public const int QuantityNameLength = 64;
    public const int QuantityLabelLength = 100;

    /// <summary>Sums and squares of such values still fit a double.</summary>
    public const double QuantitySize = 1e100;

    public const int DeploymentFileBytes = 256 << 20;
    public const int Columns = 16_384;

    /// <summary>All that an archive or workbook holds, and all the text of a workbook's cells.</summary>
    public const int UnpackedBytes = DeploymentFileBytes;

    /// <summary>Workbooks and KML unpack to some tens of times their size; files made to fill the memory, to a thousand.</summary>
    public const int UnpackingRatio = 100;

    public const int UnpackedBytesOfAnyArchive = 16 << 20;
    public const long WorkbookCells = 200_000_000;
    public const int XmlNodes = 10_000_000;
    public const int XmlDepth = 64;
    public const int ScenarioFileBytes = 1 << 20;
    public const int IdLength = 200;
    public const long TraceEvents = 100_000_000;
    public const int TraceEventsInBlock = 10_000_000;
}

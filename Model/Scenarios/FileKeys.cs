using System.Text;
using static WsnActors.Model.ScenarioKey;

namespace WsnActors.Model;

/// <summary>The keys that name a file of positions, and say how it is read: one set for the sensors, and one for the targets.</summary>
internal sealed class FileKeys
{
    /// <summary>The value of the keys list and sheet that joins them all.</summary>
    public const string EveryList = "*";

    private readonly string table;

    private FileKeys(string table, string noun, string fileHelp)
    {
        this.table = table;
        Noun = noun;
        var hasBatteries = table == "deployment";
        File = new($"{table}.file", "", "a path in quotes", null, fileHelp, value => value is string { Length: > 0 } path && !path.Contains('\0') ? path : null) { WhenUnset = "none" };
        XColumn = Column("x_column", allowsNone: false, "The file's column of x, or of longitude.");
        YColumn = Column("y_column", allowsNone: false, "The file's column of y, or of latitude.");
        IdColumn = Column("id_column", allowsNone: true, $"The file's column of ids. With none, {noun}s are numbered from 1.");
        EnergyColumn = Column("energy_column", allowsNone: true, "The file's column of charges. With none, energy.initial decides.", hasBatteries ? null : ColumnChoice.NoneWord);
        RangeColumn = Column("range_column", allowsNone: false, "The file's column of sensing ranges, with sensing.range = \"file\".");
        HeadingColumn = Column(
            "heading_column", allowsNone: false, "The file's column of headings, in degrees clockwise from north, with sensing.headings = \"file\".");
        KColumn = Column("k_column", allowsNone: true, "The file's column with each target's own coverage.k.", ColumnChoice.NoneWord);
        TimeColumn = Column(
            "time_column", allowsNone: true, $"The file's column of times. A {noun} with several rows has its earliest position.");
        FloorColumn = Column(
            "floor_column", allowsNone: true, "The file's column of floors or heights. With none, all floors lie on one plane.");
        Floor = new(
            $"{table}.floor", "", "a name, a number, or [least, most], as in the file's column", null,
            $"Keeps only the {noun}s on this floor, or at these heights.", FloorChoice.Read)
        { WhenUnset = "all" };
        List = Name("list", $"The JSON list, KML folder or ns-3 allocator that holds the {noun}s.");
        Sheet = Name("sheet", $"The workbook's sheet that holds the {noun}s.");
        Header = Choice($"{table}.header", ["auto", "yes", "no"], "Whether a table's first row is a header.");
        MissingPosition = Choice($"{table}.missing_position", ["refuse", "skip"], "What becomes of a row without a position.");
        Coordinates = Choice($"{table}.coordinates", ["auto", "metres", "degrees"], "What a file's x and y are. With degrees, x is longitude and y latitude.");
        DecimalMark = Choice($"{table}.decimal", ["auto", "point", "comma"], "The file's decimal mark, for numbers such as 1,234 that could be read both ways.");
        Encoding = new(
            $"{table}.encoding", "", "a code page such as \"windows-1251\" or \"shift_jis\"", null, "The file's encoding, when it is not Unicode.",
            value => value is string name ? TextFile.FindEncoding(name) : null)
        { WhenUnset = "Unicode, else windows-1252" };
        Columns = hasBatteries
            ? [XColumn, YColumn, IdColumn, EnergyColumn, RangeColumn, HeadingColumn, TimeColumn, FloorColumn]
            : [XColumn, YColumn, IdColumn, KColumn, TimeColumn, FloorColumn];
        OfReading = [.. Columns, Floor, List, Sheet, Header, MissingPosition, Coordinates, DecimalMark, Encoding];
    }

    public static FileKeys OfSensors { get; } = new("deployment", "sensor", "A file of positions, in place of random sensors. Relative to the scenario file.");

    public static FileKeys OfTargets { get; } = new("targets", "target", "A file of the points to be covered, read as a deployment file is and in the same coordinates.");

    public static IReadOnlyList<FileKeys> Both { get; } = [OfSensors, OfTargets];

    /// <summary>What a row of the file is.</summary>
    public string Noun { get; }

    public ScenarioKey<string?> File { get; }

    public ScenarioKey<ColumnChoice?> XColumn { get; }

    public ScenarioKey<ColumnChoice?> YColumn { get; }

    public ScenarioKey<ColumnChoice?> IdColumn { get; }

    /// <summary>For targets it is always none, and no user's to set.</summary>
    public ScenarioKey<ColumnChoice?> EnergyColumn { get; }

    public ScenarioKey<ColumnChoice?> RangeColumn { get; }

    public ScenarioKey<ColumnChoice?> HeadingColumn { get; }

    public ScenarioKey<ColumnChoice?> KColumn { get; }

    public ScenarioKey<ColumnChoice?> TimeColumn { get; }

    public ScenarioKey<ColumnChoice?> FloorColumn { get; }

    public ScenarioKey<FloorChoice?> Floor { get; }

    public ScenarioKey<string?> List { get; }

    public ScenarioKey<string?> Sheet { get; }

    public ScenarioKey<string> Header { get; }

    public ScenarioKey<string> MissingPosition { get; }

    public ScenarioKey<string> Coordinates { get; }

    public ScenarioKey<string> DecimalMark { get; }

    public ScenarioKey<Encoding?> Encoding { get; }

    public IReadOnlyList<ScenarioKey<ColumnChoice?>> Columns { get; }

    /// <summary>All that a user can set, but for the file itself.</summary>
    public IReadOnlyList<ScenarioKey> OfReading { get; }

    private ScenarioKey<ColumnChoice?> Column(string name, bool allowsNone, string help, string? fallback = null) =>
        new($"{table}.{name}", "", allowsNone ? "a column's name, its number from 1, or \"none\"" : "a column's name, or its number from 1", fallback, help, value => ColumnChoice.Read(value, allowsNone))
        { WhenUnset = fallback is null ? "found from the file" : null };

    // A sheet may be named 2024, which --set reads as a number.
    private ScenarioKey<string?> Name(string name, string help) =>
        new($"{table}.{name}", "", $"a name, or \"{EveryList}\" for all", null, help, value => value is long ? TomlValue.Format(value) : value as string)
        { WhenUnset = "the only one with positions" };
}

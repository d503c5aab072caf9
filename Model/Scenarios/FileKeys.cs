using System.Text;
using static WsnActors.Model.ScenarioKey;

namespace WsnActors.Model;

/// <summary>The keys that say how a deployment file is read.</summary>
internal static class FileKeys
{
    /// <summary>The value of deployment.list and deployment.sheet that joins them all.</summary>
    public const string EveryList = "*";

    public static readonly ScenarioKey<ColumnChoice?> XColumn = Column("deployment.x_column", allowsNone: false, "The file's column of x, or of longitude.");

    public static readonly ScenarioKey<ColumnChoice?> YColumn = Column("deployment.y_column", allowsNone: false, "The file's column of y, or of latitude.");

    public static readonly ScenarioKey<ColumnChoice?> IdColumn = Column("deployment.id_column", allowsNone: true, "The file's column of ids. With none, sensors are numbered from 1.");

    public static readonly ScenarioKey<ColumnChoice?> EnergyColumn = Column("deployment.energy_column", allowsNone: true, "The file's column of charges. With none, energy.initial decides.");

    public static readonly ScenarioKey<string?> List = Name("deployment.list", "The JSON list, KML folder or ns-3 allocator that holds the sensors.");

    public static readonly ScenarioKey<string?> Sheet = Name("deployment.sheet", "The workbook's sheet that holds the sensors.");

    public static readonly ScenarioKey<string> Header = Choice(
        "deployment.header", ["auto", "yes", "no"], "Whether a table's first row is a header.");

    public static readonly ScenarioKey<string> MissingPosition = Choice(
        "deployment.missing_position", ["refuse", "skip"], "What becomes of a row without a position.");

    public static readonly ScenarioKey<string> Coordinates = Choice(
        "deployment.coordinates", ["auto", "metres", "degrees"], "What a file's x and y are. With degrees, x is longitude and y latitude.");

    public static readonly ScenarioKey<string> DecimalMark = Choice(
        "deployment.decimal", ["auto", "point", "comma"], "The file's decimal mark, for numbers such as 1,234 that could be read both ways.");

    public static readonly ScenarioKey<Encoding?> Encoding = new(
        "deployment.encoding", "", "a code page such as \"windows-1251\" or \"shift_jis\"", null, "The file's encoding, when it is not Unicode.",
        value => value is string name ? TextFile.FindEncoding(name) : null)
    { WhenUnset = "Unicode, else windows-1252" };

    public static readonly ScenarioKey<ColumnChoice?>[] Columns = [XColumn, YColumn, IdColumn, EnergyColumn];

    public static readonly ScenarioKey[] All = [.. Columns, List, Sheet, Header, MissingPosition, Coordinates, DecimalMark, Encoding];

    private static ScenarioKey<ColumnChoice?> Column(string name, bool allowsNone, string help) =>
        new(name, "", allowsNone ? "a column's name, its number from 1, or \"none\"" : "a column's name, or its number from 1", null, help, value => ColumnChoice.Read(value, allowsNone))
        { WhenUnset = "found from the file" };

    // A sheet may be named 2024, which --set reads as a number.
    private static ScenarioKey<string?> Name(string name, string help) =>
        new(name, "", $"a name, or \"{EveryList}\" for all", null, help, value => value is long ? TomlValue.Format(value) : value as string)
        { WhenUnset = "the only one with positions" };
}

namespace WsnActors.Model;

/// <summary>A row of trimmed cells, and its line in the file.</summary>
internal record RawRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Whether its position is written as text; see <see cref="WrittenPlaces"/>.</summary>
    public bool HasWrittenPlace { get; init; }

    public bool HasTwoNumbers => Cells.Count(NumberFormat.LooksNumeric) >= 2;

    /// <summary>Whether it could hold a position.</summary>
    public bool IsData => HasWrittenPlace || HasTwoNumbers;

    /// <summary>Whether it could be a sensor: it is data, and no comment.</summary>
    public bool IsSensor => this is not CommentRow && IsData;
}

/// <summary>A deployment file of any format cut into cells, before any of them has a meaning.</summary>
/// <param name="Format">Completes "was read as".</param>
/// <param name="Header">Null when the file has none.</param>
internal sealed record RawTable(string Format, RawRow? Header, List<RawRow> Rows)
{
    /// <summary>Semicolons between cells are how spreadsheets make room for decimal commas.</summary>
    public bool PrefersDecimalComma { get; init; }

    /// <summary>Set when the format itself says that <see cref="PositionColumns"/> are the position.</summary>
    public CoordinateKind? PositionKind { get; init; }

    public (int X, int Y) PositionColumns { get; init; } = (0, 1);

    /// <summary>The format has degrees as its default, and the file does not confirm that.</summary>
    public bool AssumesDegrees { get; init; }

    /// <summary>The name of its coordinate system, if it gives one.</summary>
    public string? System { get; init; }

    /// <summary>The workbook's sheet, if that is where the rows are.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether a line that starts with # is passed over.</summary>
    public bool HasComments { get; init; }

    /// <summary>What a message advises for a row that is no sensor.</summary>
    public string HowToDropRow => HasComments ? "start the line with #" : "remove it";

    public string LineWord => Sheet is null ? "line" : "row";

    /// <summary>Such as "line 3", to follow the file's name.</summary>
    public string PlaceOf(int line) => Sheet is null ? $"line {line}" : $"sheet {Wording.Quote(Sheet)}, row {line}";

    public void RefuseWideRows(DeploymentSource source)
    {
        if (Header is { } header && Rows.Find(row => row.Cells.Length > header.Cells.Length) is { } wide)
        {
            throw source.Problem(PlaceOf(wide.Line), $"{wide.Cells.Length} values under a header of {header.Cells.Length}. "
                + "Put quotes around values that hold the separator, such as decimal commas, or name every column.");
        }
    }

    /// <summary>A column as messages name it.</summary>
    public string NameOf(int column) => Header?[column] is { Length: > 0 } name ? Wording.Quote(name) : $"column {column + 1}";

    /// <summary>A column as a key names it: by its name where that is unmistakable, else by its number.</summary>
    public object KeyValueOf(int column)
    {
        var name = Header?[column] ?? "";
        var namesakes = Header?.Cells.Count(cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));
        return name is "" or ColumnChoice.NoneWord || namesakes > 1 ? column + 1 : name;
    }
}

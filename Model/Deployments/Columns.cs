namespace WsnActors.Model;

/// <summary>A column's place, and what its numbers must be multiplied by to give metres or joules.</summary>
/// <param name="Unit">As its name gives it; empty when it gives none.</param>
internal sealed record Column(int Index, string Unit = "", decimal Factor = 1);

/// <summary>What a file itself says that its coordinates are.</summary>
internal enum CoordinateKind
{
    Unstated,
    Lengths,
    Degrees,
}

/// <summary>Which columns of a deployment file hold what.</summary>
internal sealed record Columns(Column? Id, Column X, Column Y, Column? Energy)
{
    public CoordinateKind Kind { get; init; }

    /// <summary>With one, a sensor may have several rows, and the earliest counts.</summary>
    public Column? Time { get; init; }

    /// <summary>The energy column was taken by its place alone, and could be a height.</summary>
    public bool EnergyIsGuessed { get; init; }

    /// <summary>Null unless sensing.range is "file".</summary>
    public Column? Range { get; init; }

    /// <summary>Null unless sensing.headings is "file".</summary>
    public Column? Heading { get; init; }

    /// <summary>Null unless targets have their own k.</summary>
    public Column? K { get; init; }

    /// <summary>Null unless a floor is picked.</summary>
    public Column? Floor { get; init; }

    public static Columns Of(DeploymentSource source, RawTable table)
    {
        var columns = table.Header is null ? new ColumnsByShape(source, table).Find() : new ColumnsByName(source, table).Find();
        if (source.Scenario.Get(source.Keys.TimeColumn) is not null)
        {
            columns = columns with { Time = ChosenBy(source.Keys.TimeColumn, source, table) is { } time ? new Column(time) : null };
        }

        if (source.HoldsTargets)
        {
            return ChosenBy(source.Keys.KColumn, source, table) is { } k ? columns with { K = new Column(k) } : columns;
        }

        if (source.Scenario.Get(Keys.SensingRange).AreFromFile)
        {
            columns = columns with { Range = RangeColumn.Find(source, table, columns) };
        }

        return source.NeedsHeadings ? columns with { Heading = HeadingColumn.Find(source, table) } : columns;
    }

    public static int WidthOf(RawTable table) => table.Header?.Cells.Length ?? table.Rows.Max(row => row.Cells.Length);

    /// <summary>The column that a key picks; null when it is not set, or says that there is none.</summary>
    public static int? ChosenBy(ScenarioKey<ColumnChoice?> key, DeploymentSource source, RawTable table)
    {
        if (source.Scenario.Get(key) is not { IsNone: false } choice)
        {
            return null;
        }

        var width = WidthOf(table);
        var index = (choice.Number - 1) ?? Array.FindIndex(table.Header?.Cells ?? [], choice.Matches);
        if (index >= 0 && index < width)
        {
            return index;
        }

        var wanted = choice.Name is null ? $"{choice.Number}" : Wording.Quote(choice.Name);
        var present = table.Header is null
            ? $"It has no header, so give a number from 1 to {width}."
            : $"Name one of {Wording.List(table.Header.Cells.Select(Wording.Quote))}, or give its number from 1.";
        throw source.Problem($"has no column {wanted}, which {key.Name} asks for. {present}");
    }

    public bool Uses(int column) => new[] { Id, X, Y, Energy, Range, Heading, K, Floor }.Any(used => used?.Index == column);
}

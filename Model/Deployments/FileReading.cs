namespace WsnActors.Model;

/// <summary>How a deployment file was read, for the user to see.</summary>
/// <param name="Statement">The format, and which column became what.</param>
/// <param name="Notes">What was assumed or passed over.</param>
/// <param name="PlaceOf">Where in the file a sensor stands, such as "line 3".</param>
internal sealed record FileReading(string Statement, IReadOnlyList<string> Notes, Func<int, string> PlaceOf)
{
    /// <summary>What the reading loses.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Its batteries are in mAh or Ah.</summary>
    public bool NeedsVoltage { get; init; }

    /// <summary>Null unless a wrong unit is the likely cause of a huge field. It ends with the options that settle the unit.</summary>
    public string? UnitDoubt { get; init; }

    public static FileReading Of(DeploymentSource source, RawTable table, Columns columns, List<RawRow> rows)
    {
        var unused = Enumerable.Range(0, Columns.WidthOf(table)).Where(column => !columns.Uses(column) && rows.Exists(row => row[column] != "")).ToList();
        if (!source.HoldsTargets)
        {
            NoteTelling(source, table, columns, unused);
        }
        else if (unused.FindAll(column => table.Header?[column] is "k" or "K") is [var k])
        {
            source.Note($"{table.NameOf(k)} is unused, so {Keys.CoverageK.Name} holds for all targets."
                + Advice.Line("to give each target the k in it", (source.Keys.KColumn, table.KeyValueOf(k))));
        }


        var inDegrees = columns.Kind == CoordinateKind.Degrees;
        var corner = source.Projection is null || source.HoldsTargets ? "south-west corner" : "site's south-west corner";
        string?[] parts =
        [
            columns.Id is null ? "ids counted from 1" : $"id from {table.NameOf(columns.Id.Index)}",
            inDegrees ? $"longitude from {table.NameOf(columns.X.Index)}" : $"x from {Measured(columns.X, "metres")}",
            inDegrees ? $"latitude from {table.NameOf(columns.Y.Index)}, projected to metres east and north of the {corner}" : $"y from {Measured(columns.Y, "metres")}",
            source.HoldsTargets ? null : columns.Energy is null ? $"energy from {Keys.InitialEnergy.Name}" : $"energy from {Measured(columns.Energy, "joules")}",
            columns.Range is null ? null : $"sensing range from {Measured(columns.Range, "metres")}",
            columns.Heading is null ? null : $"heading from {table.NameOf(columns.Heading.Index)}, taken as degrees clockwise from north",
            columns.K is null ? null : $"k from {table.NameOf(columns.K.Index)}",
            unused.Count == 0 ? null : $"unused: {Wording.List(unused.Select(table.NameOf))}",
        ];
        var statement = $"{source.Path} was read as {table.Format} with {Wording.Count(rows.Count, source.Noun)}: {string.Join("; ", parts.OfType<string>())}.";

        // Only the lines are kept, not the cells.
        var lines = rows.Select(row => row.Line).ToArray();
        var places = table with { Rows = [] };
        return new FileReading(statement, source.Notes, sensor => places.PlaceOf(lines[sensor]))
        {
            Warnings = source.Warnings,
            NeedsVoltage = ChargeUnits.NeedsVoltage(columns.Energy?.Unit ?? ""),
        };

        string Measured(Column column, string assumed) =>
            $"{table.NameOf(column.Index)}, {(column.Unit == "" ? "taken as" : column.Factor == 1 ? "in" : $"times {column.Factor:0.##########} to give")} {assumed}";
    }

    /// <summary>Points out unused columns whose names suggest that the user expects them to count.</summary>
    private static void NoteTelling(DeploymentSource source, RawTable table, Columns columns, List<int> unused)
    {
        var seeksEnergy = columns.Energy is null && source.Scenario.Get(source.Keys.EnergyColumn) is null;
        foreach (var column in unused)
        {
            var name = table.Header?[column] ?? "";
            if (seeksEnergy && Mentions("energy", "batt", "charge", "joule"))
            {
                var unit = ColumnName.Parse(name).Unit;
                var isUsable = unit == "" || ChargeUnits.JoulesIn(unit, volts: 1) is not null;
                source.Note($"{table.NameOf(column)} is unused, so {Keys.InitialEnergy.Name} decides the batteries."
                    + (isUsable ? Advice.Line("if it holds their charge", (source.Keys.EnergyColumn, table.KeyValueOf(column))) : ""));
            }
            else if (HeadingColumn.IsLikely(name) && source.Scenario.Changes(SensingKeys.Angle))
            {
                source.Note($"{table.NameOf(column)} is unused." + Advice.Line("to point each sector that way", (SensingKeys.Headings, "file")));
            }
            else if (Mentions("range", "radius"))
            {
                source.Note($"{table.NameOf(column)} is unused: {Keys.SensingRange.Name} and {Keys.RadioRange.Name} decide the ranges."
                    + (columns.Range is null && RangeColumn.IsLikely(name) ? Advice.Line("to give each sensor the sensing range in it", (Keys.SensingRange, "file")) : ""));
            }

            bool Mentions(params string[] words) => words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        }
    }
}

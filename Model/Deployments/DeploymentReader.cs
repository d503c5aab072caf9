using System.Text;

namespace WsnActors.Model;

/// <summary>Turns a file into sensors or targets, or says at which line and why it cannot. docs/deployments.md has the rules.</summary>
internal sealed class DeploymentReader
{
    private const double MostDegrees = 720;
    private const double MostRadians = 6.3;

    private readonly DeploymentSource source;
    private readonly RawTable table;
    private readonly Columns columns;
    private readonly NumberFormat numbers;
    private readonly Floors floors;
    private readonly CoordinateReader coordinates;

    private DeploymentReader(DeploymentSource source, RawTable table)
    {
        this.source = source;
        this.table = table;
        var found = Columns.Of(source, table);
        floors = new Floors(source, table, found);
        columns = found with { Floor = floors.UsedColumn };
        coordinates = new CoordinateReader(source, table, columns);
        int[] numeric = [.. new[] { columns.X, columns.Y, columns.Energy, columns.Range, columns.Heading }.OfType<Column>().Select(column => column.Index)];
        numbers = new NumberFormat(table.Rows.SelectMany(row => numeric.Select(i => row[i])), source.Scenario.Get(source.Keys.DecimalMark), table.PrefersDecimalComma);
    }

    public static Deployment Read(DeploymentSource source, byte[] content)
    {
        var (table, encodingIsGuessed) = FileFormats.Read(source, content);
        if (table.Rows.Count is 0 or > Limits.Sensors)
        {
            throw source.Problem(table.Rows.Count == 0
                ? $"was read as {table.Format}, and holds no {source.Noun}s. It needs x and y in metres for each, as in a table with the header id,x,y."
                : $"has more than the limit of {Limits.Sensors:N0} {source.Noun}s. Split the deployment.");
        }

        var deployment = new DeploymentReader(source, WrittenPlaces.Located(source, table)).Read();
        if (encodingIsGuessed && deployment.Ids?.FirstOrDefault(id => !Ascii.IsValid(id)) is { } id)
        {
            source.Note($"it is not Unicode and was read as windows-1252. If the id {Wording.Quote(id)} looks wrong, set {source.Keys.Encoding.Name}.");
        }

        return deployment;
    }

    private Deployment Read()
    {
        RefuseBadShape();
        var (rows, positions) = ReadPositions();
        RefuseTotals(rows, positions);
        var metres = coordinates.ToMetres(rows, positions);
        floors.WarnIfStacked(rows, metres);

        var idReader = new IdReader(source, table, columns, rows, floors);
        var idColumn = idReader.FindColumn();
        var ids = idColumn is null ? null : idReader.Read(idColumn);
        var energies = ReadEnergies(rows);
        var used = columns with
        {
            Id = idColumn,
            Energy = energies is null ? null : columns.Energy,
            Kind = coordinates.IsInDegrees ? CoordinateKind.Degrees : CoordinateKind.Lengths,
        };
        return new Deployment(metres, ids, energies)
        {
            Ranges = columns.Range is { } range ? [.. rows.Select(row => RangeOf(row, range))] : null,
            Headings = columns.Heading is { } heading ? ReadHeadings(rows, heading) : null,
            Ks = columns.K is { } k ? [.. rows.Select(row => KOf(row, k))] : null,
            Projection = coordinates.Projection,
            System = table.System,
            OnMains = energies is null ? [] : [.. Enumerable.Range(0, rows.Count).Where(sensor => IsOnMains(rows[sensor]))],
            Reading = FileReading.Of(source, table, used, rows) with { UnitDoubt = coordinates.UnitDoubt },
        };
    }

    private void RefuseBadShape()
    {
        if (columns.X.Index == columns.Y.Index)
        {
            throw source.Problem($"would have both x and y from {table.NameOf(columns.X.Index)}. Set {source.Keys.XColumn.Name} and {source.Keys.YColumn.Name} to two columns.");
        }

        table.RefuseWideRows(source);
    }

    private (List<RawRow> Rows, Point[] Positions) ReadPositions()
    {
        var placed = new PlacedRows(source, table, columns);
        var rows = floors.Pick(placed.Find());
        Point[] positions = [.. rows.Select(PositionOf)];
        if (!coordinates.ZeroMeansNoFix(positions))
        {
            return (rows, positions);
        }

        if (!placed.SkipsGaps)
        {
            throw Problem(rows[Array.IndexOf(positions, default)], "latitude 0 and longitude 0 is what a receiver reports when it has no position. Fill it in."
                + (positions.Any(position => position != default) ? source.SkipAdvice : ""));
        }

        return (placed.Without(rows, row => PositionOf(row) == default), [.. positions.Where(position => position != default)]);
    }

    private Point PositionOf(RawRow row) => new(Coordinate(row, columns.X, "x"), Coordinate(row, columns.Y, "y"));

    private double Coordinate(RawRow row, Column column, string what) => coordinates.AngleIn(row, column)
        ?? Number(row, column, what, Keys.MostMetres, PlacedRows.IsGap(row[column.Index]) && table.Rows.Count > 1 ? source.SkipAdvice : "");

    private void RefuseTotals(List<RawRow> rows, Point[] positions)
    {
        var sum = positions[..^1].Aggregate(default(Point), (total, position) => total.Shifted(position, 1));
        var isLabelled = rows[^1].Cells.Any(cell => cell.ToLowerInvariant().TrimEnd(':') is "total" or "totals" or "sum" or "mean" or "average");
        if (isLabelled || (positions.Length > 9 && sum.X != 0 && sum.Y != 0 && positions[^1].IsWithin(1e-6, sum)))
        {
            throw Problem(rows[^1], $"this looks like a row of totals, not a {source.Noun}. To leave it out, {table.HowToDropRow}.");
        }
    }

    private double[]? ReadEnergies(List<RawRow> rows)
    {
        if (columns.Energy is not { } column)
        {
            return null;
        }

        if (rows.TrueForAll(row => row[column.Index] == ""))
        {
            source.Note($"{table.NameOf(column.Index)} is empty, so {Keys.InitialEnergy.Name} decides the batteries.");
            return null;
        }

        var leaveUnused = Advice.Line($"to leave {table.NameOf(column.Index)} unused", (source.Keys.EnergyColumn, ColumnChoice.NoneWord));
        double[] energies = [.. rows.Select(row => EnergyOf(row, column, leaveUnused))];
        if (Array.FindIndex(energies, joules => joules < 0) is >= 0 and var negative)
        {
            throw Problem(rows[negative], $"energy {Wording.Quote(rows[negative][column.Index])} is negative. Give the charge in joules.{leaveUnused}");
        }

        if (columns.EnergyIsGuessed && energies.Max() < source.Scenario.Get(Keys.Threshold))
        {
            throw Problem(rows[0], $"the fourth column would be energy, but no sensor could start with it. If it is a height, add a header line: id,x,y,z.{leaveUnused}");
        }

        if (columns.EnergyIsGuessed)
        {
            source.Note($"with no header, the fourth column was taken for energy. It could be a height.{leaveUnused}");
        }

        return energies;
    }

    private double[] ReadHeadings(List<RawRow> rows, Column column)
    {
        const string Unit = " Give headings in degrees clockwise from north, such as 90 for east.";
        double[] headings = [.. rows.Select(row => Number(row, column, "the heading", MostDegrees, Unit))];
        if (Array.TrueForAll(headings, heading => Math.Abs(heading) <= MostRadians) && !Array.TrueForAll(headings, double.IsInteger))
        {
            source.Warn($"no heading in {table.NameOf(column.Index)} is above {MostRadians}, so they may be radians. They were read as degrees.{Unit}");
        }

        return headings;
    }

    private double EnergyOf(RawRow row, Column column, string advice)
    {
        if (IsOnMains(row))
        {
            return 0;
        }

        var cell = row[column.Index];
        var unit = string.Concat(cell.SkipWhile(letter => !char.IsLetter(letter)));
        var hasUnit = unit != cell && ChargeUnits.JoulesIn(unit.ToLowerInvariant(), volts: 1) is not null;
        return hasUnit
            ? throw Problem(row, $"energy is {Wording.Quote(cell)}. Keep only the number in each cell, and name the column energy_{unit}.")
            : Number(row, column, "energy", Keys.MostJoules, advice);
    }

    private bool IsOnMains(RawRow row) => row[columns.Energy!.Index].Equals(Mains.Word, StringComparison.OrdinalIgnoreCase);

    private int? KOf(RawRow row, Column column)
    {
        var cell = row[column.Index];
        if (cell == "")
        {
            return null;
        }

        return NumberFormat.PlainValue(cell) is >= 1 and <= Limits.CoverageK and var k && double.IsInteger(k)
            ? (int)k
            : throw Problem(row, $"k is {Wording.Quote(cell)}. Give a whole number from 1 to {Limits.CoverageK}, or leave it empty for {Keys.CoverageK.Name}.");
    }

    private double RangeOf(RawRow row, Column column) => Number(row, column, "the sensing range", Keys.MostMetres, advice: "") is >= Keys.LeastMetres and var metres
        ? metres
        : throw Problem(row, $"the sensing range is {Wording.Quote(row[column.Index])}. Give at least {Keys.LeastMetres:0.######} m, or {table.HowToDropRow}.");

    /// <param name="advice">For a cell that holds no number.</param>
    private double Number(RawRow row, Column column, string what, double most, string advice)
    {
        var cell = row[column.Index];
        if (!NumberFormat.LooksNumeric(cell))
        {
            var problem = cell == "" ? "is missing. Fill it in" : $"is {Wording.Quote(cell)}, which is not a number. Correct it";
            throw Problem(row, $"{what} {problem}, or {table.HowToDropRow} if it is no {source.Noun}.{advice}");
        }

        var normalized = numbers.Normalize(cell) ?? throw Problem(row, $"{what} is {Wording.Quote(cell)}, which could have decimals or thousands."
            + Advice.Line("with a decimal point", (source.Keys.DecimalMark, "point"))
            + Advice.Line("with a decimal comma", (source.Keys.DecimalMark, "comma")));
        var value = NumberFormat.Parse(normalized, column.Factor);

        // Adding zero turns −0 into 0.
        return Math.Abs(value) <= most ? value + 0.0 : throw Problem(row, $"{what} is {Wording.Quote(cell)}, beyond the limit of {most:N0}. Check the value and its unit.");
    }

    private InputException Problem(RawRow row, string text) => source.Problem(table.PlaceOf(row.Line), text);
}

using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace WsnActors.Model;

/// <summary>
/// Reads the irradiance on a level or tilted plane from a PVGIS, EPW, TMY3 or NSRDB file, or from any table with a column GHI.
/// A typical year joins months of different years, so only the times of day are checked, and not the dates.
/// </summary>
internal sealed class SunReader(InputFile file, List<RawRow> rows)
{
    private const int MinutesInDay = 1440;
    private const int MinutesInHour = 60;

    /// <summary>The sun gives 1,361 W/m² above the atmosphere. Clouds can add some for a moment. Codes for "missing" are higher.</summary>
    private const double MostIrradiance = 2000;

    /// <summary>A pyranometer reads a little below zero at night.</summary>
    private const double LeastIrradiance = -20;

    private const int EpwHeaderLines = 8;
    private const int EpwHourField = 3;
    private const int EpwIrradianceField = 13;

    public static Sunlight Read(string path, byte[] content)
    {
        var file = new InputFile(path);
        var text = TextFile.Decode(path, content).Text;
        if (JsonFile.IsJson(text))
        {
            throw file.Problem("is JSON, which energy.harvest does not read. Download the data as CSV or EPW.");
        }

        var reader = new SunReader(file, RowsOf(text));
        return text.TrimStart('"').StartsWith("LOCATION", StringComparison.Ordinal) ? reader.ReadEpw() : reader.ReadTable();
    }

    /// <summary>A spreadsheet may have saved it again, with semicolons and decimal commas.</summary>
    private static List<RawRow> RowsOf(string text)
    {
        var delimiter = ";\t,".MaxBy(mark => mark == ',' ? text.Count(mark) : 2 * text.Count(mark));
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = $"{delimiter}", BadDataFound = null, TrimOptions = TrimOptions.Trim };
        using var parser = new CsvParser(new StringReader(text), settings);
        var rows = new List<RawRow>();
        while (parser.Read())
        {
            rows.Add(new RawRow(parser.RawRow, parser.Record!));
        }

        return rows.FindAll(row => Array.Exists(row.Cells, cell => cell != ""));
    }

    private static double? NumberIn(string cell) => NumberFormat.PlainValue(cell.Replace(',', '.'));

    private static int IndexOf(RawRow header, params string[] names) =>
        Array.FindIndex(header.Cells, cell => names.Contains(cell.Split(" (")[0], StringComparer.OrdinalIgnoreCase));

    private static int IrradianceColumn(RawRow header) => IndexOf(header, "G(h)", "G(i)", "GHI");

    /// <summary>Such as 20180101:0010, 01:00 or 2023-01-01 00:30:00.</summary>
    private static double? MinuteIn(string time)
    {
        var parts = time.Split(' ', 'T')[^1].Split(':');
        if (parts is [{ Length: 8 }, { Length: 4 } clock])
        {
            parts = [clock[..2], clock[2..]];
        }

        return parts.Length >= 2 ? (NumberIn(parts[0]) * MinutesInHour) + NumberIn(parts[1].TrimEnd('Z')) : null;
    }

    private Sunlight ReadEpw()
    {
        var data = rows.Skip(EpwHeaderLines).ToList();
        var recordsInHour = rows.ElementAtOrDefault(EpwHeaderLines - 1) is { } periods ? NumberIn(periods[2]) ?? 1 : 1;
        if (recordsInHour is < 1 or > MinutesInHour)
        {
            throw file.Problem(EpwHeaderLines, $"it states {recordsInHour} records an hour. From 1 to {MinutesInHour} are allowed.");
        }

        var step = MinutesInHour / recordsInHour;
        var minutes = data.Select((row, place) => (NumberIn(row[EpwHourField]) * MinutesInHour) + (place % recordsInHour * step));
        CheckSteps(data, [.. minutes], step);
        return Result("EPW", "field 14", data, EpwIrradianceField, step);
    }

    private Sunlight ReadTable()
    {
        // The lines above the header tell of the station.
        var place = rows.FindIndex(row => IrradianceColumn(row) >= 0);
        if (place < 0)
        {
            throw file.Problem(rows.Exists(row => IndexOf(row, "Gb(i)") >= 0)
                ? "has the parts of the irradiance, and not their sum G(i). Download it again, without the radiation components."
                : "has no column of irradiance, which energy.harvest needs. Name a PVGIS, EPW, TMY3 or NSRDB file, or a table with a column GHI in W/m².");
        }

        var header = rows[place];
        var column = IrradianceColumn(header);
        var data = rows.Skip(place + 1).ToList();

        // PVGIS ends with a legend, whose lines have no cells.
        var end = header.Cells.Length == 1 ? data.Count : data.FindLastIndex(row => NumberIn(row[column]) is not null) + 1;
        data = data[..end];
        var step = StepOf(header, data);
        var format = header[column].StartsWith("G(", StringComparison.Ordinal) ? "PVGIS" : FormatOf(header);
        return Result(step is null ? "a table without times, and so of hours" : format, Wording.Quote(header[column]), data, column, step ?? MinutesInHour);
    }

    private string FormatOf(RawRow header)
    {
        if (rows[0][0] == "Source")
        {
            return "NSRDB";
        }

        return IndexOf(header, "ETRN") >= 0 ? "TMY3" : "a table";
    }

    /// <returns>In minutes; null if the table has no times.</returns>
    private double? StepOf(RawRow header, List<RawRow> data)
    {
        var hour = IndexOf(header, "Hour");
        var minute = IndexOf(header, "Minute");
        var time = IndexOf(header, "time(UTC)", "time", "datetime", "timestamp");
        if ((hour < 0 && time < 0) || data.Count < 2)
        {
            return null;
        }

        var minutes = data.ConvertAll(row => hour < 0
            ? MinuteIn(row[time])
            : (NumberIn(row[hour]) * MinutesInHour) + (minute < 0 ? 0 : NumberIn(row[minute])));
        var step = ((minutes[1] - minutes[0] + MinutesInDay) % MinutesInDay) ?? MinutesInHour;
        step = step > 0 ? step : MinutesInDay;
        CheckSteps(data, minutes, step);
        return step;
    }

    private void CheckSteps(List<RawRow> data, List<double?> minutes, double step)
    {
        for (var place = 0; place < data.Count; place++)
        {
            if (minutes[place] is null)
            {
                throw file.Problem(data[place].Line, "its time of day cannot be read. Write it as hours and minutes, such as 13:00.");
            }

            if (place > 0 && Math.Abs(Math.IEEERemainder((minutes[place] - minutes[place - 1] - step)!.Value, MinutesInDay)) > 0.01)
            {
                throw file.Problem(data[place].Line, $"its time is not {step:0.##} minutes after that of the row before. Fill the gap, or remove the repeat.");
            }
        }
    }

    private Sunlight Result(string format, string columnName, List<RawRow> data, int column, double stepMinutes)
    {
        if (data.Count == 0)
        {
            throw file.Problem($"was read as {format}, and has no rows of irradiance.");
        }

        var sun = Sunlight.Of(data.ConvertAll(row => IrradianceIn(row, column)), stepMinutes * 60);
        return sun with
        {
            Statement = $"{file.Path} was read as {format}: {Wording.Count(data.Count, "step")} of {stepMinutes:0.##} minutes, "
                + $"with {sun.SumsBefore[^1] / 3600:N0} Wh/m² in all from {columnName}.",
        };
    }

    private double IrradianceIn(RawRow row, int column) => NumberIn(row[column]) is >= LeastIrradiance and <= MostIrradiance and var watts
        ? Math.Max(0, watts)
        : throw file.Problem(
            row.Line, $"the irradiance is {Wording.Quote(row[column])}. Give from 0 to {MostIrradiance:N0} W/m², and fill in missing values.");
}

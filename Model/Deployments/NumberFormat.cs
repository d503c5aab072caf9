using System.Globalization;
using System.Text.RegularExpressions;

namespace WsnActors.Model;

/// <summary>Reads numbers with a decimal point or comma. Where one could be either, as 1,234, the rest of the file decides.</summary>
internal sealed partial class NumberFormat
{
    private readonly char? stated;
    private readonly bool prefersComma;
    private readonly HashSet<char> decimalMarks = [];
    private readonly HashSet<char> groupMarks = [];

    /// <param name="setting">The value of deployment.decimal.</param>
    public NumberFormat(IEnumerable<string> cells, string setting, bool prefersComma)
    {
        stated = setting switch { "point" => '.', "comma" => ',', _ => null };
        this.prefersComma = prefersComma;
        foreach (var cell in cells.Select(Plain).Where(cell => !Ambiguous().IsMatch(cell)))
        {
            if (Grouped().Match(cell) is { Success: true } grouped)
            {
                groupMarks.Add(grouped.Groups["group"].Value[0]);
            }
            else if (cell.AsSpan().IndexOfAny('.', ',') is >= 0 and var at)
            {
                decimalMarks.Add(cell[at]);
            }
        }
    }

    public static bool LooksNumeric(string cell) => Plain(cell) is var plain && (Simple().IsMatch(plain) || Grouped().IsMatch(plain));

    public static bool IsFraction(string cell) => LooksNumeric(cell) && cell.AsSpan().ContainsAny(".,");

    /// <summary>For judging what a column is, where thousands separators do not matter; null if it is no such number.</summary>
    public static double? PlainValue(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    public static long? WholeValue(string cell) => PlainValue(cell) is { } value ? TomlValue.AsInteger(value) : null;

    /// <summary>A number from a format that has real ones, written so that it cannot be taken for thousands.</summary>
    public static string CellOf(double value)
    {
        var text = value.ToString("R", CultureInfo.InvariantCulture);
        return Ambiguous().IsMatch(text) ? text + "0" : text;
    }

    /// <summary>The number as .NET parses it, or null when this file leaves it ambiguous. The cell must look numeric.</summary>
    public string? Normalize(string cell)
    {
        var plain = Plain(cell);
        if (Ambiguous().IsMatch(plain))
        {
            var mark = plain[^4];
            var other = mark == '.' ? ',' : '.';
            bool? isDecimal = stated is not null ? stated == mark
                : groupMarks.Contains(mark) ? false
                : decimalMarks.Contains(mark) || groupMarks.Contains(other) ? true
                : decimalMarks.Contains(other) ? null
                : mark == '.' || prefersComma ? true : null;
            return isDecimal switch { true => plain.Replace(',', '.'), false => plain.Remove(plain.Length - 4, 1), null => null };
        }

        return (Grouped().Match(plain) is { Success: true } grouped ? plain.Replace(grouped.Groups["group"].Value, "") : plain).Replace(',', '.');
    }

    /// <summary>Scales in decimal arithmetic, so that 2150 cm is the same double as 21.5 m.</summary>
    public static double Parse(string normalized, decimal factor) =>
        factor != 1 && decimal.TryParse(normalized, NumberStyles.Float, CultureInfo.InvariantCulture, out var exact) && Math.Abs(exact) < 1e20m
            ? double.Parse((exact * factor).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : double.Parse(normalized, CultureInfo.InvariantCulture) * (double)factor;

    // Spreadsheets and word processors write minus signs, thin spaces and apostrophes of their own.
    private static string Plain(string cell) => cell.AsSpan().ContainsAny("−–'’\u00A0\u202F\u2009")
        ? cell.TrimStart('\'').Replace('−', '-').Replace('–', '-').Replace('’', ' ').Replace('\'', ' ').Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace('\u2009', ' ')
        : cell;

    [GeneratedRegex(@"\A[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]+)?\z")]
    private static partial Regex Simple();

    [GeneratedRegex(@"\A[+-]?[1-9][0-9]{0,2}(?<group>[., ])[0-9]{3}(\k<group>[0-9]{3})*((?!\k<group>)[.,][0-9]+)?\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"\A[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Ambiguous();
}

using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Writes rows as a LaTeX tabular that needs no package. The columns of an estimate become one, of mean ± confidence.</summary>
internal static partial class LatexTable
{
    private const string NotInPlainFonts = "«»ÐðÞþĄąĘęĐđĦħĮįĸĿŀŉŊŋŦŧŲųſ";
    private const string Dagger = @"$^\dagger$";

    private static readonly Dictionary<char, string> Escapes = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['~'] = @"\textasciitilde{}",
        ['^'] = @"\textasciicircum{}",
        ['<'] = @"\textless{}",
        ['>'] = @"\textgreater{}",
        ['|'] = @"\textbar{}",
        ['"'] = @"\texttt{\char34}",
        ['`'] = @"\textasciigrave{}",
        ['\''] = @"\textquotesingle{}",
        ['['] = "{[}",
        ['*'] = "{*}",
        ['≥'] = @"$\geq$",
        ['≤'] = @"$\leq$",
        ['×'] = @"$\times$",
    };

    /// <returns>A warning, if the table has letters that pdflatex is unlikely to know.</returns>
    public static string? Write(Rows rows, Stream output)
    {
        var columns = ColumnsOf([.. rows.Columns]);
        var body = rows.Values.ToList();
        var alignment = columns.Select(column => body.Exists(row => row[column.Place] is string) ? 'l' : 'r');
        var text = new StringBuilder();
        text.Append(columns.Exists(column => column.IsEstimate) ? "% Means with their 95% confidence intervals (Student's t). Lifetimes are in rounds.\n" : "");
        text.Append($"\\begin{{tabular}}{{{string.Concat(alignment)}}}\n\\hline\n");
        text.Append(Line(columns.Select(column => Escape(Words.OfColumn(column.Name))))).Append("\\hline\n");
        var lines = body.ConvertAll(row => Line(columns.Select(column => CellOf(column, row))));
        lines.ForEach(line => text.Append(line));
        text.Append("\\hline\n");
        if (lines.Exists(line => line.Contains(Dagger, StringComparison.Ordinal)))
        {
            text.Append($"\\multicolumn{{{columns.Count}}}{{l}}{{{Dagger} Not a true difference, as some runs were cut short.}} \\\\\n");
        }

        var table = text.Append("\\end{tabular}\n").ToString();
        output.Write(Encoding.UTF8.GetBytes(table));
        return table.Any(letter => letter > '\u017F' || NotInPlainFonts.Contains(letter)) ? "The table has letters that LaTeX's plain fonts lack. pdflatex needs a package such as fontenc for them; lualatex and xelatex need a font." : null;
    }

    private static string Escape(string text) => string.Concat(Wording.Printable(text).Select(letter =>
        "#$%&_{}".Contains(letter) ? $"\\{letter}" : Escapes.GetValueOrDefault(letter) ?? $"{letter}")).Replace("--", "-{}-{}");

    private static string Line(IEnumerable<string> cells) => $"{string.Join(" & ", cells)} \\\\\n";

    private static List<LatexColumn> ColumnsOf(List<string> names)
    {
        var measures = names.Where(name => name.EndsWith("_mean", StringComparison.Ordinal)).Select(name => name[..^"_mean".Length]).Where(name => names.Contains($"{name}_ci95_high")).ToList();
        var absorbed = measures.SelectMany(measure => ColumnPicks.EstimateEndings.Select(ending => measure + ending).Append("cut_short")).ToHashSet();
        var columns = new List<LatexColumn>();
        foreach (var (place, name) in names.Index())
        {
            if (measures.Find(each => name == $"{each}_mean") is { } measure)
            {
                var cutShort = Math.Max(names.IndexOf($"{measure}_cut_short"), names.IndexOf("cut_short"));
                columns.Add(new LatexColumn(measure, place, names.IndexOf($"{measure}_ci95_high"), cutShort));
            }
            else if (!absorbed.Contains(name))
            {
                columns.Add(new LatexColumn(name, place));
            }
        }

        return columns;
    }

    private static string CellOf(LatexColumn column, IReadOnlyList<object?> row)
    {
        if (!column.IsEstimate || row[column.Place] is not double mean)
        {
            return row[column.Place] switch
            {
                null => "--",
                string text => Escape(Words.OfValue(column.Name, text)),
                double real => $"${Number(real)}$",
                var whole => $"${whole}$",
            };
        }

        var figure = Estimate.Format(mean, (row[column.High] as double?) - mean).Replace(",", "{,}").Replace("±", @"\pm");
        figure = Exponent().Replace(figure, @" \times 10^{$1}");
        var isCutShort = column.CutShort >= 0 && row[column.CutShort] is > 0 or > 0L;
        return !isCutShort ? $"${figure}$" : column.Name.EndsWith("_difference", StringComparison.Ordinal) ? $"${figure}${Dagger}" : $"$\\geq {figure}$";
    }

    private static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture).Split('E') is [var digits, var power]
        ? $"{digits} \\times 10^{{{int.Parse(power, CultureInfo.InvariantCulture)}}}"
        : value.ToString("G6", CultureInfo.InvariantCulture);

    [GeneratedRegex("e(-?[0-9]+)")]
    private static partial Regex Exponent();

    /// <summary>Places are in a row, and −1 where it has no such cell.</summary>
    private sealed record LatexColumn(string Name, int Place, int High = -1, int CutShort = -1)
    {
        public bool IsEstimate => High >= 0;
    }
}

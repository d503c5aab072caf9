using System.CommandLine;
using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>--format and --columns: how a table is printed.</summary>
/// <param name="formats">The first is the default.</param>
internal sealed class TableOptions(Command command, params string[] formats)
{
    private readonly Option<string> format = command.DeclareChoice("--format", "CSV has a header, JSON is an array of objects, and LaTeX a tabular of the main measures.", formats);
    private readonly Option<string?> columns = command.Declare<string?>("--columns", "a,b", "Only these columns. A measure stands for its mean, deviation and interval.");

    public string Format(ParseResult parsed) => parsed.GetRequiredValue(format);

    public string[] Columns(ParseResult parsed) =>
        parsed.GetValue(columns)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public void Print(ParseResult parsed, Rows rows, IReadOnlyList<string> variedKeys, CancellationToken cancellation)
    {
        var names = Columns(parsed);
        using var stdout = StandardOutput.Open(cancellation);
        if (Format(parsed) == "latex")
        {
            Log.Warning(LatexTable.Write(ColumnPicks.ForPrint(rows, variedKeys, names), stdout));
            return;
        }

        Action<Rows, Stream> write = Format(parsed) == "json" ? TableFormats.WriteJson : TableFormats.WriteCsv;
        write(names.Length == 0 ? rows : ColumnPicks.Only(rows, names), stdout);
    }
}

using System.CommandLine;
using WsnActors.Results;

namespace WsnActors.Hosting;

internal sealed class ExportCommand : WsnCommand
{
    private readonly Argument<string> folder;
    private readonly Argument<string> table;
    private readonly Option<string> format;
    private readonly LevelsOption levels;

    public ExportCommand()
        : base(
            "export",
            "Write a table of the results to standard output.",
            "wsn export results/run-1 rounds > rounds.csv",
            "wsn export results/paper summary --format json",
            "wsn export results/paper lifetimes --levels 0.9,0.8")
    {
        folder = AddResultsFolder();
        table = this.Declare(new Argument<string>("TABLE") { Description = string.Join(", ", ExportTables.Names) });
        format = this.DeclareChoice("--format", "CSV with a header, or a JSON array of objects.", "csv", "json");
        levels = new LevelsOption(this);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var results = ResultsReader.Open(parsed.GetRequiredValue(folder));
        levels.Apply(parsed, results);
        var rows = ExportTables.Read(results, parsed.GetRequiredValue(table));
        if (ExportTables.IsEmptyForLackOfDetail(results, parsed.GetRequiredValue(table)))
        {
            Log.Line("note: this table is empty, as it is kept only with output.detail = \"full\".");
        }

        results.EndSnapshot();
        using var stdout = StandardOutput.Open(cancellation);
        Action<Rows, Stream> write = parsed.GetValue(format) == "json" ? TableFormats.WriteJson : TableFormats.WriteCsv;
        write(rows, stdout);
        return Done;
    }
}

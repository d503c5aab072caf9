using System.CommandLine;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

internal sealed class CompareCommand : WsnCommand
{
    private readonly Argument<string[]> folders;
    private readonly Option<string?> output;
    private readonly TableOptions table;

    public CompareCommand()
        : base(
            "compare",
            "Set results beside the first: the keys in which they differ, paired differences, and shared charts.",
            "wsn compare results/ideal results/lossy",
            "wsn compare results/a results/b results/c --out results/abc --format latex")
    {
        folders = this.Declare(new Argument<string[]>("DIR") { Arity = ArgumentArity.OneOrMore, Description = "Two or more folders that wsn run or wsn sweep wrote." });
        output = this.Declare<string?>("--out", "DIR", "Where to write the report; by default results/comparison.");
        table = new TableOptions(this, "text", "csv", "json", "latex");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var comparison = new Comparison(parsed.GetRequiredValue(folders));
        using var folder = ResultsFolder.Claim(parsed.GetValue(output) ?? Path.Combine("results", "comparison"));
        if (folder.HasResults)
        {
            throw new InputException($"{folder.Path} holds results, whose report would be replaced. Choose another folder with --out.");
        }

        Log.Remarks(comparison.Warnings.Select(Remark.Warning));
        var report = Report.Write(comparison, folder.Path);
        var (header, differing) = comparison.DifferingKeys;
        var keys = differing.Any() ? TextTable.Of(header, differing, leftColumns: header.Length) : "The scenarios and seeds are the same.";
        var statistics = comparison.Statistics;
        if (table.Format(parsed) != "text")
        {
            Log.Line($"{keys}\n\nReport  {report}");
            table.Print(parsed, ExportTables.Read(comparison.Merged, "paired"), statistics.VariedKeys, cancellation);
            return Done;
        }

        var (columns, rows) = StudyTables.Differences(statistics);
        string?[] remarks = [$"Each minus {header[1]}, seed by seed, ± 95% confidence intervals.", statistics.Caveats.CutShort];
        string?[] parts =
        [
            keys,
            TextTable.Of(columns, rows, leftColumns: statistics.VariedKeys.Count),
            OwnMetricsText.Of(statistics),
            string.Join('\n', remarks.OfType<string>()),
            $"Report  {report}",
        ];
        StandardOutput.Print(string.Join("\n\n", parts.OfType<string>()));
        return Done;
    }
}

using System.CommandLine;
using WsnActors.Results;

namespace WsnActors.Hosting;

internal sealed class ReportCommand : WsnCommand
{
    private readonly Argument<string> folder;
    private readonly LevelsOption levels;

    public ReportCommand()
        : base("report", "Write DIR/report.html and DIR/figures again from results.db.", "wsn report results/run-1", "wsn report results/paper --levels 0.9,0.8")
    {
        folder = AddResultsFolder();
        levels = new LevelsOption(this);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var results = ResultsReader.Open(parsed.GetRequiredValue(folder));
        levels.Apply(parsed, results);
        StandardOutput.Print(Report.Write(results).Path);
        return Done;
    }
}

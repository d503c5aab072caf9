using System.CommandLine;
using System.Diagnostics;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

internal sealed class MergeCommand : WsnCommand
{
    private readonly Argument<string[]> parts;
    private readonly Option<string> output;

    public MergeCommand()
        : base(
            "merge",
            "Join the parts of a study into the results of one sweep, and write the report. Repeat it when a missing part has been finished.",
            "wsn merge parts/* --out results/paper")
    {
        parts = this.Declare(new Argument<string[]>("DIR") { Arity = ArgumentArity.OneOrMore, Description = "The folders that wsn sweep --part wrote." });
        output = this.Declare(new Option<string>("--out") { HelpName = "DIR", Required = true, Description = "Where to write." });
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var location = parsed.GetRequiredValue(output);
        using var folder = ResultsFolder.Claim(location);
        var merge = new Merge(parsed.GetRequiredValue(parts), folder);
        Log.Warning(merge.VersionDoubt);
        Log.Line($"{Wording.Count(merge.Parts, "part")} into {location}.");
        merge.Write(cancellation);
        SweepSummary.Conclude(location, workers: "", clock);
        return merge.Missing is null ? Done : throw new SimulationException(
            $"The study still lacks {merge.Missing}. Compute what is missing with wsn sweep --part, and merge again. "
            + $"Or let wsn sweep with --out {Wording.ShellWord(location)} compute it all.");
    }
}

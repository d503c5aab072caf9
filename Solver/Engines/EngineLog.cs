using System.Globalization;
using System.IO.Pipes;
using System.Text.RegularExpressions;

namespace WsnActors.Solver;

/// <summary>OR-Tools has no callback for a search's progress, so its engines write their logs into a pipe, which is read for that.</summary>
internal sealed partial class EngineLog : IDisposable
{
    private const string End = "end of the search";

    private readonly AnonymousPipeServerStream pipe = new(PipeDirection.In);
    private readonly NativeOutput? diversion;
    private readonly Thread reader;
    private readonly Regex progressLine;
    private readonly SearchProgress progress;
    private long nodes;
    private double? best;
    private double? bound;

    private EngineLog(string engine, SearchProgress progress)
    {
        this.progress = progress;
        progressLine = engine switch { "scip" => ScipLine(), "highs" => HighsLine(), _ => CbcLine() };
        Path = $"/dev/fd/{pipe.ClientSafePipeHandle.DangerousGetHandle()}";
        reader = StartReading(pipe, Take);
        diversion = engine == "scip" ? null : new NativeOutput();

        // Only one CBC runs at a time, so such lines are this search's.
        if (engine == "cbc")
        {
            NativeOutput.Printed += Take;
        }
    }

    /// <summary>The name under which an engine can open the pipe.</summary>
    public string Path { get; }

    /// <summary>The engine must be allowed to print, which nobody will see.</summary>
    public bool NeedsOutput => diversion is not null;

    /// <returns>Null if nobody watches this thread's decision, or if the log cannot be read on this system.</returns>
    public static EngineLog? Open(string engine)
    {
        var progress = SearchProgress.Current;
        var canBeRead = Directory.Exists("/dev/fd") && (engine == "scip" || NativeOutput.CanBeDiverted);
        progress?.StartEngine(engine, tellsProgress: canBeRead);
        return progress is not null && canBeRead ? new EngineLog(engine, progress) : null;
    }

    public static Thread StartReading(Stream source, Action<string> take)
    {
        var thread = new Thread(() =>
        {
            using var lines = new StreamReader(source, leaveOpen: true);
            while (lines.ReadLine() is { } line && line != End)
            {
                take(line);
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }

    // An engine may leave its end of the pipe open, so the reader is told when to stop.
    public void Dispose()
    {
        NativeOutput.Printed -= Take;
        diversion?.Dispose();
        using (var ownEnd = new AnonymousPipeClientStream(PipeDirection.Out, pipe.ClientSafePipeHandle))
        {
            ownEnd.Write(System.Text.Encoding.UTF8.GetBytes($"\n{End}\n"));
        }

        reader.Join();
        pipe.Dispose();
    }

    // SCIP's tree in the VBC format: a line for each new bound and solution, and one for each solved node with its number.
    [GeneratedRegex(@"^\S+ (L (?<bound>\S+)|U (?<best>\S+)|I .*\\nnr:\\t(?<nodes>\d+))")]
    private static partial Regex ScipLine();

    [GeneratedRegex(@"^ +[A-Za-z]? +(?<nodes>\d+k?) +\d+k? +\d+k? +[\d.]+% +(?<bound>\S+) +(?<best>\S+)")]
    private static partial Regex HighsLine();

    [GeneratedRegex(@"^(Continuous objective value is (?<bound>\S+)|Integer solution of (?<best>\S+)|After (?<nodes>\d+) nodes, \d+ on tree, (?<best>\S+) best solution, best possible (?<bound>\S+))")]
    private static partial Regex CbcLine();

    // Each engine has its own spelling of infinity.
    private static double? NumberIn(Group text) =>
        double.TryParse(text.Value.Replace("k", "e3"), CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < 1e19 ? number : null;

    private void Take(string line)
    {
        if (progressLine.Match(line) is { Success: true, Groups: var found })
        {
            nodes = Math.Max(nodes, (long)(NumberIn(found["nodes"]) ?? 0));
            best = NumberIn(found["best"]) ?? best;
            bound = NumberIn(found["bound"]) ?? bound;
            progress.Show(nodes, best, bound);
        }
    }
}

using System.CommandLine;
using System.CommandLine.Help;
using WsnActors.Model;

namespace WsnActors.Hosting;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

/// <summary>The wsn command: parses the arguments, and turns every way a command can end into a message and an exit code.</summary>
internal static class Cli
{
    public static async Task<int> RunAsync(string[] args)
    {
        using var interruption = new Interruption();

        // Memory can run out inside Akka, which would drop the message and leave the run waiting for ever.
        Log.Open();
        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
        {
            if (thrown.Exception is OutOfMemoryException)
            {
                Log.OutOfMemory();
                Environment.Exit(ExitCode.Failure);
            }
        };
        var root = new RootCommand("Simulates coverage scheduling in wireless sensor networks. Every sensor is an actor, and a run is reproducible to the bit.");
        foreach (var command in AllCommands())
        {
            root.Add(command);
        }

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                throw Usage.Problem(parsed);
            }

            var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(invocation, interruption.Token);
        }
        catch (Exception) when (interruption.Token.IsCancellationRequested)
        {
            Log.Line("Interrupted.");
            return ExitCode.Interrupted;
        }
        catch (IOException e) when (StandardOutput.IsClosedPipe(e))
        {
            // The reader has what it wanted, as head does.
            return ExitCode.Success;
        }
        catch (Exception e)
        {
            Log.Line($"error: {Problems.Describe(e)}");
            return e is InputException ? ExitCode.BadInput : ExitCode.Failure;
        }
    }

    private static Command[] AllCommands() =>
    [
        new RunCommand(), new SweepCommand(), new MergeCommand(), new SolveCommand(), new CoversCommand(), new ExportCommand(), new CompareCommand(),
        new ReportCommand(), new TraceCommand(), new ViewCommand(), new CheckCommand(), new NodeCommand(), new StatusCommand(), new InitCommand(),
        new KeysCommand(), new ProtocolsCommand(), new ServeCommand(),
    ];
}

using System.CommandLine;
using WsnActors.Model;

namespace WsnActors.Hosting;

internal sealed class ThreadsOption(Command command)
{
    private const int MostThreads = 1024;

    private readonly Option<int?> threads = command.Declare<int?>("--threads", "N", "Threads for the actors and the solver; all cores by default. Results do not depend on it.");

    public int Read(ParseResult parsed) => (parsed.GetValue(threads) ?? Math.Min(Environment.ProcessorCount, MostThreads)) is var count and >= 1 and <= MostThreads
        ? count
        : throw new InputException($"--threads must be a whole number from 1 to {MostThreads}.");
}

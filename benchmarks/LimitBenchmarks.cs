using System.Diagnostics;
using System.Text.RegularExpressions;
using WsnActors.Actors;

namespace WsnActors.Benchmarks;

/// <summary>Runs every protocol at the stated limits, under a cap on memory and CPU time. It must work, or refuse at once.</summary>
internal static partial class LimitBenchmarks
{
    private static readonly TimeSpan AtOnce = TimeSpan.FromSeconds(10);

    private enum Outcome
    {
        Finished,
        Refused,

        /// <summary>Its time was up, but it had shown progress, in a case that is too long to wait for.</summary>
        UnderWay,
        Failed,
    }

    public static async Task EveryProtocol(IEnumerable<LimitCase> cases)
    {
        using var workspace = new Workspace();
        Console.WriteLine("| limit | refused by | under way | slowest to finish | most memory | failed |\n|---|---|---|---|---|---|");
        foreach (var limit in cases)
        {
            Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", $"0x{(long)limit.Gigabytes << 30:X}");
            var trials = new List<Trial>();
            foreach (var protocol in ChosenProtocols.Among())
            {
                trials.Add(await TryAsync(workspace, limit, protocol));
                Console.Error.WriteLine($"{limit.Name}: {trials[^1]}");
            }

            Console.WriteLine(RowOf(limit, trials));
            Environment.ExitCode |= trials.Exists(trial => trial.Outcome == Outcome.Failed) ? 1 : 0;
        }

        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", null);
    }

    private static string RowOf(LimitCase limit, List<Trial> trials)
    {
        var slowest = trials.Where(trial => trial.Outcome == Outcome.Finished).MaxBy(trial => trial.CpuTime);
        var largest = trials.MaxBy(trial => trial.PeakBytes)!;
        var time = slowest is null ? "" : $"{slowest.Protocol}, {slowest.CpuTime.TotalSeconds:0} s";
        var memory = $"{largest.Protocol}, {largest.PeakBytes / 1e9:0.0} GB";
        return $"| {limit.Name} | {Those(Outcome.Refused)} | {Those(Outcome.UnderWay)} | {time} | {memory} | {Those(Outcome.Failed)} |";

        string Those(Outcome outcome) => string.Join(", ", trials.Where(trial => trial.Outcome == outcome).Select(trial => trial.Protocol));
    }

    private static async Task<Trial> TryAsync(Workspace workspace, LimitCase limit, Protocol protocol)
    {
        var settings = string.Join(' ', limit.KeysFor(protocol).Select(key => $"--set {key}"));
        var process = workspace.Start(Workspace.Wsn, $"run --protocol {protocol.Name} {settings} --threads 1 --force --out r");
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        var (cpuTime, peakBytes) = Watch(process, limit.MostTime);
        int? exitCode = process.HasExited ? process.ExitCode : null;
        process.Kill();
        await output;
        var lastLine = (await errors).TrimEnd().Split('\n')[^1];
        var outcome = exitCode switch
        {
            0 => Outcome.Finished,
            2 when cpuTime < AtOnce => Outcome.Refused,
            null when limit.IsLong && Progress().IsMatch(lastLine) => Outcome.UnderWay,
            _ => Outcome.Failed,
        };
        return new Trial(protocol.Name, outcome, cpuTime, peakBytes, lastLine);
    }

    /// <summary>Returns when the process ends or has used its time.</summary>
    private static (TimeSpan CpuTime, long PeakBytes) Watch(Process process, TimeSpan mostTime)
    {
        var cpuTime = TimeSpan.Zero;
        var peakBytes = 0L;
        var clock = Stopwatch.StartNew();

        // The wall clock ends a process that hangs without using the CPU.
        while (cpuTime < mostTime && clock.Elapsed < 10 * mostTime && !process.WaitForExit(100))
        {
            try
            {
                process.Refresh();
                cpuTime = process.TotalProcessorTime;
                peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64);
            }
            catch (Exception e) when (e is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended between the wait and the look.
            }
        }

        return (cpuTime, peakBytes);
    }

    [GeneratedRegex(@"done: .*(about .* left|round \d)")]
    private static partial Regex Progress();

    private sealed record Trial(string Protocol, Outcome Outcome, TimeSpan CpuTime, long PeakBytes, string LastLine);
}

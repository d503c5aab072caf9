namespace WsnActors.Benchmarks;

/// <summary>What more cores and workers give one large field.</summary>
internal static class FieldBenchmarks
{
    /// <summary>One core is one for the whole process, since the garbage collector would otherwise use the second.</summary>
    public static Task OnMoreCores()
    {
        using var workspace = new Workspace();
        var one = new Workers(workspace, Workspace.Wsn).Add();
        var two = new Workers(workspace, Workspace.Wsn).Add().Add();
        Console.WriteLine("| protocol | 1.1 on two cores | one core | two cores | gain | one worker | two | gain |\n|---|---|---|---|---|---|---|---|");
        foreach (var protocol in NamesOf("gaf", "lbp", "desk"))
        {
            var run = $"run --protocol {protocol} {RunBenchmarks.DefaultDensity(200_000)}";
            var released = workspace.Time(Release.Wsn, run).Seconds;
            var local = Gain(workspace.Time("taskset", $"-c 0 {Workspace.Wsn} {run}"), workspace.Time(run));
            Console.WriteLine($"| `{protocol}` | {released:0} s | {local} | {Gain(one.Time(run), two.Time(run))} |");
        }

        return Task.CompletedTask;
    }

    public static Task Million()
    {
        using var workspace = new Workspace();
        Console.WriteLine("| protocol | seconds | peak memory |\n|---|---|---|");
        foreach (var protocol in NamesOf("gaf", "desk"))
        {
            var run = workspace.Time($"run --protocol {protocol} {RunBenchmarks.DefaultDensity(1_000_000)}");
            Console.WriteLine($"| `{protocol}` | {run.Seconds:0} | {run.PeakMegabytes:N0} MB |");
        }

        return Task.CompletedTask;
    }

    /// <summary>At a size where spreading a run can cost more than it gains.</summary>
    public static Task EveryProtocol()
    {
        using var workspace = new Workspace();
        var one = new Workers(workspace, Workspace.Wsn).Add();
        var two = new Workers(workspace, Workspace.Wsn).Add().Add();
        Console.WriteLine("| protocol | one core | two cores | gain | one worker | two | gain |\n|---|---|---|---|---|---|---|");
        foreach (var protocol in NamesOf())
        {
            var sink = protocol is "leach" or "direct-to-sink" ? "--set sink.position=centre" : "";
            var side = protocol is "covers" or "peco" ? 4 : 16;
            var run = $"run --protocol {protocol} {RunBenchmarks.Square(side * side * 19, side)} {sink} --set stop.max_rounds=3";
            var local = Gain(workspace.Time("taskset", $"-c 0 {Workspace.Wsn} {run}"), workspace.Time(run));

            // A worker compiles a protocol's code in its first run.
            var warmUp = $"run --protocol {protocol} {RunBenchmarks.Square(76, 2)} {sink} --set stop.max_rounds=3 --tiles 2";
            one.Time(warmUp);
            two.Time(warmUp);
            Console.WriteLine($"| `{protocol}` | {local} | {Gain(one.Time(run), two.Time(run))} |");
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<string> NamesOf(params string[] names) => ChosenProtocols.Among(names).Select(protocol => protocol.Name);

    private static string Gain(Timed less, Timed more) => $"{less.Seconds:0.0} s | {more.Seconds:0.0} s | {less.Seconds / more.Seconds:0.00}×";
}

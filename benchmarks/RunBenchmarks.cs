namespace WsnActors.Benchmarks;

/// <summary>Times the wsn command from start to exit, database and report included.</summary>
internal static class RunBenchmarks
{
    private const int Repeats = 5;

    /// <summary>Arguments for a square field of side × side subregions of 12.5 m.</summary>
    public static string Square(int sensors, int side) =>
        $"--sensors {sensors} --set field.width={side * 12.5} --set field.height={side * 12.5} --set field.subregions=[{side},{side}] --set output.detail=summary";

    public static Task Localized()
    {
        using var workspace = new Workspace();
        Console.WriteLine("| protocol | 2,500 sensors | 10,000 | time, memory |\n|---|---|---|---|");
        foreach (var protocol in new[] { "peas", "ogdc", "gallais", "lbp", "dependency-graph", "ogdc --set sink.position=centre --set data.fusion=true" })
        {
            var (small, large) = (Run(2_500), Run(10_000));
            Console.WriteLine(
                $"| `{protocol}` | {small.CpuSeconds:0.0} s, {small.PeakMegabytes:N0} MB | {large.CpuSeconds:0.0} s, {large.PeakMegabytes:N0} MB "
                + $"| {large.CpuSeconds / small.CpuSeconds:0.0}×, {(double)large.PeakMegabytes / small.PeakMegabytes:0.0}× |");

            Timed Run(int sensors) => workspace.Time($"run --protocol {protocol} {DefaultDensity(sensors)} --threads 1 --set output.detail=summary");
        }

        return Task.CompletedTask;
    }

    /// <summary>Arguments for a square field.</summary>
    public static string DefaultDensity(int sensors) => $"--sensors {sensors} --set field.width={Math.Sqrt(sensors / 0.12):0.0} --set field.height={Math.Sqrt(sensors / 0.12):0.0}";

    /// <summary>Each pair runs one after the other, since the machine's speed drifts.</summary>
    public static Task StartUp()
    {
        using var workspace = new Workspace();
        Console.WriteLine("| command | 1.1, CPU | this version | share: median; least to most |\n|---|---|---|---|");
        foreach (var command in new[] { "run", "run --sensors 300", "run --protocol gaf" })
        {
            var pairs = Enumerable.Range(0, 21).Select(_ => (Old: workspace.Time(Release.Wsn, command).CpuSeconds, Own: workspace.Time(command).CpuSeconds)).ToList();
            var shares = pairs.ConvertAll(pair => pair.Own / pair.Old);
            Console.WriteLine(
                $"| `wsn {command}` | {Workspace.Median(pairs.Select(pair => pair.Old)):0.00} s | {Workspace.Median(pairs.Select(pair => pair.Own)):0.00} s "
                + $"| {Workspace.Median(shares):0.00}; {shares.Min():0.00} to {shares.Max():0.00} |");
        }

        return Task.CompletedTask;
    }

    public static Task WholeProcess()
    {
        using var workspace = new Workspace();
        var (small, own, scip) = (Median("run --sensors 50"), Median("run --sensors 300"), workspace.Time("run --sensors 300 --set solver.engine=scip").Seconds);
        Console.WriteLine($"""
            | command | seconds |
            |---|---|
            | `wsn run --sensors 50` | {small:0.00} |
            | `wsn run --sensors 300` | {own:0.00} |
            | the same with `--set solver.engine=scip` | {scip:0.0}, or {scip / own:0}× as long |
            """);
        return Task.CompletedTask;

        double Median(string arguments) => Workspace.Median(Enumerable.Range(0, Repeats).Select(_ => workspace.Time(arguments).Seconds));
    }

    public static Task Scale()
    {
        using var workspace = new Workspace();
        Console.WriteLine("| sensors | subregions | seconds | over the row above | peak memory |\n|---|---|---|---|---|");
        Timed? before = null;
        foreach (var (sensors, side) in new[] { (10_000, 23), (100_000, 73), (1_000_000, 231) })
        {
            var run = workspace.Time($"run {Square(sensors, side)}");
            Console.WriteLine($"| {sensors:N0} | {side * side:N0} | {run.Seconds:0.0} | {(before is null ? "" : $"{run.Seconds / before.Seconds:0.0}×")} | {run.PeakMegabytes:N0} MB |");
            before = run;
        }

        return Task.CompletedTask;
    }
}

namespace WsnActors.Benchmarks;

/// <summary>Times the wsn command from start to exit, database and report included.</summary>
internal static class RunBenchmarks
{
    private const int Repeats = 5;

    /// <summary>Arguments for a square field of side × side subregions of 12.5 m.</summary>
    public static string Square(int sensors, int side) =>
        $"--sensors {sensors} --set field.width={side * 12.5} --set field.height={side * 12.5} --set field.subregions=[{side},{side}] --set output.detail=summary";

    public static string Desk(int sensors) => $"--protocol desk {DefaultDensity(sensors)}";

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
    private static string DefaultDensity(int sensors) => $"--sensors {sensors} --set field.width={Math.Sqrt(sensors / 0.12):0.0} --set field.height={Math.Sqrt(sensors / 0.12):0.0}";

    public static Task BesideRelease()
    {
        using var workspace = new Workspace();
        (string Name, string Arguments, string Tiles, int Repeats)[] runs =
        [
            ("`desk`, 10,000 sensors, one thread", $"{Desk(10_000)} --threads 1", "", 3),
            ("the same on two", $"{Desk(10_000)} --threads 2", "", 3),
            ("the same on two, with `--tiles 2`", $"{Desk(10_000)} --threads 2", "--tiles 2", 3),
            ("`desk`, 50,000 sensors, one thread", $"{Desk(50_000)} --threads 1", "", 1),
            ("the same on two", $"{Desk(50_000)} --threads 2", "", 1),
            ("`examples/million.toml`, two threads", $"{Square(1_000_000, 231)} --threads 2", "", 1),
        ];
        Console.WriteLine("| run | 1.0: wall, CPU | this version: wall, CPU | share of the CPU | peak memory |\n|---|---|---|---|---|");
        foreach (var (name, arguments, tiles, repeats) in runs)
        {
            var pairs = Enumerable.Range(0, repeats).Select(_ => (Old: workspace.Time(Release.Wsn, $"run {arguments}"), Own: workspace.Time($"run {arguments} {tiles}"))).ToList();
            var (old, own) = pairs.OrderBy(pair => pair.Own.CpuSeconds / pair.Old.CpuSeconds).ElementAt(repeats / 2);
            Console.WriteLine(
                $"| {name} | {old.Seconds:0.0} s, {old.CpuSeconds:0.0} s | {own.Seconds:0.0} s, {own.CpuSeconds:0.0} s | {own.CpuSeconds / old.CpuSeconds:0.00} | {own.PeakMegabytes:N0} MB |");
        }

        return Task.CompletedTask;
    }

    /// <summary>Each pair runs one after the other, since the machine's speed drifts.</summary>
    public static Task StartUp()
    {
        using var workspace = new Workspace();
        Console.WriteLine("| command | 1.0, CPU | this version | share: median; least to most |\n|---|---|---|---|");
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

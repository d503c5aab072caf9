namespace WsnActors.Benchmarks;

/// <summary>They need Linux's taskset and two cores.</summary>
internal static class ClusterBenchmarks
{
    private const string Study = "deployment.sensors = 300";
    private const string Greedy = "--set protocol.name=greedy";

    public static Task Scaling()
    {
        using var workspace = new Workspace();
        File.WriteAllText(Path.Combine(workspace.Folder, "s.toml"), Study);
        (string Name, string Command)[] jobs =
        [
            ("100 runs of 300 sensors", "sweep s.toml --set sweep.runs=100"),
            ("`dilco` on 300,000 sensors", $"run {RunBenchmarks.Square(300_000, 126)}"),
        ];
        var workers = new Workers(workspace, Workspace.Wsn).Add();
        var onOne = Array.ConvertAll(jobs, job => workers.Time($"{job.Command} --out {Guid.NewGuid()}").Seconds);
        workers.Add();
        Console.WriteLine("| job | one worker | two | gain |\n|---|---|---|---|");
        foreach (var (job, one) in jobs.Zip(onOne))
        {
            var two = workers.Time($"{job.Command} --out {Guid.NewGuid()}").Seconds;
            Console.WriteLine($"| {job.Name} | {one:0.0} s | {two:0.0} s | {one / two:0.00}× |");
        }

        return Task.CompletedTask;
    }

    /// <summary>The CPU that more work adds on the workers, over what it adds in the starting process.</summary>
    public static Task Feeding()
    {
        (string Name, string Small, string Large)[] jobs =
        [
            ("sweep of 300-sensor runs, full detail", Sweep(100, "full"), Sweep(400, "full")),
            ("the same in summary", Sweep(100, "summary"), Sweep(400, "summary")),
            ("the same with `greedy`, whose runs end as often as on a large cluster", $"{Sweep(600, "summary")} {Greedy}", $"{Sweep(2400, "summary")} {Greedy}"),
            ("one network of 480,000 sensors", $"run {RunBenchmarks.Square(120_000, 80)}", $"run {RunBenchmarks.Square(480_000, 160)}"),
        ];
        var (before, now) = (Measure(Release.Wsn), Measure(Workspace.Wsn));
        Console.WriteLine("| job | 1.1 | this version |\n|---|---|---|");
        foreach (var (job, old, own) in jobs.Zip(before, now))
        {
            Console.WriteLine($"| {job.Name} | {old} | {own} |");
        }

        return Task.CompletedTask;

        static string Sweep(int runs, string detail) => $"sweep s.toml --set sweep.runs={runs} --set output.detail={detail}";

        string[] Measure(string wsn)
        {
            using var workspace = new Workspace();
            File.WriteAllText(Path.Combine(workspace.Folder, "s.toml"), Study);
            var workers = new Workers(workspace, wsn).Add().Add();
            Cost(Sweep(20, "full"));
            return Array.ConvertAll(jobs, job =>
            {
                var (small, large) = (Cost(job.Small), Cost(job.Large));
                var (computing, starting) = (large.Workers - small.Workers, large.Starter - small.Starter);
                return $"{computing / Math.Max(starting, Workspace.CpuTick):0} ({computing:0.0} s / {starting:0.00} s)";
            });

            (double Workers, double Starter) Cost(string command)
            {
                var earlier = workers.CpuSeconds;
                var job = workers.Time($"{command} --out {Guid.NewGuid()}");
                return (workers.CpuSeconds - earlier, job.CpuSeconds);
            }
        }
    }

    public static Task TenMillion()
    {
        using var workspace = new Workspace();
        var workers = new Workers(workspace, Workspace.Wsn).Add().Add();
        var run = workers.Time($"run {RunBenchmarks.Square(10_000_000, 730)}");
        Console.WriteLine($"{run.Seconds:0} s. The starting process: {run.CpuSeconds:0.0} s of CPU, {run.PeakMegabytes:N0} MB. The run's worker: {workers.PeakMegabytes:N0} MB.");
        return Task.CompletedTask;
    }
}

namespace WsnActors.Benchmarks;

internal static class SweepBenchmarks
{
    private const int Pairs = 3;
    private const string PapersSizes = "sweep.vary.deployment.sensors = [50, 100, 150, 200, 250, 300]";
    private const string LongLife = "energy = { initial = [500, 700], active = 35, threshold = 36, sleep = 0.072 }";

    /// <summary>Each pair runs one after the other, since the machine's speed drifts.</summary>
    public static Task BesideRelease()
    {
        using var workspace = new Workspace();
        (string Name, string Study)[] sweeps =
        [
            ("the paper's sweep, 20 seeds", $"sweep.runs = 20\n{PapersSizes}"),
            ("the same with long-life batteries, 5 seeds", $"sweep.runs = 5\n{PapersSizes}\n{LongLife}"),
            ("150 such sensors in 16 subregions, 100 seeds", $"sweep.runs = 100\nfield.subregions = [4, 4]\n{LongLife}"),
        ];
        Console.WriteLine("| sweep | 1.1, CPU | this version | share | fingerprints |\n|---|---|---|---|---|");
        foreach (var (name, study) in sweeps)
        {
            File.WriteAllText(Path.Combine(workspace.Folder, "s.toml"), study);
            var pairs = Enumerable.Range(0, Pairs).Select(_ => (Old: Sweep(Release.Wsn), Own: Sweep(Workspace.Wsn))).ToList();
            var (old, own) = pairs.OrderBy(pair => pair.Own.Cpu / pair.Old.Cpu).ElementAt(Pairs / 2);
            var verdict = pairs.TrueForAll(pair => pair.Old.Fingerprints == pair.Own.Fingerprints) ? "the same" : "DIFFERENT";
            Console.WriteLine($"| {name} | {old.Cpu:0.0} s | {own.Cpu:0.0} s | {own.Cpu / old.Cpu:0.00} | {verdict} |");
        }

        return Task.CompletedTask;

        (double Cpu, string Fingerprints) Sweep(string wsn)
        {
            var folder = Guid.NewGuid();
            var cpu = workspace.Time(wsn, $"sweep s.toml --out {folder}").CpuSeconds;
            return (cpu, workspace.Time($"export {folder} runs --columns fingerprint").Output);
        }
    }
}

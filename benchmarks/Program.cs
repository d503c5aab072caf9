using WsnActors.Benchmarks;

// docs/performance.md describes each benchmark. With no argument, all of them run.
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["solver"] = SolverBenchmarks.AgainstGeneralSolvers,
    ["exactness"] = SolverBenchmarks.Exactness,
    ["thesis-times"] = ThesisBenchmarks.DecisionTimes,
    ["covers"] = CoverBenchmarks.Exact,
    ["pricing"] = CoverBenchmarks.Pricing,
    ["cover-heuristics"] = CoverBenchmarks.Heuristics,
    ["rival-tuning"] = RivalBenchmarks.Tuning,
    ["rival-workers"] = RivalBenchmarks.Workers,
    ["start-up"] = RunBenchmarks.StartUp,
    ["process"] = RunBenchmarks.WholeProcess,
    ["scale"] = RunBenchmarks.Scale,
    ["limits"] = () => LimitBenchmarks.EveryProtocol(LimitCase.OfShape),
    ["coupled-limit"] = () => LimitBenchmarks.EveryProtocol(LimitCase.Coupled),
    ["long-limits"] = () => LimitBenchmarks.EveryProtocol(LimitCase.OfLongRuns),
    ["sweeps"] = SweepBenchmarks.BesideRelease,
    ["one-field"] = FieldBenchmarks.OnMoreCores,
    ["million-localized"] = FieldBenchmarks.Million,
    ["never-slower"] = FieldBenchmarks.EveryProtocol,
    ["cluster"] = ClusterBenchmarks.Scaling,
    ["feeding"] = ClusterBenchmarks.Feeding,
    ["ten-million"] = ClusterBenchmarks.TenMillion,
    ["cooperative"] = CooperativeBenchmarks.OnDrawnSettings,
    ["localized"] = RunBenchmarks.Localized,
    ["site"] = SiteBenchmarks.BesideRectangle,
    ["solar-year"] = SiteBenchmarks.SolarYear,
    ["cooperative-scale"] = CooperativeBenchmarks.Scale,
    ["adaptive-cpu"] = CooperativeBenchmarks.AdaptiveCpu,
    ["radio"] = RadioBenchmarks.Agreement,
    ["radio-speed"] = RadioBenchmarks.Speed,
    ["radio-scale"] = RadioBenchmarks.Scale,
    ["viewer"] = ViewerBenchmarks.LargeTrace,
    ["python"] = PythonBenchmarks.BesideCSharp,
};

if (args is [PythonBenchmarks.TwinArgument])
{
    await PythonBenchmarks.TwinOfDriving();
    return 0;
}

if (args.Except(benchmarks.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark {unknown}. Choose from: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"\n## {name}\n");
    await benchmarks[name]();
}

return Environment.ExitCode;

namespace WsnActors.Solver;

/// <summary>All that a method is given.</summary>
/// <param name="Slice">For the methods that reuse sensors step by step: the most time that a cover gets at once.</param>
internal sealed record CoverProblem(CoverInstance Instance, double Slice, Effort Effort, Model.Draws Draws)
{
    public GrowingCover NewCover() => new(Instance, Effort);
}

/// <summary>A way to schedule covers. docs/covers.md gives each rule.</summary>
internal sealed record CoverMethod(string Name, Func<CoverProblem, CoverSchedule> Find)
{
    public const string WhyNoWeights =
        "Its rule counts sensors, so it knows no modes, no fading detection, and no k of a target's own. The method exact does.";

    public static CoverMethod Exact { get; } =
        new("exact", problem => problem.Instance.Weighted is null ? ColumnGeneration.Solve(problem) : ModeGeneration.Solve(problem))
        {
            HeedsWeights = true,
        };

    public static IReadOnlyList<CoverMethod> All { get; } =
    [
        Exact,
        new("slijepcevic", Slijepcevic.Solve),
        new("bgop", Zorbas.Bgop),
        new("ccf-static", Zorbas.StaticCcf),
        new("ccf-dynamic", Zorbas.DynamicCcf),
        new("dominating-sets", DominatingSets.Solve),
        new("mc-mip", DisjointProgram.MostCovers),
        new("lp-msc", LpMsc.Solve),
        new("greedy-msc", GreedyRules.GreedyMsc),
        new("abrams-random", problem => Abrams.Solve(problem, Abrams.AtRandom)),
        new("abrams-distributed", problem => Abrams.Solve(problem, Abrams.Distributed)),
        new("abrams-centralized", problem => Abrams.Solve(problem, Abrams.Centralized)),
        new("garg-konemann", GargKonemann.Solve),
        new("pedraza", DisjointProgram.LeastOverlap),
        new("hef", GreedyRules.HighEnergyFirst),
    ];

    public bool HeedsWeights { get; init; }

    public static CoverMethod Named(string name) => All.Single(method => method.Name == name);

    /// <summary>Its schedule, checked against the instance.</summary>
    public CoverSchedule Solve(CoverProblem problem)
    {
        var instance = problem.Instance;
        if (instance.Weighted is not null && !HeedsWeights)
        {
            throw new Model.InputException(WhyNoWeights);
        }

        var schedule = instance.HasCover ? Find(problem).Merged() : new CoverSchedule([]) { Proof = CountingPrices.For(instance, instance.Batteries) };
        schedule.Check(instance, Name);
        return schedule;
    }
}

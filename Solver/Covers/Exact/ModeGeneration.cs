using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary><see cref="ColumnGeneration"/> where sensors have weights or modes. Its covers come from <see cref="ModePricing"/>.</summary>
internal sealed class ModeGeneration : IDisposable
{
    /// <summary>A cover must cost this much less than 1 to be worth adding.</summary>
    private const double LeastSaving = 1e-9;

    /// <summary>The greedy rule takes a free sensor for this share of the mean price.</summary>
    private const double PriceOfFree = 1e-3;
    private const int FewestFirstCovers = 100;
    private const int SearchesInRound = 30;

    /// <summary>A price is multiplied by 1 and up to this more.</summary>
    private const double Noise = 0.5;

    /// <summary>Among the first covers, a price grows by e to this power as the battery is used up.</summary>
    private const double Steepness = 8;

    /// <summary>Of the effort, what is kept for a last try at the bound.</summary>
    private const double ShareForBound = 0.15;

    private readonly CoverProblem problem;
    private readonly CoverInstance instance;
    private readonly Effort effort;
    private readonly Master master;
    private readonly ModePricing pricing;
    private PriceBound proof;
    private long searches;

    private ModeGeneration(CoverProblem problem)
    {
        this.problem = problem;
        instance = problem.Instance;
        effort = problem.Effort;
        proof = CountingPrices.For(instance, instance.Batteries);
        master = new Master(instance, effort, proof.Bound);
        pricing = new ModePricing(problem);
    }

    private double Reserve => ShareForBound * effort.Steps;

    public static CoverSchedule Solve(CoverProblem problem)
    {
        using var generation = new ModeGeneration(problem);
        return generation.Solve();
    }

    public void Dispose() => master.Dispose();

    private CoverSchedule Solve()
    {
        var goesOn = TryAddBalanced() || TryAddAny();
        while (goesOn && master.TrySolve() && !master.Schedule.Meets(proof.Bound))
        {
            effort.Reached = $"lifetime {master.Schedule.Lifetime:G7} of at most {proof.Bound:G7}";
            goesOn = TryAddGreedily() || TryAddExactly();
        }

        var longestFirst = new CoverSchedule([.. master.Schedule.Covers.OrderByDescending(each => each.Time)]);
        var bound = Math.Max(proof.Bound, longestFirst.Lifetime);
        return longestFirst with { Proof = proof with { Bound = bound }, IsCutShort = !longestFirst.Meets(bound) };
    }

    /// <summary>At prices that grow with each sensor's load, as <see cref="BalancedCovers"/> has them.</summary>
    private bool TryAddBalanced()
    {
        var count = Math.Max(FewestFirstCovers, instance.Useful.Length);
        var loads = new double[instance.Sensors];
        var hasAdded = false;
        for (var tried = 0; tried < count && (tried == 0 || effort.Spent < effort.Left); tried++)
        {
            var highest = loads.Max();
            var prices = Arrays.Of(instance.Sensors, sensor => PortableMath.Exp(Steepness * Math.Max(-Steepness, loads[sensor] - highest)));
            if (pricing.Greedily(WithNoise(prices, Noise / Steepness)) is not { } cover)
            {
                continue;
            }

            hasAdded |= master.Add(cover);
            foreach (var (place, sensor) in cover.Sensors.Index())
            {
                loads[sensor] += cover.DrainOf(place) * proof.Bound / count / instance.Batteries[sensor];
            }
        }

        return hasAdded;
    }

    /// <summary>Where the greedy rule finds no cover, there may be none.</summary>
    private bool TryAddAny()
    {
        var free = new double[instance.Sensors];
        var (cover, lowerBound) = pricing.Exactly(free, effort.Left);
        proof = lowerBound > 1 ? new PriceBound(free, 0) : proof;
        return cover is not null && master.Add(cover);
    }

    private bool TryAddGreedily()
    {
        var least = PriceOfFree * master.Prices.Average();
        var prices = Array.ConvertAll(master.Prices, price => price + least);
        var hasAdded = false;
        for (var tried = 0; tried < SearchesInRound && effort.Left > Reserve; tried++)
        {
            hasAdded |= IsAdded(pricing.Greedily(WithNoise(prices, Noise * tried / SearchesInRound)));
        }

        return hasAdded;
    }

    private bool TryAddExactly()
    {
        var (cover, lowerBound) = pricing.Exactly(master.Prices, Math.Min(effort.Left, Reserve));
        if (lowerBound > 0)
        {
            var scaled = PriceBound.Of(Array.ConvertAll(master.Prices, price => price / lowerBound), instance.Batteries);
            proof = scaled.Bound < proof.Bound ? scaled : proof;
        }

        return IsAdded(cover);
    }

    private double[] WithNoise(double[] prices, double noise)
    {
        var luck = problem.Draws[searches++];
        return Arrays.Of(prices.Length, sensor => prices[sensor] * (1 + (noise * luck[sensor].Unit)));
    }

    private bool IsAdded(TimedCover? cover) => cover?.CostAt(master.Prices) < 1 - LeastSaving && master.Add(cover);
}

using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>
/// How far above its target a plan should cover. A margin lets rounds survive the loss of a sensor, but leaves fewer of them.
/// It takes the margin with the longest expected life. Only sums, products and roots are used, which round alike everywhere.
/// </summary>
/// <param name="shareOfSensor">Of the field, what one sensor sees.</param>
/// <param name="leastLoss">The share of one point.</param>
/// <param name="interval">Rounds from one meeting to the next.</param>
internal sealed class FailureMargin(Scenario scenario, double shareOfSensor, double leastLoss, int interval)
{
    /// <summary>In a good cover, a sensor is alone on about this much of its disk.</summary>
    private const double SoleShare = 0.3;

    /// <summary>The disks of a good cover add up to about so many fields.</summary>
    private const double Overlap = 1.9;

    /// <summary>A plan stays about this far below the bound.</summary>
    private const double Gap = 0.008;

    private const int MarginsTried = 40;

    private readonly double loss = Math.Max(SoleShare * shareOfSensor, leastLoss);
    private readonly double active = ActiveInField(scenario, shareOfSensor);

    public static double ActiveInField(Scenario scenario, double shareOfSensor) => Overlap * scenario.CoverageK / Math.Max(shareOfSensor, 1e-6);

    public double Best(CountingBound bound, double target)
    {
        var most = bound.MarginAt(1, target) - Gap;
        var margins = Enumerable.Range(0, most > 0 ? MarginsTried + 1 : 1).Select(step => Math.Max(0, most) * step / MarginsTried);
        return margins.MaxBy(margin => ExpectedLife(margin, bound.LongestWith(margin + Gap, target)));
    }

    /// <summary>The chance that the active sensors who fail take no more than the margin with them.</summary>
    /// <param name="failures">Expected among them. Their number is Poisson, with weights taken outward from the likeliest.</param>
    internal static double Survival(double margin, double failures, double loss)
    {
        var likeliest = (int)failures;
        var spread = 10 + (int)(6 * Math.Sqrt(failures));
        var (survives, all) = (Survives(likeliest), 1.0);
        var weight = 1.0;
        for (var count = likeliest + 1; count <= likeliest + spread; count++)
        {
            weight *= failures / count;
            (survives, all) = (survives + (weight * Survives(count)), all + weight);
        }

        weight = 1;
        for (var count = likeliest - 1; count >= Math.Max(0, likeliest - spread); count--)
        {
            weight *= (count + 1) / failures;
            (survives, all) = (survives + (weight * Survives(count)), all + weight);
        }

        return survives / all;

        // One loss is about uniform up to twice its mean, and the spread of a sum grows with the root of the count.
        double Survives(int count) => count == 0 ? 1 : Math.Clamp(0.5 + ((margin - (count * loss)) / (2 * loss * Math.Sqrt(count))), 0, 1);
    }

    private double ExpectedLife(double margin, int rounds)
    {
        var survivalByAge = SurvivalByAge(margin);
        var (life, lasts, turnsLeft) = (0.0, 1.0, (double)rounds);
        for (var round = 0; turnsLeft > 0 && lasts > 1e-3; round++)
        {
            lasts *= survivalByAge[round % interval];
            life += lasts * Math.Min(1, turnsLeft);

            // Sensors that fail take their later turns with them.
            turnsLeft = (turnsLeft - 1) * (1 - scenario.FailureProbability);
        }

        return life;
    }

    private double[] SurvivalByAge(double margin) =>
        [.. Enumerable.Range(0, interval).Select(age => Survival(margin, active * UnknownShareAt(age), loss))];

    /// <summary>Of the active sensors, those that have failed since the plan was last mended, so many rounds ago.</summary>
    private double UnknownShareAt(int age) => Math.Min(1, scenario.LateFailureProbability + (age * scenario.FailureProbability));
}

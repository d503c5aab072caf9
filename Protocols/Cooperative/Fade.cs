namespace WsnActors.Actors.Cooperation;

/// <summary>How coverage falls after a plan's rounds. A plan sets turns aside for the first steps, or it would leave too little for them.</summary>
/// <param name="After">Rounds of the plan at its level.</param>
/// <param name="Step">By this much the level then falls in each round.</param>
internal readonly record struct Fade(int After, double Step)
{
    /// <summary>A turn covers more new points in a thin cover, so each point must count less for a turn to be worth the same.</summary>
    private const double Discount = 16;

    /// <summary>A network that lasts longer fades more slowly.</summary>
    public static double StepFor(int lifetime) => Math.Clamp(2.6 / lifetime, 0.05, 0.18);

    public double DropAt(int round) => Step * Math.Max(0, round + 1 - After);

    public double WeightAt(int round) => 1 / (1 + (Discount * DropAt(round)));
}

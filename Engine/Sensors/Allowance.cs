using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Ends a callback that has used up its sensor's <see cref="Allowance"/>.</summary>
internal sealed class StormException(string message) : Exception(message);

/// <summary>
/// What one sensor's protocol may do in a round before it is taken for a storm. Relaying is the radio's doing, and free.
/// It is granted anew for each simulated minute of a long sensing phase.
/// Larger regions allow each sensor less, so that a storm is refused within seconds.
/// </summary>
internal readonly record struct Allowance(int Broadcasts, int Unicasts, int Timers)
{
    private const long ReceptionsInRegion = 40_000_000;
    private const int StepsInRegion = 3_000_000;
    private const long NanosecondsInMinute = 60_000_000_000;

    /// <summary>The built-in protocols have no storms, and some send much when their keys ask for it.</summary>
    private const int FactorForBuiltIn = 100;

    /// <param name="neighbours">Within the sensor's radio range.</param>
    public static Allowance For(RunRules rules, Region region, int neighbours)
    {
        if (rules.MostEvents is { } stated)
        {
            return new Allowance(stated, stated, stated);
        }

        var size = region.WholeSize ?? region.Size;
        var audience = Math.Max(1, rules.Protocol.IsLocalized ? neighbours : size);
        var broadcasts = (int)Math.Clamp(ReceptionsInRegion / ((long)size * audience), 100, 1000);
        var others = Math.Max(1000 + (4 * audience), Math.Min(10_000, StepsInRegion / size));
        var factor = rules.Protocol.HasBuiltInLogic ? FactorForBuiltIn : 1;
        return new Allowance(factor * broadcasts, factor * others, factor * others);
    }

    /// <summary>The minute of the round, from 0, that an instant lies in.</summary>
    public static long MinuteOf(long now) => now / NanosecondsInMinute;

    public static string AdviceAt(int limit) => Advice.Line("if that is meant", (Keys.MostEvents, (int)Math.Min(int.MaxValue, 100L * limit)));
}

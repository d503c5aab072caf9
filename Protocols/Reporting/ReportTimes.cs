using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// When routes and reports are sent in one round, in nanoseconds. Every sensor works it out alike: a slot for each hop across the field
/// in which routes spread, and then as many for the reports.
/// </summary>
internal readonly struct ReportTimes
{
    /// <summary>Routes wind, so they may take this many times the hops of a straight line.</summary>
    private const int Detour = 3;

    /// <summary>Under contention, time for some tens of neighbours to send one after another.</summary>
    private const long ContendedSlot = 300_000_000;

    private const int PacketsInSlot = 4;

    private readonly int mostHops;

    /// <param name="farthest">Metres from the sink to the field's farthest corner.</param>
    /// <param name="sensors">In the field.</param>
    /// <param name="hopTime">What the longest packet takes for one hop on the ideal radio.</param>
    /// <param name="end">Of the round.</param>
    public ReportTimes(Scenario scenario, double farthest, int sensors, long hopTime, long start, long end)
    {
        var straightHops = farthest / scenario.RadioRange;
        mostHops = (int)Math.Min(sensors, Detour * (straightHops + 1));

        var left = end - start;
        var usualSlot = scenario.PacketsContend ? ContendedSlot : PacketsInSlot * hopTime;
        var longestSlot = left / 3 / (mostHops + 1);
        Start = start;
        Slot = Math.Max(1, Math.Min(usualSlot, longestSlot));
        Curfew = start + (left / 10 * 9);
    }

    /// <summary>When the sink sends its route.</summary>
    public long Start { get; }

    public long Slot { get; }

    /// <summary>Nothing is sent from then on.</summary>
    public long Curfew { get; }

    private long ReportStart => Start + (mostHops * Slot);

    /// <summary>About how long routes and reports take together, where the round is long enough. Two slots are for the last to arrive.</summary>
    public static double LongestSeconds(Scenario scenario, double farthest, double hopSeconds)
    {
        var slot = scenario.PacketsContend ? ContendedSlot / 1e9 : PacketsInSlot * hopSeconds;
        return 2 * slot * (1 + (Detour * ((farthest / scenario.RadioRange) + 1)));
    }

    /// <summary>The farthest send first, so that each relay has all that it is to merge.</summary>
    /// <param name="luck">From 0 to 1.</param>
    public long FusedAt(int hops, double luck) => ReportStart + (Math.Max(0, mostHops - hops) * Slot) + (long)(luck * Slot * 2 / 3);

    public long SingleAt(double luck) => ReportStart + (long)(luck * mostHops * Slot);
}

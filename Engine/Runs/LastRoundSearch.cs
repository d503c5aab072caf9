using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// Finds the round after which stop.when ends a run. No tile sees the whole field, so none can tell. A first pass goes too far and
/// shows the round, and a final pass stops there. Only the final pass is traced, and a fault counts only if the run gets as far.
/// </summary>
internal sealed class LastRoundSearch(Scenario scenario, bool isTraced)
{
    private readonly StopRule rule = scenario.Get(Keys.StopWhen);

    /// <summary>For the next pass.</summary>
    public int? LastRound { get; private set; } = scenario.Get(Keys.MaxRounds);

    /// <summary>Whether the next pass may go too far.</summary>
    public bool IsSearching { get; private set; } = scenario.Get(Keys.StopWhen) != StopRule.Drained;

    /// <summary>Once no pass is needed any more, the fault that the run ends with, if any.</summary>
    public ProtocolFault? Fault { get; private set; }

    public bool NeedsPassAfter(ProtocolFault fault)
    {
        Fault = fault;
        if (IsSearching && fault.Round > 1)
        {
            LastRound = fault.Round - 1;
            return true;
        }

        return IsSearching && EndAt(fault.Round, isReached: true);
    }

    public bool NeedsPassAfter(RunResult result)
    {
        if (!IsSearching)
        {
            return false;
        }

        var rounds = result.Rounds.Count;
        var stop = StopOf(result);
        if (Fault is not null && stop > rounds)
        {
            return EndAt(Fault.Round, isReached: true);
        }

        Fault = null;
        return EndAt(Math.Min(stop, rounds), isReached: stop >= rounds);
    }

    public bool IsPastEnd(RunResult result) => IsSearching && StopOf(result) < result.Rounds.Count;

    private int StopOf(RunResult result) => rule == StopRule.FirstDeath ? result.FirstDeathRound : result.ConnectedRounds + 1;

    /// <param name="isReached">A pass has ended just there, so only a trace needs another.</param>
    private bool EndAt(int round, bool isReached)
    {
        IsSearching = false;
        LastRound = round;
        return isTraced || !isReached;
    }
}

using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Watches over a run that goes on for very long: warns if a plugin wakes nobody, and ends the run at the stated limits.</summary>
internal sealed class RoundGuard(Patch patch, Action<string>? warn)
{
    private const int IdleRoundsBeforeWarning = 200;

    private int roundsWithNobodyAwake;

    /// <exception cref="InputException">Another round would be past a limit.</exception>
    public void AllowRoundAfter(int rounds, long scheduleRows)
    {
        var plan = patch.Rules.Plan;
        var hasTooManyRows = plan.KeepsDetail && scheduleRows > Limits.SensorRoundsInFullDetail;
        if (rounds == Limits.Rounds || hasTooManyRows)
        {
            throw new InputException(
                $"Sensors were still alive after {rounds:N0} rounds, past the limit of {Limits.Rounds:N0} rounds "
                + $"or {Limits.SensorRoundsInFullDetail:N0} rows in full detail. Raise energy.active, or set stop.max_rounds.");
        }

        if (plan.KeepsHistory && !patch.HasMargin)
        {
            SensorHistory.CheckSize(patch.SensorCount, rounds + 1);
        }
    }

    public void NoteRound(int active, int participants)
    {
        roundsWithNobodyAwake = active == 0 && participants > 0 ? roundsWithNobodyAwake + 1 : 0;
        if (roundsWithNobodyAwake == IdleRoundsBeforeWarning && !patch.Rules.Protocol.IsBuiltIn)
        {
            warn?.Invoke(
                $"{patch.Rules.Protocol.Name} has woken nobody in one of its regions for {IdleRoundsBeforeWarning} rounds. "
                + "Sleeping sensors hardly drain, so such a run goes on for thousands of rounds. "
                + "Wake some sensors even when few are left, or set stop.max_rounds.");
        }
    }
}

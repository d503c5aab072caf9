using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>How many turns a battery can pay for within a horizon.</summary>
internal sealed class TurnBudget(Scenario scenario)
{
    private readonly double sleepJ = scenario.Get(Keys.SleepEnergy);
    private readonly double activeJ = scenario.Get(Keys.ActiveEnergy);
    private readonly double thresholdJ = scenario.Get(Keys.Threshold);

    // Every round before the last costs sleep and overhead, and a turn costs the difference to sleeping on top.
    public int TurnsOf(double energyJ, double overheadJ, int horizon) => LifetimeBound.TurnsOf(energyJ - ((horizon - 1) * (sleepJ + overheadJ)), thresholdJ, activeJ - sleepJ);

    /// <summary>A sensor that idling alone would drain before the horizon still has one turn, while it lasts.</summary>
    /// <param name="share">When the network outlasts the longest plan, a plan may spend only this share of each battery.</param>
    /// <param name="held">Turns that it has been given before, and may keep whatever the share.</param>
    public (int Turns, int Rounds) Allowance(double energyJ, double overheadJ, int horizon, double share, int held)
    {
        var turns = TurnsOf(energyJ, overheadJ, horizon);
        return turns > 0
            ? (Math.Min(turns, Math.Max((int)Math.Ceiling(turns * share), held)), horizon)
            : (1, Enumerable.Range(1, horizon).Count(rounds => TurnsOf(energyJ, overheadJ, rounds) > 0));
    }
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>How many turns a battery can pay for within a horizon. With levels of range, a turn is a round at the cheapest.</summary>
/// <param name="turnJ">What a turn costs on top of sensing.</param>
internal sealed class TurnBudget(Scenario scenario, double turnJ = 0)
{
    /// <summary>A battery that just pays for its rounds must not fall short by the rounding of their sum.</summary>
    private const double Rounding = 1e-12;

    private readonly double sleepJ = scenario.Get(Keys.SleepEnergy);
    private readonly double activeJ = scenario.Sensing.CheapestJ + turnJ;
    private readonly bool hasLevels = scenario.Sensing.HasLevels;
    private readonly double thresholdJ = scenario.Get(Keys.Threshold);

    // Every round before the last costs sleep and overhead, and a turn costs the difference to sleeping on top.
    public int TurnsOf(double energyJ, double overheadJ, int horizon) => LifetimeBound.TurnsOf(energyJ - ((horizon - 1) * (sleepJ + overheadJ)), thresholdJ, activeJ - sleepJ);

    public double TurnsOf(SensingMode mode) => activeJ > sleepJ ? (mode.EnergyJ + turnJ - sleepJ) / (activeJ - sleepJ) : mode.Turns;

    public double TurnsIn(Rota rota) => hasLevels ? rota.Turns.Sum(round => TurnsOf(scenario.Modes[rota.ModeIn(round) - 1])) : rota.Count;

    /// <summary>With the part of a turn that is left, where a dearer level can use it.</summary>
    public double SpendableTurns(double energyJ, double overheadJ, int horizon)
    {
        var whole = TurnsOf(energyJ, overheadJ, horizon);
        if (!hasLevels || whole == 0 || activeJ <= sleepJ)
        {
            return whole;
        }

        var spareJ = energyJ - ((horizon - 1) * (sleepJ + overheadJ)) - thresholdJ;
        return Math.Clamp(1 + (spareJ / (activeJ - sleepJ)), whole, whole + 1.0) * (1 + Rounding);
    }

    /// <summary>A sensor that idling alone would drain before the horizon still has one turn, while it lasts.</summary>
    /// <param name="share">When the network outlasts the longest plan, a plan may spend only this share of each battery.</param>
    /// <param name="held">Turns that it has been given before, and may keep whatever the share.</param>
    public (double Turns, int Rounds) Allowance(double energyJ, double overheadJ, int horizon, double share, Rota held)
    {
        var turns = SpendableTurns(energyJ, overheadJ, horizon);
        var dearest = hasLevels ? TurnsOf(scenario.Modes[0]) : 0;
        return turns > 0
            ? (Math.Min(turns, Math.Max(Math.Max(Math.Ceiling(turns * share), dearest), TurnsIn(held))), horizon)
            : (1, Enumerable.Range(1, horizon).Count(rounds => TurnsOf(energyJ, overheadJ, rounds) > 0));
    }
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>
/// A step of a <see cref="PlanSearch"/> where sensors have weights or modes. A sensor gives up all its turns, and spends its battery anew:
/// always on the round, or the longer range in a round, that is worth most for what it costs.
/// </summary>
internal sealed class ModeSweep(PlanSearch plan, WeightedArea area)
{
    private readonly int levels = area.Modes.Length / area.HeadingCount;

    /// <summary>By round and level, the best heading's mode.</summary>
    private readonly (int Mode, double Value)[,] offers = new (int, double)[plan.Horizon, area.Modes.Length / area.HeadingCount];
    private readonly (int Mode, double Value)[] taken = new (int, double)[plan.Horizon];
    private readonly PriorityQueue<(int Round, int Level), double> raises = new();

    /// <param name="weights">By round, of a point on each grid.</param>
    public void Replan(int sensor, (double Turns, int Rounds) allowance, (double First, double Second)[] weights, double noise, Draws draws)
    {
        var left = allowance.Turns;
        for (var round = 0; round < allowance.Rounds; round++)
        {
            FindOffers(sensor, round, weights[round], noise, draws[round]);
            taken[round] = default;
            QueueRaise(round, left);
        }

        while (raises.TryDequeue(out var raise, out _))
        {
            var offer = offers[raise.Round, raise.Level];
            var cost = AddedTurns(raise.Round, offer.Mode);
            if (cost <= left)
            {
                left -= cost;
                taken[raise.Round] = offer;
            }

            QueueRaise(raise.Round, left);
        }

        for (var round = 0; round < allowance.Rounds; round++)
        {
            plan.Set(sensor, round, taken[round].Mode);
        }
    }

    private void FindOffers(int sensor, int round, (double First, double Second) weight, double noise, Draws draws)
    {
        if (area.Modes.Length > 1)
        {
            plan.Set(sensor, round, mode: 0);
        }

        var isCounted = plan.IsActive(sensor, round);
        for (var mode = 1; mode <= area.Modes.Length; mode++)
        {
            var (first, second) = plan.Rounds[round].Worth(sensor, mode, isCounted);
            var luck = draws[mode].Unit;
            var ownNoise = noise * luck * luck * luck * area.TurnsOfMode[mode] / area.TurnsOfMode[1];
            var value = (weight.First * first) + (weight.Second * second) + ownNoise;
            var (level, heading) = Math.DivRem(mode - 1, area.HeadingCount);
            if (heading == 0 || value > offers[round, level].Value)
            {
                offers[round, level] = (mode, value);
            }
        }
    }

    private void QueueRaise(int round, double left)
    {
        var best = (Level: -1, Ratio: double.MinValue);
        for (var level = 0; level < levels; level++)
        {
            var cost = AddedTurns(round, offers[round, level].Mode);
            var gain = offers[round, level].Value - taken[round].Value;

            // A turn that adds nothing yet may be joined by others, but a longer range that adds nothing is waste.
            var isWanted = cost > 0 && cost <= left && (gain > 0 || (taken[round].Mode == 0 && level == levels - 1));
            if (isWanted && gain / cost > best.Ratio)
            {
                best = (level, gain / cost);
            }
        }

        if (best.Level >= 0)
        {
            raises.Enqueue((round, best.Level), -best.Ratio);
        }
    }

    private double AddedTurns(int round, int mode) => area.TurnsOfMode[mode] - area.TurnsOfMode[taken[round].Mode];
}

using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>
/// Again and again, takes the sensor and mode that supply most of what is lacking for their cost.
/// An active sensor may be raised to a dearer mode later, for the difference.
/// </summary>
/// <param name="costOf">Of a sensor in a mode; above 0.</param>
internal sealed class GreedyModes(WeightedSights sights, Func<int, SensingMode, double> costOf)
{
    private readonly ModeChoice choice = new(sights);

    /// <summary>By sensor, its best next step; null once the points that it sees have changed.</summary>
    private readonly (double Score, int Mode)?[] steps = new (double, int)?[sights.Sensors];

    /// <summary>The sensors, in the order in which they win a tie.</summary>
    public int[] Preference { get; init; } = Arrays.Of(sights.Sensors, sensor => sensor);

    /// <summary>The weights that it has looked at.</summary>
    public long Work { get; private set; }

    /// <summary>Each choice, and finding that none is left, looks at every mode of every sensor.</summary>
    public static Decision WithSteps(Decision decision, Scenario scenario)
    {
        var choices = 1L + decision.Turns.Count(turns => turns > 0);
        return decision with { Steps = choices * decision.Turns.Count * scenario.Modes.Count };
    }

    /// <summary>By gain alone, as the classic greedy cover.</summary>
    public static int[] MostGainFirst(WeightedSights sights) => new GreedyModes(sights, (_, _) => 1).Cover(sights.Points).Modes;

    /// <summary>It stops once so many points are covered, or no sensor adds anything.</summary>
    public ModeChoice Cover(int points)
    {
        while (choice.CoveredPoints < points && BestSensor() is { } sensor)
        {
            var mode = steps[sensor]!.Value.Mode;
            ForgetAround(sensor, choice.Modes[sensor]);
            ForgetAround(sensor, mode);
            choice.Set(sensor, mode);
        }

        return choice;
    }

    private int? BestSensor()
    {
        var best = (Sensor: (int?)null, Score: 0.0);
        foreach (var sensor in Preference)
        {
            var step = steps[sensor] ??= BestStepOf(sensor);
            if (step.Score > best.Score)
            {
                best = (sensor, step.Score);
            }
        }

        Work += Preference.Length;
        return best.Sensor;
    }

    private (double Score, int Mode) BestStepOf(int sensor)
    {
        var held = choice.Modes[sensor];
        choice.Set(sensor, 0);
        var heldGain = choice.GainOf(sensor, held);
        var heldCost = held == 0 ? 0 : costOf(sensor, sights.Modes[held - 1]);
        var best = (Score: 0.0, Mode: held);

        // The shortest range comes first, and so wins a tie.
        for (var mode = sights.Modes.Length; mode > 0; mode--)
        {
            var addedCost = costOf(sensor, sights.Modes[mode - 1]) - heldCost;
            var score = addedCost > 0 ? (choice.GainOf(sensor, mode) - heldGain) / addedCost : 0;
            best = score > best.Score ? (score, mode) : best;
            Work += sights[sensor, mode].Length;
        }

        choice.Set(sensor, held);
        return best;
    }

    private void ForgetAround(int sensor, int mode)
    {
        foreach (var (point, _) in sights[sensor, mode])
        {
            foreach (var seer in sights.ByPoint[point])
            {
                steps[seer.Sensor] = null;
            }

            Work += sights.ByPoint[point].Count;
        }
    }
}

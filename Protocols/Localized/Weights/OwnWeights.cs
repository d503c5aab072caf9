using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The points that one sensor could see, and what it adds to them in each mode. Arrays are by point.</summary>
internal sealed class OwnWeights
{
    private readonly ISensor sensor;
    private readonly Point[] points;
    private readonly double[] needs;

    /// <summary>By the mode's number.</summary>
    private readonly double[][] own;

    public OwnWeights(ISensor sensor)
    {
        this.sensor = sensor;
        var scenario = sensor.Scenario;
        var disk = OwnDisk.Of(sensor);
        points = CoveragePoints.SeenBy(disk, scenario, sensor.Field, sensor.Targets);
        needs = Array.ConvertAll(points, point => (double)CoveragePoints.KOf(point, scenario, sensor.Targets));
        own = [[], .. scenario.Modes.Select(mode => WeightsOf(disk, mode))];
    }

    public bool IsEmpty => points.Length == 0;

    /// <summary>The modes that it can pay for in this round, the cheapest first.</summary>
    public IEnumerable<SensingMode> Affordable => sensor.Scenario.Modes.Reverse().Where(mode => sensor.Scenario.CanAfford(sensor.EnergyJ, mode));

    /// <summary>What the points lack while nobody is active.</summary>
    public double[] AllNeeds() => [.. needs];

    public double[] WeightsOf(Disk disk, SensingMode mode)
    {
        var sight = sensor.Scenario.SightOf(disk, mode);
        return Array.ConvertAll(points, sight.WeightAt);
    }

    /// <summary>Takes a neighbour's weights from what is lacking, or with a sign of −1 gives them back.</summary>
    public static void Supply(double[] lacking, double[] weights, int sign = 1)
    {
        for (var point = 0; point < weights.Length; point++)
        {
            lacking[point] -= sign * weights[point];
        }
    }

    /// <summary>What it would supply of what is lacking.</summary>
    /// <param name="mode">Its number, or 0 for sleep.</param>
    public double GainOf(int mode, double[] lacking)
    {
        var gain = 0.0;
        for (var point = 0; point < own[mode].Length; point++)
        {
            gain += Math.Clamp(lacking[point], 0, own[mode][point]);
        }

        return gain;
    }

    /// <summary>The number of the cheapest mode with the most gain; 0 if none has any.</summary>
    public int ModeOfMostGain(double[] lacking) => Affordable.Select(mode => mode.Number).Prepend(0).MaxBy(mode => GainOf(mode, lacking));
}

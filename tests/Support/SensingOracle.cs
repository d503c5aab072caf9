using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Sensors with sectors, levels and fading detection, judged from the definitions: with angles, and a product of probabilities.</summary>
internal sealed record SensingOracle(bool Fades, int Angle, int Headings, (double Range, double Joules)[] Levels)
{
    public IEnumerable<string> Keys =>
    [
        $"sensing.model={(Fades ? "elfes" : "disk")}", $"sensing.angle={Angle}", $"sensing.headings={Headings}",
        $"sensing.levels=[{string.Join(',', Levels.Select(level => $"[{level.Range},{level.Joules}]"))}]",
    ];

    public static SensingOracle Draw(Random random)
    {
        var angle = random.Next(2) == 0 ? 360 : random.Next(50, 200);
        (double, double)[] levels = [(6, 12), (4, 7), (3, 5)];
        return new SensingOracle(random.Next(3) == 0, angle, angle == 360 ? 1 : random.Next(1, 4), levels[..random.Next(1, 4)]);
    }

    public double JoulesOf(int mode) => Levels[(mode - 1) / Headings].Joules;

    /// <summary>How many sensors' worth of evidence it gives, with the usual keys of Elfes's model.</summary>
    public double WeightOf(Disk sensor, int mode, Point point)
    {
        var range = Levels[(mode - 1) / Headings].Range;
        var distance = double.Hypot(point.X - sensor.Centre.X, point.Y - sensor.Centre.Y);
        var bearing = double.RadiansToDegrees(Math.Atan2(point.X - sensor.Centre.X, point.Y - sensor.Centre.Y));
        var offHeading = Math.IEEERemainder(bearing - sensor.Heading - (360.0 * ((mode - 1) % Headings) / Headings), 360);
        if (Math.Abs(offHeading) > Angle / 2.0 || distance > (Fades ? 1.6 : 1) * range)
        {
            return 0;
        }

        var probability = Fades ? Math.Exp(-0.5 * Math.Sqrt(Math.Max(0, distance - (0.4 * range)))) : 1;
        return Math.Min(1, Math.Log(1 - probability) / Math.Log(1 - 0.7));
    }
}

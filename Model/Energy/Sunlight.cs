using MessagePack;

namespace WsnActors.Model;

/// <summary>Irradiance over time. It is constant within a step, and starts again after the last.</summary>
/// <param name="SumsBefore">At place i, the joules that a square metre has had before step i. The last is that of all steps.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Sunlight([property: Key(0)] double[] SumsBefore, [property: Key(1)] double StepSeconds)
{
    /// <summary>How its file was read, for the user to see.</summary>
    [IgnoreMember]
    public string Statement { get; init; } = "";

    [IgnoreMember]
    public double Seconds => (SumsBefore.Length - 1) * StepSeconds;

    public static Sunlight Of(IReadOnlyList<double> wattsPerSquareMetre, double stepSeconds)
    {
        var sums = new double[wattsPerSquareMetre.Count + 1];
        for (var step = 0; step < wattsPerSquareMetre.Count; step++)
        {
            sums[step + 1] = sums[step] + (wattsPerSquareMetre[step] * stepSeconds);
        }

        return new Sunlight(sums, stepSeconds);
    }

    public double JoulesPerSquareMetre(double fromSeconds, double toSeconds)
    {
        var repeats = Math.Floor(toSeconds / Seconds) - Math.Floor(fromSeconds / Seconds);
        return Math.Max(0, (repeats * SumsBefore[^1]) + SumUntil(toSeconds % Seconds) - SumUntil(fromSeconds % Seconds));
    }

    private double SumUntil(double seconds)
    {
        var step = Math.Min((int)(seconds / StepSeconds), SumsBefore.Length - 2);
        return SumsBefore[step] + ((SumsBefore[step + 1] - SumsBefore[step]) * ((seconds / StepSeconds) - step));
    }
}

namespace WsnActors.Model;

/// <summary>Functions built from + − × ÷ alone, which round alike on every platform. Those of <see cref="Math"/> may not.</summary>
public static class PortableMath
{
    internal const double Ln10 = 2.302585092994046;

    private const double Ln2 = 0.6931471805599453;
    private const double Sqrt2 = 1.4142135623730951;
    private const int ExpTerms = 13;
    private const int LastLogPower = 21;

    private static readonly double[] Reciprocals = [.. Enumerable.Range(0, LastLogPower + 1).Select(n => 1.0 / n)];

    /// <summary>Taylor's series, on what is left after the powers of two.</summary>
    public static double Exp(double x)
    {
        if (x < -700)
        {
            return 0;
        }

        var twos = Math.Round(x / Ln2);
        var rest = x - (twos * Ln2);
        var sum = 1.0;
        for (var n = ExpTerms; n >= 1; n--)
        {
            sum = 1 + (sum * (rest * Reciprocals[n]));
        }

        return Math.ScaleB(sum, (int)twos);
    }

    /// <summary>The series of 2·artanh((m − 1) / (m + 1)), for the mantissa m of a positive number.</summary>
    public static double Log(double x)
    {
        var twos = Math.ILogB(x * Sqrt2);
        var mantissa = Math.ScaleB(x, -twos);
        var z = (mantissa - 1) / (mantissa + 1);
        var sum = 0.0;
        for (var power = LastLogPower; power >= 1; power -= 2)
        {
            sum = Reciprocals[power] + (sum * z * z);
        }

        return (twos * Ln2) + (2 * z * sum);
    }

    /// <summary>The unit vector of a compass bearing, by Taylor's series. It is exact at multiples of 90°.</summary>
    internal static Point Direction(double degrees)
    {
        var quarters = Math.Round(degrees / 90);
        var x = (degrees - (90 * quarters)) * (Math.PI / 180);
        var (sine, cosine) = (1.0, 1.0);
        for (var n = LastLogPower - 1; n >= 2; n -= 2)
        {
            sine = 1 - (sine * x * x * Reciprocals[n] * Reciprocals[n + 1]);
            cosine = 1 - (cosine * x * x * Reciprocals[n] * Reciprocals[n - 1]);
        }

        sine *= x;
        return ((long)quarters & 3) switch
        {
            0 => new Point(sine, cosine),
            1 => new Point(cosine, -sine),
            2 => new Point(-sine, -cosine),
            _ => new Point(-cosine, sine),
        };
    }

    internal static double FromDecibels(double decibels) => Exp(decibels * Ln10 / 10);

    internal static double ToDecibels(double ratio) => 10 * Log(ratio) / Ln10;
}

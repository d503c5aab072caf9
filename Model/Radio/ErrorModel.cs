namespace WsnActors.Model;

/// <summary>
/// The standard's bit error rate of O-QPSK. A hazard is −ln of the chance to get through, so those of a frame's stretches add up.
/// </summary>
internal static class ErrorModel
{
    /// <summary>At this SINR fewer than one bit in 10¹⁶ is wrong.</summary>
    public const int FlawlessSinr = 4;

    /// <summary>−5 dB, above which a listening radio locks on to a frame.</summary>
    public const double LockingSinr = 0.31622776601683794;

    private const int StepsInUnit = 256;

    private static readonly double[] HazardOfBit =
        [.. Enumerable.Range(0, (FlawlessSinr * StepsInUnit) + 1).Select(step => -PortableMath.Log(1 - BitErrorRate((double)step / StepsInUnit)))];

    /// <param name="sinr">A plain ratio.</param>
    public static double Hazard(long bits, double sinr)
    {
        if (sinr >= FlawlessSinr)
        {
            return 0;
        }

        var place = sinr * StepsInUnit;
        var step = (int)place;
        return bits * (HazardOfBit[step] + ((place - step) * (HazardOfBit[step + 1] - HazardOfBit[step])));
    }

    /// <param name="luck">Uniform in [0, 1).</param>
    public static bool GetsThrough(double hazard, double luck) => luck < 1 - hazard || luck < PortableMath.Exp(-hazard);

    private static double BitErrorRate(double sinr)
    {
        var sum = 0.0;
        var binomial = 16.0;
        for (var k = 2; k <= 16; k++)
        {
            binomial = binomial * (17 - k) / k;
            sum += (k % 2 == 0 ? binomial : -binomial) * PortableMath.Exp(20 * sinr * ((1.0 / k) - 1));
        }

        return sum / 30;
    }
}

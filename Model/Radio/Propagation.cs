namespace WsnActors.Model;

/// <summary>
/// How strongly one sensor's frames reach another. Powers are whole numbers of a small unit, so that their sums are exact
/// and depend on no order.
/// </summary>
internal sealed class Propagation
{
    public const long Noise = 1 << 12;

    /// <summary>108 dB over the noise, which leaves room to add up 30,000 frames.</summary>
    private const long MostPower = Noise << 36;

    /// <summary>A sender that stays this many decibels below the noise is left out.</summary>
    private const double Negligible = 20;

    private const double ShadowingInReach = 3;

    private readonly bool isByRange;
    private readonly double noiseDbm;
    private readonly double overNoiseAtOneMetre;
    private readonly double exponent;
    private readonly double shadowing;
    private readonly Draws shadowingDraws;
    private readonly long powerInRange;
    private readonly double obstacleLoss;

    /// <summary>Null where obstacles cost the radio nothing.</summary>
    private readonly Walls? walls;

    public Propagation(Scenario scenario)
    {
        isByRange = scenario.Get(RadioKeys.Propagation) == PathLoss.Range;
        var stated = isByRange ? Scenario.Core : scenario;
        noiseDbm = stated.Get(RadioKeys.Noise);
        overNoiseAtOneMetre = stated.Get(RadioKeys.Power) - stated.Get(RadioKeys.ReferenceLoss) - noiseDbm;
        exponent = stated.Get(RadioKeys.Exponent);
        shadowing = stated.Get(RadioKeys.Shadowing);
        shadowingDraws = new Draws(scenario.Seed, Purpose.Shadowing);
        obstacleLoss = stated.Get(RadioKeys.ObstacleLoss);
        walls = obstacleLoss > 0 ? scenario.Terrain?.Walls : null;
        powerInRange = PowerAt(-noiseDbm);
        BusyPower = Math.Max(1, PowerAt(stated.Get(RadioKeys.CcaThreshold) - noiseDbm));
        Reach = isByRange ? scenario.RadioRange : Math.Clamp(DistanceAt(-Negligible - (ShadowingInReach * shadowing)), 1, 4 * Keys.MostMetres);
        UsualRange = isByRange ? scenario.RadioRange : Math.Min(Reach, DistanceAt(0));
    }

    /// <summary>Metres beyond which a frame is not even interference.</summary>
    public double Reach { get; }

    /// <summary>Metres up to which a lone frame mostly gets through.</summary>
    public double UsualRange { get; }

    /// <summary>From this sum on, the channel is busy.</summary>
    public long BusyPower { get; }

    /// <summary>A radio could lock on to it, if nothing else were on the air.</summary>
    public static bool IsAudible(long power) => power > ErrorModel.LockingSinr * Noise;

    /// <summary>The same both ways, for sensors within <see cref="Reach"/>.</summary>
    public long PowerBetween(SensorId one, SensorId other, Point ofOne, Point ofOther)
    {
        if (isByRange)
        {
            return powerInRange;
        }

        var loss = exponent / 2 * PortableMath.ToDecibels(Math.Max(1, ofOne.SquaredDistanceTo(ofOther)));
        loss += obstacleLoss * (walls?.ObstaclesBetween(ofOne, ofOther) ?? 0);
        var shadow = shadowing == 0 ? 0 : shadowing * shadowingDraws[Math.Min(one.Index, other.Index)][Math.Max(one.Index, other.Index)].Normal();
        return PowerAt(overNoiseAtOneMetre - loss - shadow);
    }

    public double DbmOf(long power) => noiseDbm + PortableMath.ToDecibels((double)power / Noise);

    private static long PowerAt(double decibelsOverNoise) => (long)Math.Round(Math.Min(MostPower, Noise * PortableMath.FromDecibels(decibelsOverNoise)));

    private double DistanceAt(double decibelsOverNoise) => PortableMath.FromDecibels((overNoiseAtOneMetre - decibelsOverNoise) / exponent);
}

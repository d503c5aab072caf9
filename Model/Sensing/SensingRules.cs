namespace WsnActors.Model;

/// <summary>What a scenario's keys mean for what its sensors see, read once.</summary>
internal sealed class SensingRules
{
    /// <summary>Weights are whole multiples of one over this, so that their sums are exact and depend on no order.</summary>
    public const double StepsInWeight = 1 << 16;

    private readonly Scenario scenario;
    private readonly SensingModel model;
    private readonly Func<Disk, Point, double> detection;
    private readonly double enoughEvidence;
    private readonly double thresholdJ;

    /// <exception cref="InputException">The model is unknown, or the modes are too many.</exception>
    public SensingRules(Scenario scenario)
    {
        this.scenario = scenario;
        model = PluginModel.Chosen(scenario, SensingModel.BuiltIn);
        IsGraded = model is not DiskModel;
        detection = model.DetectionIn(scenario);
        enoughEvidence = IsGraded ? EvidenceOf(scenario.Get(SensingKeys.Probability)) : 1;
        thresholdJ = scenario.Get(Keys.Threshold);
        Angle = scenario.Get(SensingKeys.Angle);
        CosineOfHalfAngle = HasSectors ? PortableMath.Direction(Angle / 2).Y : -1;
        HeadingCount = HasSectors ? scenario.Get(SensingKeys.Headings)?.Count ?? (int)Math.Ceiling(SensingKeys.FullCircle / Angle) : 1;
        Modes = ModesOf(scenario.Get(SensingKeys.Levels));
    }

    /// <summary>A sensor may add only a part of what a point needs.</summary>
    public bool IsGraded { get; }

    public double Angle { get; }

    public double CosineOfHalfAngle { get; }

    public int HeadingCount { get; }

    /// <summary>Level by level from the longest, and within each by heading.</summary>
    public SensingMode[] Modes { get; }

    public bool HasSectors => Angle < SensingKeys.FullCircle;

    public bool HasLevels => Modes.Length > HeadingCount;

    public double CheapestJ => Modes[^1].EnergyJ;

    public double ReachOf(double range) => IsGraded ? CheckedReach(range) : range;

    /// <summary>
    /// With p the probability of detection, it is −ln(1 − p) as a share of what coverage.probability needs, and at most 1.
    /// So the weights of independent sensors add up to 1 just when they reach that probability together.
    /// </summary>
    public double WeightOf(Disk sensor, Point point)
    {
        var probability = CheckedDetection(sensor, point);
        return probability == 1 ? 1 : Math.Min(1, Math.Ceiling(EvidenceOf(probability) / enoughEvidence * StepsInWeight) / StepsInWeight);
    }

    /// <summary>A costlier mode needs its extra cost on top of energy.threshold.</summary>
    public bool CanAfford(double energyJ, SensingMode mode) => mode.EnergyJ == CheapestJ || mode.EnergyJ <= BudgetJ(energyJ);

    /// <summary>The most that a battery can ever spend on sensing, if it harvests nothing.</summary>
    public double BudgetJ(double energyJ) => energyJ < thresholdJ ? 0 : (energyJ - thresholdJ + CheapestJ) * (1 + Point.Tolerance);

    /// <summary>The wanted mode, or else the longest range with its heading that the battery can pay for.</summary>
    public SensingMode Affordable(double energyJ, SensingMode wanted)
    {
        while (!CanAfford(energyJ, wanted))
        {
            wanted = Modes[wanted.Number - 1 + HeadingCount];
        }

        return wanted;
    }

    private static double EvidenceOf(double probability) => probability == 0 ? 0 : -PortableMath.Log(1 - probability);

    private SensingMode[] ModesOf(SensingLevel[] stated)
    {
        SensingLevel[] levels = stated.Length > 0 ? stated : [new SensingLevel(Range: 1, scenario.Get(Keys.ActiveEnergy))];
        var count = levels.Length * HeadingCount;
        if (count > Limits.Modes)
        {
            var radians = Angle <= Math.Tau ? " Check that the angle is in degrees, not in radians." : "";
            throw new InputException(
                $"With a {SensingKeys.Angle.Name} of {Angle} degrees, a sensor has {HeadingCount} headings and {Wording.Count(levels.Length, "level")} of range. "
                + $"That makes {count} modes; the limit is {Limits.Modes}.{radians}"
                + Advice.Line("for fewer headings", (SensingKeys.Headings, Limits.Modes / levels.Length)));
        }

        return Arrays.Of(count, place =>
        {
            var level = levels[place / HeadingCount];
            var turn = SensingKeys.FullCircle * (place % HeadingCount) / HeadingCount;
            return new SensingMode(place + 1, level.Range / levels[0].Range, turn, level.EnergyJ, levels[^1].EnergyJ);
        });
    }

    private double CheckedReach(double range)
    {
        try
        {
            var reach = model.Reach(scenario, range);
            return reach is > 0 and <= 2 * Keys.MostMetres ? reach : throw new ArithmeticException($"Its reach is {reach} m. Return a length above 0.");
        }
        catch (Exception e)
        {
            throw model.Failure($"for a range of {range} m", e);
        }
    }

    private double CheckedDetection(Disk sensor, Point point)
    {
        try
        {
            var probability = detection(sensor, point);
            return probability is >= 0 and <= 1 ? probability : throw new ArithmeticException($"It gave {probability}. Return a probability from 0 to 1.");
        }
        catch (Exception e)
        {
            throw model.Failure($"for the sensor at ({sensor.Centre.X:0.###}, {sensor.Centre.Y:0.###}) and the point ({point.X:0.###}, {point.Y:0.###})", e);
        }
    }
}

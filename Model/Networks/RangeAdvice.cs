namespace WsnActors.Model;

/// <summary>Finds a sensing range at which the sensors cover enough, by trying ranges on the sensors themselves.</summary>
internal static class RangeAdvice
{
    /// <summary>At a range that only just reaches the level, the first sleeper ends the lifetime.</summary>
    private const double MostRoom = 0.04;

    /// <summary>Among obstacles, a trial takes longer with every wall in range.</summary>
    private const double MostGrowthAmongObstacles = 4;

    /// <summary>For a field that is far too large for the range, and whose grid may be past the limit.</summary>
    public static string ForSparse(Placement sensors, CoverageAims aims)
    {
        var (scenario, field) = (sensors.Scenario, sensors.Field);
        var level = WithRoom(scenario.Get(Keys.Levels).Concat(aims.Planned).Append(RunResult.HighCoverage).Max());

        // Below this, even disks that do not overlap cover less than half of the field.
        var area = scenario.Terrain?.OpenArea ?? (field.Width * field.Height);
        var length = scenario.Terrain is null ? Math.Max(field.Width, field.Height) : 0;
        var tooShort = Math.Max(Math.Sqrt(area / (2 * Math.PI * sensors.Count)), length / (4.0 * sensors.Count));
        var range = Least(sensors, tooShort, trial => Covers(sensors.With(SettingsWithGrid(trial)), level));
        return range is null ? "" : Line("for a range that suits this field", sensors, SettingsWithGrid(range.Value), aims);

        List<(ScenarioKey, object)> SettingsWithGrid(double metres) =>
            scenario.Get(Keys.GridStep) is null
                ? Settings(sensors, metres)
                : [.. Settings(sensors, metres), (Keys.GridStep, metres / 5)];
    }

    public static string ForArea(Placement sensors, double level, CoverageAims aims)
    {
        var aim = WithRoom(level);
        var range = Least(sensors, TooShort(sensors), trial => Covers(sensors.With(Settings(sensors, trial)), aim));
        return range is null ? "" : Line($"for a range that covers {aim:0.##%}", sensors, Settings(sensors, range.Value), aims);
    }

    public static string ForTargets(Placement sensors, PlacedTargets targets, CoverageAims aims)
    {
        var unseen = targets.Positions;
        var range = Least(sensors, TooShort(sensors), SeesAll);
        return range is null ? "" : Line("for a range that sees every target", sensors, Settings(sensors, range.Value), aims);

        // Later trials have longer ranges than one that failed, so they need only look at what it left.
        bool SeesAll(double metres)
        {
            var trial = sensors.With(Settings(sensors, metres));
            var seenBy = trial.SeenBy(unseen);
            Point[] left = [.. unseen.Where((at, target) => seenBy[target] < CoveragePoints.KOf(at, trial.Scenario, targets.ForSensors))];
            unseen = left.Length > 0 ? left : unseen;
            return left.Length == 0;
        }
    }

    private static double WithRoom(double level) => level + Math.Min(MostRoom, 0.8 * (1 - level));

    private static bool Covers(Placement sensors, double level) =>
        JointCoverage.OfArea(sensors).Share(sensors.Scenario.CoverageK) >= level;

    /// <summary>Ranges from a file give way to one for all, which may be shorter than the file's longest.</summary>
    private static double TooShort(Placement sensors) => sensors.Scenario.Get(Keys.SensingRange) is { AreFromFile: true } ranges
        ? ranges.Least
        : sensors.Scenario.SensingRange;

    /// <summary>The least range of two digits that is enough, found by doubling and then halving the step.</summary>
    /// <returns>Null where too much stays hidden at any range, and where levels decide the range.</returns>
    private static double? Least(Placement sensors, double tooShort, Func<double, bool> isEnough)
    {
        if (sensors.Scenario.Get(SensingKeys.Levels).Length > 0)
        {
            return null;
        }

        var diagonal = Math.Sqrt(sensors.Field.Bounds.Max.SquaredDistanceTo(default));
        var useless = sensors.Scenario.SeesWholeDisks ? double.PositiveInfinity : Math.Min(diagonal, MostGrowthAmongObstacles * tooShort);
        var enough = Twice(tooShort);
        while (enough < Keys.MostMetres && !isEnough(enough))
        {
            if (enough > useless)
            {
                return null;
            }

            (tooShort, enough) = (enough, Twice(enough));
        }

        while (FieldAdvice.Rounded((tooShort + enough) / 2) is var middle && middle > tooShort && middle < enough)
        {
            (tooShort, enough) = isEnough(middle) ? (tooShort, middle) : (middle, enough);
        }

        return enough;

        static double Twice(double metres) => Math.Min(FieldAdvice.Rounded(2 * metres), Keys.MostMetres);
    }

    /// <summary>Drawn ranges keep their proportion. No range helps where there are fewer sensors than coverage.k.</summary>
    private static List<(ScenarioKey, object)> Settings(Placement sensors, double longest)
    {
        var (least, most, areFromFile) = sensors.Scenario.Get(Keys.SensingRange);
        var areDrawn = least < most && !areFromFile;
        var shortest = Math.Clamp(FieldAdvice.Rounded(longest * least / most), Keys.LeastMetres, longest);
        List<(ScenarioKey, object)> settings = [(Keys.SensingRange, areDrawn ? new[] { shortest, longest } : longest)];
        if (sensors.Count < sensors.Scenario.CoverageK)
        {
            settings.Add((Keys.CoverageK, sensors.Count));
        }

        return settings;
    }

    private static string Line(string purpose, Placement sensors, List<(ScenarioKey, object)> settings, CoverageAims aims)
    {
        var radio = aims.UsesRadio ? RadioAdvice.Settings(sensors.With(settings)) : [];
        return Advice.Line(radio.Length == 0 ? purpose : $"{purpose}, and a radio for such distances", [.. settings, .. radio]);
    }
}

namespace WsnActors.Model;

/// <summary>Sensors on mains power. They have no battery, and harvest exactly what they draw.</summary>
internal static class Mains
{
    public const string Word = "mains";

    /// <summary>What protocols are told that such a sensor holds: the largest battery that a scenario can have.</summary>
    public const double AsBatteryJ = Keys.MostJoules;

    /// <returns>By sensor; null if none is on mains power.</returns>
    public static bool[]? In(Scenario scenario, Deployment sensors)
    {
        if (!scenario.HasMains)
        {
            return null;
        }

        var places = Enumerable.Range(0, sensors.Count).ToDictionary(sensors.IdOf);
        var isOnMains = new bool[sensors.Count];
        foreach (var id in scenario.Get(HarvestKeys.Mains))
        {
            var place = places.TryGetValue(id, out var known) ? known : throw new InputException(
                $"{scenario.Blame(HarvestKeys.Mains)}{HarvestKeys.Mains.Name} names {Wording.Quote(id)}, and there is no such sensor. "
                + $"The ids run from {Wording.Quote(sensors.IdOf(0))} to {Wording.Quote(sensors.IdOf(sensors.Count - 1))}.");
            isOnMains[place] = true;
        }

        return isOnMains;
    }
}

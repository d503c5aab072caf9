namespace WsnActors.Model;

/// <summary>
/// Batteries and costs that do not fit each other. One piece of advice settles all of them, so that it leads to no other.
/// </summary>
internal static class EnergyDoubts
{
    /// <summary>By default, the fullest battery pays for so many rounds awake.</summary>
    public const int UsualRounds = 5;

    /// <summary>Where only the radio costs energy, a sensor is drained with this share of a battery left.</summary>
    private const double DrainedShare = 0.002;

    /// <param name="deliversReports">The protocol is about reports, not about who sleeps.</param>
    public static IEnumerable<string> Of(NetworkOutline network, bool deliversReports)
    {
        var scenario = network.Scenario;
        var (threshold, active, sleep) =
            (scenario.Get(Keys.Threshold), scenario.Sensing.CheapestJ, scenario.Get(Keys.SleepEnergy));
        if (!network.HasParticipants)
        {
            yield return $"No sensor has the {threshold} J of energy.threshold, so no round is run. "
                + $"The fullest battery has {network.FullestJ:G3} J."
                + FittingCosts(network, deliversReports);
            yield break;
        }

        if (threshold < active)
        {
            var advice = network.FullestJ < active
                ? FittingCosts(network, deliversReports)
                : Advice.Line("to have every round paid for", (Keys.Threshold, active));
            yield return $"energy.threshold ({threshold} J) is below energy.active ({active} J), "
                + $"so a sensor can cover a whole round that it cannot pay for, and lifetimes come out too long.{advice}";
        }

        if (sleep > active && (!deliversReports || scenario.Changes(Keys.SleepEnergy)))
        {
            yield return $"energy.sleep ({sleep} J) is above energy.active ({active} J), so sleeping costs more than sensing, "
                + "and a protocol shortens the lifetime by letting sensors sleep."
                + Advice.Line("for the usual proportion", (Keys.SleepEnergy, UsualSleep(active)));
        }
    }

    private static double UsualSleep(double active) =>
        FieldAdvice.Rounded(active * Keys.SleepEnergy.Default / Keys.ActiveEnergy.Default);

    private static string FittingCosts(NetworkOutline network, bool deliversReports)
    {
        var (scenario, battery) = (network.Scenario, network.FullestJ);
        if (battery == 0)
        {
            return " Give the sensors energy.";
        }

        if (scenario.Sensing.HasLevels)
        {
            return $" Raise {Keys.InitialEnergy.Name}, or lower the costs in {SensingKeys.Levels.Name}.";
        }

        var active = scenario.Get(Keys.ActiveEnergy);
        if (active == 0 || (deliversReports && scenario.HasSink && active > battery))
        {
            return RadioAlone(network, deliversReports);
        }

        var fitsBattery = active <= battery;
        List<(ScenarioKey, object)> settings = [];
        if (!fitsBattery)
        {
            active = FieldAdvice.Rounded(battery / UsualRounds);
            settings.Add((Keys.ActiveEnergy, active));
        }

        if (!fitsBattery || scenario.Get(Keys.SleepEnergy) > active)
        {
            settings.Add((Keys.SleepEnergy, UsualSleep(active)));
        }

        settings.Add((Keys.Threshold, active));
        if (battery / active > Limits.Rounds && scenario.Get(Keys.MaxRounds) is null)
        {
            settings.Add(Feasibility.RoundCap);
        }

        return Advice.Line("for costs that suit these batteries", [.. settings]) + (fitsBattery ? "" : FittingBatteries(network));
    }

    /// <summary>For a user who has set the cost, and left the batteries as they were.</summary>
    private static string FittingBatteries(NetworkOutline network)
    {
        var scenario = network.Scenario;
        var active = scenario.Get(Keys.ActiveEnergy);
        var areDefault = network.File?.EnergiesJ is null && !scenario.States(Keys.InitialEnergy) && !scenario.States(HarvestKeys.Capacity);
        return areDefault && UsualRounds * active <= Keys.MostJoules && scenario.Get(Keys.SleepEnergy) <= active
            ? Advice.Line("for batteries that suit this cost", (Keys.InitialEnergy, UsualRounds * active), (Keys.Threshold, active))
            : "";
    }

    private static string RadioAlone(NetworkOutline network, bool deliversReports)
    {
        var threshold = FieldAdvice.Rounded(network.FullestJ * DrainedShare);
        List<(ScenarioKey, object)> settings = [(Keys.ActiveEnergy, 0), (Keys.SleepEnergy, 0), (Keys.Threshold, threshold)];
        if (Feasibility.MostRoundsOfReports(network, deliversReports) > Limits.Rounds && network.Scenario.Get(Keys.MaxRounds) is null)
        {
            settings.Add(Feasibility.RoundCap);
        }

        return Advice.Line("to let only the radio cost energy, as studies of LEACH do", [.. settings]);
    }
}

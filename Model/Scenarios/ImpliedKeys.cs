namespace WsnActors.Model;

/// <summary>Sets the keys that follow from a scenario's files and levels, so that checks, workers and stored results all have them.</summary>
internal static class ImpliedKeys
{
    private const double HourSeconds = 3600;

    public static Scenario Complete(this DeploymentFiles files, Scenario scenario) =>
        WithLastRound(WithMains(WithRanges(WithLevels(scenario), files), files), files);

    private static Scenario WithLevels(Scenario scenario)
    {
        if (scenario.Get(SensingKeys.Levels) is not [var longest, ..] levels)
        {
            return scenario;
        }

        RefuseOther(Keys.SensingRange, scenario.Get(Keys.SensingRange) == new SensingRanges(longest.Range, longest.Range, AreFromFile: false));
        RefuseOther(Keys.ActiveEnergy, scenario.Get(Keys.ActiveEnergy) == longest.EnergyJ);
        var thresholdJ = scenario.States(Keys.Threshold) ? scenario.Get(Keys.Threshold) : levels[^1].EnergyJ;
        return scenario.With(Keys.SensingRange.Name, longest.Range).With(Keys.ActiveEnergy.Name, longest.EnergyJ).With(Keys.Threshold.Name, thresholdJ);

        void RefuseOther(ScenarioKey key, bool agrees)
        {
            if (scenario.Changes(key) && !agrees)
            {
                throw new InputException(
                    $"{scenario.Blame(key)}both {key.Name} and {SensingKeys.Levels.Name} are set, and the levels take its place. Leave one of them out.");
            }
        }
    }

    private static Scenario WithRanges(Scenario scenario, DeploymentFiles files)
    {
        var key = Keys.SensingRange;
        if (!scenario.Get(key).AreFromFile)
        {
            return scenario;
        }

        if (scenario.Get(Keys.DeploymentFile) is null)
        {
            throw new InputException(
                $"{scenario.Blame(key)}{key.Name} is \"file\", and there is no {Keys.DeploymentFile.Name}. Name one, or give a number or [least, most].");
        }

        return scenario.With(key.Name, SensingRanges.AsReadFromFile(files.Sensors(scenario).Ranges!));
    }

    private static Scenario WithMains(Scenario scenario, DeploymentFiles files)
    {
        if (scenario.Get(Keys.DeploymentFile) is null || files.Sensors(scenario) is not { OnMains.Length: > 0 } sensors)
        {
            return scenario;
        }

        return scenario.With(HarvestKeys.Mains.Name, scenario.Get(HarvestKeys.Mains).Union(sensors.OnMains.Select(sensors.IdOf)));
    }

    private static Scenario WithLastRound(Scenario scenario, DeploymentFiles files)
    {
        if (files.Sun(scenario) is not { } sun || scenario.Get(Keys.MaxRounds) is not null)
        {
            return scenario;
        }

        var seconds = scenario.Get(Keys.RoundSeconds);
        var start = scenario.Get(HarvestKeys.Start) * HarvestKeys.SecondsInDay % sun.Seconds;
        var rounds = Math.Max(1, Math.Floor((sun.Seconds - start) / seconds));
        if (rounds > Limits.Rounds)
        {
            throw new InputException(
                $"{scenario.Get(HarvestKeys.Harvest).Path} lasts {rounds:N0} rounds of {seconds:#,0.###} s; the limit is {Limits.Rounds:N0}. "
                + $"Raise {Keys.RoundSeconds.Name}, or set {Keys.MaxRounds.Name}."
                + (seconds < HourSeconds ? HourlyRounds(scenario) : "")
                + Advice.Line("to stop early", Feasibility.RoundCap));
        }

        return scenario.With(Keys.MaxRounds.Name, (long)rounds);
    }

    /// <summary>The energy keys are joules a round, so they must grow with it.</summary>
    private static string HourlyRounds(Scenario scenario)
    {
        var factor = HourSeconds / scenario.Get(Keys.RoundSeconds);
        List<(ScenarioKey, object)> settings = [(Keys.RoundSeconds, HourSeconds)];
        foreach (var key in new[] { Keys.ActiveEnergy, Keys.SleepEnergy, Keys.Threshold })
        {
            settings.Add((key, FieldAdvice.Rounded(factor * scenario.Get(key))));
        }

        if (!scenario.States(Keys.InitialEnergy))
        {
            settings.Add((Keys.InitialEnergy, "1000 mAh"));
        }

        return Advice.Line("for rounds of an hour at the same watts", [.. settings]);
    }
}

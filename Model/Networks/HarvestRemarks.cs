namespace WsnActors.Model;

/// <summary>What a network harvests, set against what it draws.</summary>
internal static class HarvestRemarks
{
    /// <exception cref="InputException">The keys contradict each other.</exception>
    public static void Check(NetworkOutline network)
    {
        var scenario = network.Scenario;
        if (Harvest.Of(scenario) is not null && network.MostEnergyJ > network.FullestJ)
        {
            throw new InputException(
                $"{scenario.Blame(HarvestKeys.Capacity)}{HarvestKeys.Capacity.Name} is {network.FullestJ:G6} J, and a battery starts with "
                + $"{network.MostEnergyJ:G6} J. Raise the capacity, or lower the initial charge."
                + (network.File?.EnergiesJ is null ? Advice.Line("to start with full batteries", (Keys.InitialEnergy, network.FullestJ)) : ""));
        }
    }

    public static IEnumerable<Remark> Of(NetworkOutline network)
    {
        var scenario = network.Scenario;
        if (scenario.HasMains && scenario.Get(Keys.MaxRounds) is null)
        {
            yield return Remark.Note(
                "The run ends with its last battery. One that sleeps beside a sensor on mains power can last for thousands of rounds."
                + Advice.Line("to stop early", (Keys.MaxRounds, 100)));
        }

        if (!scenario.Get(HarvestKeys.Harvest).Exists || scenario.Get(Keys.MaxRounds) is not { } rounds)
        {
            yield break;
        }

        var seconds = scenario.Get(Keys.RoundSeconds);
        if (scenario.Surroundings.Sun is { } sun)
        {
            var end = (scenario.Get(HarvestKeys.Start) * HarvestKeys.SecondsInDay) + (rounds * seconds);
            yield return Remark.Note(sun.Statement + (end > sun.Seconds ? " The run outlasts the file, which then starts again." : ""));
        }

        var watts = Enumerable.Range(1, rounds).Average(scenario.HarvestJ) / seconds;
        var charge = network.MostEnergyJ < network.FullestJ ? $", and the fullest starts with {network.MostEnergyJ:G4} J" : "";
        var capacity = scenario.Get(HarvestKeys.Capacity) is null ? "A battery holds no more than it starts with" : $"A battery holds {network.FullestJ:N0} J";
        yield return Remark.Note(
            $"In {Wording.Count(rounds, "round")} of {seconds:#,0.###} s, the harvest is {watts:G3} W on average. "
            + $"An active sensor draws {scenario.Get(Keys.ActiveEnergy) / seconds:G3} W. {capacity}{charge}.");
    }
}

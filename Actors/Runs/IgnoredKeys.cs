using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Finds the keys that a user set and that change nothing.</summary>
internal static class IgnoredKeys
{
    /// <summary>A fixed key may be meant for only some of a study's protocols, but a varied one repeats the runs of the others.</summary>
    /// <param name="stated">With the keys of all protocols.</param>
    public static IEnumerable<string> In(Study stated, ProtocolCatalog protocols, bool filesGiveEnergy)
    {
        var scenarios = stated.Combinations.Select(combination => combination.Scenario).ToList();
        foreach (var key in protocols.Defaults.KnownKeys)
        {
            var setting = scenarios.FindAll(scenario => scenario.Changes(key));
            var reasons = setting.ConvertAll(scenario => ReasonToIgnore(key, scenario, protocols.For(scenario), filesGiveEnergy));
            var isVaried = stated.VariedKeys.Contains(key.Name);
            if (reasons.OfType<string>().Distinct().ToList() is [_, ..] named && (isVaried || !reasons.Contains(null)))
            {
                yield return $"{setting[0].Blame(key)}{key.Name} has no effect {string.Join(", or ", named)}{(isVaried ? ", so varying it repeats those runs" : "")}.";
            }
        }
    }

    private static string? ReasonToIgnore(ScenarioKey key, Scenario scenario, Protocol protocol, bool filesGiveEnergy)
    {
        var isOtherProtocols = !Keys.All.Contains(key) && !protocol.Keys.Contains(key);
        if (isOtherProtocols || protocol.IgnoredKeys.Contains(key))
        {
            return $"with {protocol.Name}";
        }

        if (protocol.IsLocalized && (key == Keys.Subregions || key == Keys.RadioMode))
        {
            return $"with {protocol.Name}, which sends one hop and takes the field as one region";
        }

        if (key == Keys.FailureScript && protocol.IgnoredKeys.Contains(Keys.ComputeEnergy) && scenario.Get(Keys.FailureScript).Any(failure => failure.Sensor == ScriptedFailure.Leader))
        {
            return $"on \"{ScriptedFailure.Leader}\" with {protocol.Name}, which elects none";
        }

        return key == Keys.MaxNodes && scenario.Get(Keys.Engine) == "cbc" ? "with cbc, whose nodes cannot be limited"
            : key == Keys.InitialEnergy && filesGiveEnergy ? "where the file has an energy column"
            : FileKeys.All.Contains(key) && scenario.Get(Keys.DeploymentFile) is null ? $"without {Keys.DeploymentFile.Name}"
            : key == Keys.LossLastRound && scenario.Get(Keys.Loss) == 0 ? $"without {Keys.Loss.Name}"
            : (key == Keys.FailureMoment || key == Keys.FailureLastRound) && scenario.Get(Keys.FailureProbability) == 0 ? $"without {Keys.FailureProbability.Name}"
            : RadioRemarks.ReasonToIgnore(key, scenario, protocol);
    }
}

using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>How the batteries of a study's networks are given.</summary>
/// <param name="NeedVoltage">Some of them do.</param>
internal sealed record BatterySources(bool AreAllInFiles, bool NeedVoltage)
{
    public BatterySources With(NetworkOutline network) =>
        new(AreAllInFiles && network.File?.EnergiesJ is not null, NeedVoltage || network.NeedsVoltage);
}

/// <summary>Finds the keys that a user set and that change nothing.</summary>
internal static class IgnoredKeys
{
    /// <summary>
    /// A warning for each such key. A key may be meant for only some of a study's protocols.
    /// But varying one that a protocol has and a scenario does not use repeats runs.
    /// </summary>
    /// <param name="stated">With the keys of all protocols.</param>
    public static IEnumerable<string> In(Study stated, ProtocolCatalog protocols, BatterySources batteries)
    {
        var scenarios = stated.Combinations.Select(combination => combination.Scenario).ToList();
        foreach (var key in protocols.Defaults.KnownKeys)
        {
            var changing = scenarios.FindAll(scenario => scenario.Changes(key));
            var ignoring = changing
                .Select(scenario => (Scenario: scenario, Reason: ReasonToIgnore(key, scenario, protocols.For(scenario), batteries)))
                .Where(entry => entry.Reason is not null)
                .ToList();
            var isIgnoredByAll = ignoring.Count > 0 && ignoring.Count == changing.Count;
            var repeatsRuns = stated.VariedKeys.Contains(key.Name)
                && ignoring.Exists(entry => !Lacks(protocols.For(entry.Scenario), key, entry.Scenario));
            if (isIgnoredByAll || repeatsRuns)
            {
                var reasons = string.Join(", or ", ignoring.Select(entry => entry.Reason).Distinct());
                var consequence = repeatsRuns ? ", so varying it repeats those runs" : "";
                yield return $"{changing[0].Blame(key)}{key.Name} has no effect {reasons}{consequence}.";
            }
        }
    }

    /// <summary>Scenarios for which this is the same have the same runs.</summary>
    public static Scenario WithoutLacking(Protocol protocol, Scenario scenario)
    {
        var lacking = scenario.KnownKeys.Where(key => scenario.States(key) && Lacks(protocol, key, scenario));
        return lacking.Aggregate(scenario, (rest, key) => rest.Without(key));
    }

    /// <summary>With a sink, reports use the radio under any protocol. One that never pays for a decision takes no time for one.</summary>
    public static bool Ignores(Protocol protocol, ScenarioKey key, Scenario scenario) =>
        protocol.IgnoredKeys.Contains(ComputeKeys.All.Contains(key) ? Keys.ComputeEnergy : key) && !(scenario.HasSink && MattersToReports(key));

    private static bool MattersToReports(ScenarioKey key) =>
        Keys.OfRadio.Contains(key) && key != Keys.RadioMode && key != Keys.OrderBits && !Keys.OfJitter.Contains(key);

    private static bool Lacks(Protocol protocol, ScenarioKey key, Scenario scenario)
    {
        var isOtherProtocols = !Keys.All.Contains(key) && !protocol.Keys.Concat(PluginModels.KeysOfChosen(scenario)).Any(own => own.Name == key.Name);
        return isOtherProtocols || Ignores(protocol, key, scenario) || IsLostOnLocalized(protocol, key);
    }

    private static bool IsLostOnLocalized(Protocol protocol, ScenarioKey key) =>
        protocol.IsLocalized && (key == Keys.Subregions || key == Keys.RadioMode);

    private static string? ReasonToIgnore(ScenarioKey key, Scenario scenario, Protocol protocol, BatterySources batteries)
    {
        var isOfRandomFailures = key == Keys.FailureMoment || key == Keys.FailureLastRound;
        var isWeight = key == Keys.OverWeight || key == Keys.UnderWeight;
        var countsSensors = scenario.Get(Keys.Objective) == Objective.Sensors && !Ignores(protocol, Keys.Objective, scenario);
        var name = protocol.Name;
        var owner = scenario.PluginModels.FirstOrDefault(model => model.Keys.Any(own => own.Name == key.Name));
        (bool Holds, string Reason)[] reasons =
        [
            (IsLostOnLocalized(protocol, key), $"with {name}, which sends one hop and takes the field as one region"),
            (owner is not null && Lacks(protocol, key, scenario), $"unless {owner?.ChosenBy.Name} is \"{owner?.Name}\""),
            (Lacks(protocol, key, scenario), $"with {name}"),
            (HarvestKeys.OfPanel.Contains(key) && scenario.Get(HarvestKeys.Harvest).Path is null, "unless energy.harvest names a file of sunlight"),
            ((key == HarvestKeys.Capacity || key == HarvestKeys.Efficiency) && !scenario.Harvests, $"without {HarvestKeys.Harvest.Name}"),
            (key == ComputeKeys.Watts && !scenario.Get(ComputeKeys.Seconds).TakesTime, $"without {ComputeKeys.Seconds.Name}"),
            (key == Keys.Bound && scenario.Harvests, "with a harvest, under which no bound is computed"),
            (key == Keys.FailureScript && FailsAbsentLeader(scenario, protocol), $"on \"{ScriptedFailure.Leader}\" with {name}, which elects none"),
            (key == Keys.MaxNodes && scenario.Get(Keys.Engine) == "cbc", "with cbc, whose nodes cannot be limited"),
            (isWeight && countsSensors, $"with {Keys.Objective.Name} = \"sensors\""),
            (key == Keys.InitialEnergy && batteries.AreAllInFiles, "where the file has an energy column"),
            (key == Keys.BatteryVoltage && !batteries.NeedVoltage, "unless a battery is given in mAh or Ah"),
            (SinkKeys.OfData.Contains(key) && !scenario.HasSink, $"without {SinkKeys.Position.Name}"),
            (key == SinkKeys.FusionEnergy && !scenario.Get(SinkKeys.Fusion) && !protocol.DeliversReports, $"without {SinkKeys.Fusion.Name}"),
            (key == SinkKeys.Retries && protocol.DeliversReports, $"with {name}, which delivers reports itself"),
            (key == SinkKeys.Retries && !scenario.LosesPackets, "on a radio that loses nothing"),
            (key == Keys.LossLastRound && scenario.Get(Keys.Loss) == 0, $"without {Keys.Loss.Name}"),
            (isOfRandomFailures && scenario.Get(Keys.FailureProbability) == 0, $"without {Keys.FailureProbability.Name}"),
        ];
        return Array.Find(reasons, entry => entry.Holds).Reason
            ?? ReasonInPlacing(key, scenario)
            ?? RadioRemarks.ReasonToIgnore(key, scenario, protocol)
            ?? ReasonOnSite(key, scenario)
            ?? ReasonInSensing(key, scenario);
    }

    // A protocol that never pays for a decision has no leaders.
    private static bool FailsAbsentLeader(Scenario scenario, Protocol protocol) =>
        protocol.IgnoredKeys.Contains(Keys.ComputeEnergy)
        && scenario.Get(Keys.FailureScript).Any(failure => failure.Sensor == ScriptedFailure.Leader);

    private static string? ReasonInSensing(ScenarioKey key, Scenario scenario)
    {
        var model = scenario.Get(SensingKeys.Model).ToLowerInvariant();
        (bool Holds, string Reason)[] reasons =
        [
            (SensingKeys.OfElfes.Contains(key) && model != ElfesModel.Word, $"unless {SensingKeys.Model.Name} is \"{ElfesModel.Word}\""),
            (key == SensingKeys.Probability && model == DiskModel.Word, $"while {SensingKeys.Model.Name} is \"{DiskModel.Word}\""),
            (key == SensingKeys.Headings && !scenario.Changes(SensingKeys.Angle), $"unless {SensingKeys.Angle.Name} is below 360"),
            (key == FileKeys.OfSensors.HeadingColumn && scenario.Get(SensingKeys.Headings)?.AreFromFile != true, $"unless {SensingKeys.Headings.Name} is \"file\""),
        ];
        return Array.Find(reasons, entry => entry.Holds).Reason;
    }

    private static string? ReasonOnSite(ScenarioKey key, Scenario scenario)
    {
        if (OutlineKeys.Both.FirstOrDefault(outline => key == outline.Name || key == outline.Coordinates) is { } owner)
        {
            return scenario.Get(owner.Outline).HasCorners ? null : $"unless {owner.Outline.Name} gives polygons";
        }

        var boundary = OutlineKeys.OfBoundary.Outline;
        if ((key == Keys.FieldWidth || key == Keys.FieldHeight || key == Keys.FieldOrigin) && scenario.Get(boundary).HasCorners)
        {
            return $"with {boundary.Name}, whose box is the field";
        }

        var obstacles = OutlineKeys.OfObstacles.Outline;
        return key == RadioKeys.ObstacleLoss && !scenario.Get(obstacles).Exists ? $"without {obstacles.Name}" : null;
    }

    private static string? ReasonInPlacing(ScenarioKey key, Scenario scenario)
    {
        if (FileKeys.Both.FirstOrDefault(file => file.OfReading.Contains(key) && scenario.Get(file.File) is null) is { } missing)
        {
            return $"without {missing.File.Name}";
        }

        if (StatedPlace.All.FirstOrDefault(place => place.Coordinates == key && !place.IsStated(scenario)) is { } unstated)
        {
            return $"unless {unstated.Key.Name} is a pair of numbers";
        }

        if (key == FileKeys.OfSensors.RangeColumn && !scenario.Get(Keys.SensingRange).AreFromFile)
        {
            return $"unless {Keys.SensingRange.Name} is \"file\"";
        }

        var isOfGrid = key == Keys.GridShift;
        var isOfClusters = key == Keys.Clusters || key == Keys.ClusterSpread;
        if ((key == Keys.Layout || isOfGrid || isOfClusters) && scenario.Get(Keys.DeploymentFile) is not null)
        {
            return $"with {Keys.DeploymentFile.Name}";
        }

        var layout = scenario.Get(Keys.Layout);
        if (isOfGrid && layout != Layout.Grid)
        {
            return $"unless {Keys.Layout.Name} is \"grid\"";
        }

        return isOfClusters && layout != Layout.Clusters ? $"unless {Keys.Layout.Name} is \"clusters\"" : null;
    }
}

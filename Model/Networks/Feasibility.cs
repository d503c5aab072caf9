namespace WsnActors.Model;

/// <summary>Refuses, before any work is done, a run that could never end or is past a stated limit.</summary>
internal static class Feasibility
{
    /// <summary>What advice sets where a run might not end by itself.</summary>
    public static (ScenarioKey, object) RoundCap => (Keys.MaxRounds, 5000);

    public static void CheckField(Placement placed)
    {
        var (scenario, field, sensors) = (placed.Scenario, placed.Field, placed.Count);
        var points = AreaGrid.PointsAlong(field.Width, scenario.GridStep) * AreaGrid.PointsAlong(field.Height, scenario.GridStep);
        if (scenario.Get(Keys.MinCoverage) > 0 && placed.File is null && !SensingModel.BuiltIn.Any(model => model.IsChosenIn(scenario)))
        {
            throw new InputException(
                $"{Keys.MinCoverage.Name} does not work with a plugin's {SensingKeys.Model.Name}, since the maps could not place the sensors again. Leave it out.");
        }

        var size = $"A field of {Wording.Size(field.Width, field.Height)}";
        var isTooLong = Math.Max(field.Width, field.Height) > Limits.FieldSideInSensingRanges * scenario.SensingRange;
        if (isTooLong || (points > Limits.GridPoints && NetworkRemarks.IsSparse(scenario, field, sensors)))
        {
            if (placed.File?.Reading?.UnitDoubt is { } doubt)
            {
                throw new InputException(doubt);
            }

            var limit = isTooLong ? $"{Limits.FieldSideInSensingRanges:N0} sensing ranges a side" : $"{Limits.GridPoints:N0} points at this metrics.grid_step";
            throw new InputException(
                $"{size} is far more than {Wording.Count(sensors, "sensor")} can cover at a sensing.range of {scenario.SensingRange} m, and past the limit of {limit}. "
                + $"Check the units and the field's keys, or raise the range.{RangeAdvice.ForSparse(placed, CoverageAims.None)}");
        }

        if (points > Limits.GridPoints)
        {
            throw new InputException(
                $"{size} has {points:N0} grid points at a metrics.grid_step of {scenario.GridStep:G6} m; the limit is {Limits.GridPoints:N0}.{FieldAdvice.GridStep(field)}");
        }
    }

    /// <summary>What the number of sensors alone rules out, so that millions need not be placed to be refused.</summary>
    /// <param name="couplesField">All sensors are simulated at once.</param>
    /// <param name="isLocalized">The protocol talks to radio neighbours only, so a subregion's size costs nothing by itself.</param>
    public static void CheckCount(Scenario scenario, long sensors, int subregions, bool couplesField, bool isLocalized)
    {
        CheckCoupled(scenario, sensors, couplesField);
        if (!isLocalized)
        {
            CheckSubregions(scenario, sensors, subregions);
        }
    }

    /// <param name="deliversReports">The protocol has each active sensor send its report, in every round.</param>
    public static void CheckOutline(NetworkOutline network, bool couplesField, bool isLocalized, bool deliversReports)
    {
        CheckCoupled(network.Scenario, network.Count, couplesField);
        if (!isLocalized)
        {
            CheckSubregions(network.Scenario, network.FullestSubregion, subregions: 1);
        }

        HarvestRemarks.Check(network);
        CheckEnd(network, deliversReports);
    }

    /// <summary>The most reports that a battery can pay for; infinite where reports need not drain it.</summary>
    public static double MostRoundsOfReports(NetworkOutline network, bool deliversReports)
    {
        var scenario = network.Scenario;
        var paysForReports = deliversReports && scenario.HasSink && scenario.Get(RadioKeys.Energy) == RadioPricing.PerBit;
        var reportJ = scenario.Get(SinkKeys.DataBits) * scenario.Get(Keys.Electronics);
        return paysForReports && reportJ > 0 ? network.MostEnergyJ / reportJ : double.PositiveInfinity;
    }

    /// <summary>What only the placed sensors can tell.</summary>
    public static void CheckSensors(Network network, bool couplesField)
    {
        CheckDensity(network, couplesField);
        _ = PlannedFailure.BySubregion(network);
    }

    private static void CheckCoupled(Scenario scenario, long sensors, bool couplesField)
    {
        Require(
            !scenario.HasSink || sensors <= Limits.SensorsOfCoupledField,
            $"A sink couples the whole field, which is limited to {Limits.SensorsOfCoupledField:N0} sensors. Deploy fewer, or leave {SinkKeys.Position.Name} out.");
        Require(
            !scenario.HasMains || sensors <= Limits.SensorsOfCoupledField,
            $"Mains power couples the whole field, which is limited to {Limits.SensorsOfCoupledField:N0} sensors. Deploy fewer, or give all a battery.");
        var wayOut = scenario.SharesChannel ? ", with radio.channels = \"per-subregion\"" : "";
        Require(
            !couplesField || sensors <= Limits.SensorsOfCoupledField,
            $"{scenario.Get(Keys.Protocol)}{(scenario.SharesChannel ? " on a shared channel" : "")} couples the whole field, which is limited to {Limits.SensorsOfCoupledField:N0} sensors. "
            + $"Deploy fewer, or use a protocol whose subregions keep to themselves{wayOut}.");
    }

    private static void CheckSubregions(Scenario scenario, long sensors, int subregions)
    {
        var (fullest, most) = ((sensors + subregions - 1) / subregions, scenario.Floods ? Limits.SensorsInFloodedSubregion : Limits.SensorsInSubregion);
        Require(
            fullest <= most,
            $"One subregion would hold {fullest:N0} sensors or more; the limit is {most:N0}{(scenario.Floods ? " when flooding" : "")}. Raise field.subregions (and the field's size), or deploy fewer sensors.");
    }

    private static void CheckDensity(Network network, bool couplesField)
    {
        var scenario = network.Scenario;
        Require(
            !couplesField || new SpatialIndex(network.Positions, scenario.RadioRange).CrowdedPairs() <= Limits.NeighbourPairs,
            $"The sensors have too many radio neighbours: more than the limit of {Limits.NeighbourPairs:N0} pairs share a square one radio range wide. Enlarge the field, or lower radio.range.");
        if (couplesField && scenario.Mac.InterferenceReach(scenario) is { } reach)
        {
            Require(
                new SpatialIndex(network.Positions, reach).CrowdedPairs() <= Limits.NeighbourPairs,
                $"A frame interferes as far as {reach:N0} m, and more than the limit of {Limits.NeighbourPairs:N0} pairs of sensors share a square that wide. "
                + "Lower radio.power, or set radio.propagation = \"range\". If the protocol's subregions keep to themselves, radio.channels = \"per-subregion\" helps too.");
        }

        Require(
            (long)network.Count * network.Count <= Limits.CrowdedPairs || new SpatialIndex(network.Positions, scenario.SensingRange).CrowdedPairs() <= Limits.CrowdedPairs,
            $"The sensors are too crowded: more than the limit of {Limits.CrowdedPairs:N0} pairs share a square one sensing range wide. Enlarge the field, or lower sensing.range.");
    }

    private static double LeastRounds(NetworkOutline network, bool deliversReports)
    {
        var scenario = network.Scenario;
        var (active, sleep, threshold) = (scenario.Get(Keys.ActiveEnergy), scenario.Get(Keys.SleepEnergy), scenario.Get(Keys.Threshold));
        if (scenario.Harvests || !network.HasBatteryToSpend || threshold == 0)
        {
            return double.PositiveInfinity;
        }

        var spareJ = network.MostEnergyJ - threshold + (threshold * Point.Tolerance);
        var roundJ = WakesNobody(scenario) || active == 0 ? Math.Min(active, sleep) : Math.Max(active, sleep);
        return active == 0 ? Math.Min(spareJ / roundJ, MostRoundsOfReports(network, deliversReports)) : spareJ / roundJ;
    }

    private static void CheckEnd(NetworkOutline network, bool deliversReports)
    {
        if (!network.HasParticipants)
        {
            return;
        }

        var scenario = network.Scenario;
        var leastRounds = LeastRounds(network, deliversReports);
        if (scenario.Get(Keys.MaxRounds) is { } cap)
        {
            leastRounds = Math.Min(leastRounds, cap);
        }

        const string Cap = "or set stop.max_rounds.";
        if (leastRounds > Limits.Rounds)
        {
            throw new InputException(
                $"{WhyEndless(network, leastRounds)}, {Cap}{Advice.Line("to stop it early", RoundCap)}{MainsAdvice(network)}");
        }

        Require(
            leastRounds * network.Count <= Limits.SensorRounds,
            $"{network.Count:N0} sensors for {leastRounds:N0} rounds or more is past the limit of {Limits.SensorRounds:N0} sensor-rounds. Deploy fewer, {Cap}");
        Require(
            !network.HasFullDetail || leastRounds * Math.Max(network.Count, network.Field.Subregions) <= Limits.SensorRoundsInFullDetail,
            $"In full detail this run would keep more than the limit of {Limits.SensorRoundsInFullDetail:N0} rows. Set output.detail = \"summary\", {Cap}");
    }

    /// <summary>A huge battery among small ones is how users write mains power.</summary>
    private static string MainsAdvice(NetworkOutline network)
    {
        var scenario = network.Scenario;
        if (network.File is not { EnergiesJ: { } energiesJ } file)
        {
            return "";
        }

        var endlessJ = scenario.Get(Keys.Threshold) + (Limits.Rounds * scenario.Get(Keys.ActiveEnergy));
        string[] ids = [.. Enumerable.Range(0, file.Count).Where(sensor => energiesJ[sensor] > endlessJ).Select(file.IdOf)];
        return ids.Length > 0 && ids.Length < file.Count
            ? Advice.Line($"if {Wording.List(ids.Select(Wording.Quote))} should be on mains power", (HarvestKeys.Mains, ids))
            : "";
    }

    private static string WhyEndless(NetworkOutline network, double leastRounds)
    {
        var scenario = network.Scenario;
        if (scenario.Harvests)
        {
            return "The run could never end, since drained sensors harvest and come back. Name a file of sunlight, whose end is the run's";
        }

        if (!network.HasBatteryToSpend)
        {
            return "The run could never end, since only sensors on mains power take part. Give one a battery";
        }

        if (scenario.Get(Keys.Threshold) == 0)
        {
            return "The run could never end: with energy.threshold = 0 an empty battery still takes part. Raise it";
        }

        if (scenario.Get(Keys.ActiveEnergy) == 0)
        {
            return "The run might never end: with energy.active = 0 only the radio drains an active sensor, "
                + $"which may take more than the limit of {Limits.Rounds:N0} rounds. Raise energy.active";
        }

        return WakesNobody(scenario)
            ? "The run could never end: with solver.under_weight = 0 every sensor sleeps, and hardly drains. Raise it"
            : $"The run would last at least {leastRounds:N0} rounds; the limit is {Limits.Rounds:N0}. "
            + "Raise energy.active, lower the sensors' energy";
    }

    /// <summary>With no cost on an uncovered point, the paper's best decision is to wake nobody.</summary>
    private static bool WakesNobody(Scenario scenario) =>
        scenario.Get(Keys.UnderWeight).Factor == 0 && scenario.Get(Keys.Objective) == Objective.Overcoverage;

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InputException(otherwise);
        }
    }
}

using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>What is impossible or doubtful about a scenario's radio, and which of its keys change nothing.</summary>
internal static class RadioRemarks
{
    private static readonly ScenarioKey[] OfCostPerBit = [Keys.Electronics, Keys.FreeSpace, Keys.Multipath, Keys.Crossover];

    /// <exception cref="InputException">The keys contradict each other.</exception>
    public static void Check(Scenario scenario, Protocol protocol)
    {
        if (!Contends(scenario, protocol))
        {
            return;
        }

        var (least, most) = (scenario.Get(RadioKeys.MinBackoffExponent), scenario.Get(RadioKeys.MaxBackoffExponent));
        if (least > most)
        {
            throw new InputException(
                $"{scenario.Blame(RadioKeys.MinBackoffExponent)}radio.min_be ({least}) is above radio.max_be ({most})."
                + Advice.Line("to raise that too", (RadioKeys.MaxBackoffExponent, least)));
        }

        var roundSeconds = scenario.Get(Keys.RoundSeconds);
        ScenarioKey<double>[] waits = scenario.Floods && !protocol.IsLocalized ? [RadioKeys.Jitter, RadioKeys.RelayJitter] : [RadioKeys.Jitter];
        if (Array.Find(waits, key => scenario.Get(key) >= roundSeconds && !protocol.IgnoredKeys.Contains(key)) is { } late)
        {
            throw new InputException(
                $"{scenario.Blame(late)}{late.Name} ({scenario.Get(late)} s) is no shorter than round.seconds ({roundSeconds} s), "
                + "so packets would still wait when the round ends."
                + Advice.Line("to send them early in the round", [.. waits.Select(key => ((ScenarioKey)key, (object)(roundSeconds / 20)))]));
        }
    }

    public static IEnumerable<Remark> Of(NetworkOutline network, Protocol protocol)
    {
        var scenario = network.Scenario;
        if (!Contends(scenario, protocol))
        {
            yield break;
        }

        var range = new Propagation(scenario).UsualRange;
        var isByRange = scenario.Get(RadioKeys.Propagation) == PathLoss.Range;
        if (!isByRange)
        {
            yield return Remark.Note(
                $"By log-distance, a lone frame carries about {range:#,0.#} m. "
                + $"radio.range ({scenario.RadioRange} m) only decides who counts as a neighbour, and as connected.");
        }

        var subregion = network.Field.BoundsOf(0);
        var announces = !protocol.IsLocalized && !protocol.IgnoredKeys.Contains(RadioKeys.RelayJitter);
        var reachesAcross = subregion.Min.IsWithin(range, subregion.Max);
        if (announces && !scenario.Floods && !reachesAcross)
        {
            yield return Remark.Warning(
                $"With radio.mac = \"{scenario.Mac.Name}\" the power is fixed, so radio.mode = \"direct\" reaches about {range:#,0.#} m "
                + $"in a subregion of {Wording.Size(subregion.Width, subregion.Height)}. "
                + "Sensors will not hear all of their subregion: expect several leaders, and sensors without an order."
                + Advice.Line("to relay packets", (Keys.RadioMode, "flood")));
        }

        var paysChipsCurrent = scenario.Get(RadioKeys.Energy) == RadioPricing.States && scenario.Get(RadioKeys.SendCurrent) is null;
        if (!isByRange && scenario.Changes(RadioKeys.Power) && paysChipsCurrent)
        {
            yield return Remark.Warning(
                $"radio.power is {scenario.Get(RadioKeys.Power)} dBm, but radio.chip has the current for 0 dBm. "
                + "Set radio.send_current from its data sheet.");
        }
    }

    public static string? ReasonToIgnore(ScenarioKey key, Scenario scenario, Protocol protocol)
    {
        var paysForStates = scenario.Get(RadioKeys.Energy) == RadioPricing.States;
        var isByRange = scenario.Get(RadioKeys.Propagation) == PathLoss.Range;
        var asksAfterOrder = key == RadioKeys.SwitchesOff && scenario.Get(RadioKeys.SwitchesOff) == SwitchOff.AfterOrder;
        var hasPhasesOfDilco = !protocol.TalksAcrossField && !protocol.IgnoredKeys.Contains(Keys.ComputeEnergy);
        var macWithKey = MacModel.All.FirstOrDefault(mac => mac.Keys.Contains(key));
        (bool Holds, string Reason)[] reasons =
        [
            (macWithKey is not null && !scenario.Mac.Keys.Contains(key), $"without radio.mac = \"{macWithKey?.Name}\""),
            (RadioKeys.OfLogDistance.Contains(key) && isByRange, "without radio.propagation = \"log-distance\""),
            (RadioKeys.OfStates.Contains(key) && !paysForStates, "without radio.energy = \"states\""),
            (asksAfterOrder && !hasPhasesOfDilco, $"with {protocol.Name}, since \"after-order\" is for protocols that give orders as DiLCO does"),
            (asksAfterOrder && scenario.Floods, "when flooding, since a sensor must relay others' orders after its own"),
            (OfCostPerBit.Contains(key) && paysForStates, "with radio.energy = \"states\""),
            (key == Keys.BitRate && scenario.Mac.FixedRate is not null, $"with radio.mac = \"{scenario.Mac.Name}\", {scenario.Mac.FixedRate}"),
            (key == RadioKeys.RelayJitter && (!scenario.Floods || protocol.IsLocalized), "where nothing is flooded"),
            (key == RadioKeys.Channels && scenario.HasSink, "with a sink, whose reports need one channel for the whole field"),
            (key == RadioKeys.Channels && protocol.TalksAcrossField, $"with {protocol.Name}, whose packets need one channel for the whole field"),
        ];
        return Array.Find(reasons, entry => entry.Holds).Reason;
    }

    private static bool Contends(Scenario scenario, Protocol protocol) =>
        scenario.PacketsContend && !IgnoredKeys.Ignores(protocol, RadioKeys.Mac, scenario);
}

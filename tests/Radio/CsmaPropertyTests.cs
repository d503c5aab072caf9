using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>The seed draws a scenario on IEEE 802.15.4; each invariant has a checker of its own, which reads the trace.</summary>
public class CsmaPropertyTests
{
    private static readonly string[] Protocols = ["dilco", "desk", "gossip", "planner", "off-duty", "mudilco", "gaf", "greedy", "all-on", "probe"];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    public static string[] DrawRadio(Random random) =>
    [
        "radio.mac=csma",
        $"radio.propagation={OneOf(random, "range", "log-distance")}",
        $"radio.power={OneOf(random, "0", "-25")}",
        $"radio.shadowing={OneOf(random, "0", "5")}",
        $"radio.channels={OneOf(random, "shared", "shared", "per-subregion")}",
        $"radio.jitter={OneOf(random, "0", "0.02", "0.5")}",
        $"radio.relay_jitter={OneOf(random, "0", "0.05")}",
        $"radio.info_bits={OneOf(random, "112", "112", "1500")}",
        $"radio.active_sleep_bits={OneOf(random, "16", "16", "1000")}",
        $"radio.energy={OneOf(random, "per-bit", "states")}",
    ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Invariants_hold(int seed)
    {
        var random = new Random(seed);
        var scenario = Sim.Scenario(
        [
            $"seed={seed}", $"protocol.name={Protocols[seed % Protocols.Length]}", "protocol.effort=5000", "protocol.traffic=to-first", "protocol.burst=4",
            $"deployment.sensors={random.Next(2, 26)}", $"field.width={random.Next(15, 50)}", $"field.subregions=[{(seed % Protocols.Length == 9 ? 1 : random.Next(1, 4))},1]",
            $"radio.mode={OneOf(random, "direct", "flood")}", $"radio.loss={OneOf(random, "0", "0.2")}", $"failures.probability={OneOf(random, "0", "0.1")}", "stop.max_rounds=4",
            .. DrawRadio(random),
        ]);

        var traced = await Traced.Run(scenario);

        EveryJouleIsInTheLedgerAndTheTrace(traced);
        TheTablesCountWhatTheTraceShows(traced);
        foreach (var events in traced.Blocks.Values)
        {
            ARadioDoesOneThingAtATime(events);
            APacketArrivesOrIsLostOnceAndAUnicastAlways(events);
            EveryDataFrameFollowsAnIdleAssessment(events);
        }

        Assert.Equal((await Sim.Shared.RunAsync(scenario)).Fingerprint, traced.Result.Fingerprint);
    }

    private static string OneOf(Random random, params string[] values) => values[random.Next(values.Length)];

    private static void EveryJouleIsInTheLedgerAndTheTrace(Traced traced)
    {
        var drawn = traced.Blocks.Values.SelectMany(events => events).ToLookup(e => e.Sensor, e => e.EnergyJ);
        Assert.All(traced.Result.Ledgers(), (l, sensor) =>
        {
            Assert.Equal(traced.Result.Network.EnergiesJ[sensor], l.RemainingJ + l.TxJ + l.RxJ + l.ListenJ + l.ComputeJ + l.ActiveJ + l.SleepJ, 1e-9);
            Assert.Equal(traced.Result.Network.EnergiesJ[sensor], l.RemainingJ + drawn[sensor].Sum(), 1e-9);
        });
        Assert.Equal(traced.Result.Energy.TxJ + traced.Result.Energy.RxJ, traced.Result.Traffic.Sum(tally => tally.EnergyJ), 1e-9);
    }

    private static void TheTablesCountWhatTheTraceShows(Traced traced)
    {
        var events = traced.Blocks.Values.SelectMany(block => block).ToLookup(e => e.Kind);
        var tallies = traced.Result.Traffic;
        Assert.Equal(events[EventKind.Send].Count(), tallies.Sum(t => t.Sent));
        Assert.Equal(events[EventKind.Receive].Count(), tallies.Sum(t => t.Received));
        Assert.Equal(events[EventKind.Loss].Count(), tallies.Sum(t => t.Lost));
        Assert.Equal(events[EventKind.Loss].Concat(events[EventKind.Miss]).Count(e => e.Field("collided") is not null), tallies.Sum(t => t.Collided));
        Assert.Equal(events[EventKind.Drop].Count(e => e.Reason().Contains("busy")), tallies.Sum(t => t.AccessFailures));
        Assert.Equal(events[EventKind.Transmit].Count(e => e.Field("retry") is not null), tallies.Sum(t => t.Retries));
        Assert.Equal(events[EventKind.Send].Count() - events[EventKind.Drop].Count(), tallies.Sum(t => t.Completed));
        Assert.Equal(tallies.Sum(t => t.Completed), traced.Result.Delays.Sum(bin => bin.Packets));
    }

    /// <summary>Its frames with their turnarounds, and the frames that it is locked on, never overlap.</summary>
    private static void ARadioDoesOneThingAtATime(List<TraceEvent> events)
    {
        var occupied = events.Where(e => e.Kind is EventKind.Transmit or EventKind.Hear or EventKind.Receive || (e.IsBelowSensor && e.Field("locked") is not null));
        foreach (var own in occupied.GroupBy(e => e.Sensor))
        {
            var spans = own.Select(SpanOf).Order().ToList();
            Assert.All(spans.Zip(spans.Skip(1)), pair => Assert.True(pair.First.To <= pair.Second.From, $"sensor {own.Key}: {pair}"));
        }

        static (long From, long To) SpanOf(TraceEvent e)
        {
            var airtime = 4000L * (e.Kind == EventKind.Receive ? Ieee802154.LastFrameBits(e.Bits) : e.Field("frame_bits")!.Value.GetInt32());
            return e.Kind == EventKind.Transmit ? (e.Time - 192_000, e.Time + airtime + 192_000) : (e.Time - airtime, e.Time);
        }
    }

    private static void APacketArrivesOrIsLostOnceAndAUnicastAlways(List<TraceEvent> events)
    {
        var outcomes = events.Where(e => e.Kind is EventKind.Receive or EventKind.Loss).CountBy(e => (Send: e.Cause!.Value, e.Sensor)).ToDictionary();
        Assert.All(outcomes.Values, count => Assert.Equal(1, count));
        Assert.All(events.Index().Where(entry => entry.Item is { Kind: EventKind.Send, Peer: not null }), send => Assert.Contains((send.Index, send.Item.Peer!.Value), outcomes));
    }

    private static void EveryDataFrameFollowsAnIdleAssessment(List<TraceEvent> events) => Assert.Equal(
        events.Where(e => e.Kind == EventKind.Assess && e.Field("result")!.Value.GetString() == "idle").Select(e => (e.Time + 192_000, e.Sensor)).Order(),
        events.Where(e => e.Kind == EventKind.Transmit && e.Field("ack") is null).Select(e => (e.Time, e.Sensor)).Order());
}

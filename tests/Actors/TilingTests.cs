using WsnActors.Actors;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Packets that cross borders, and that nothing depends on where the borders of tiles are.</summary>
public class TilingTests
{
    private static readonly string[] Protocols = ["desk", "off-duty", "gaf", "gossip", "gossip", "dilco"];

    [Theory]
    [InlineData(false, 90)]
    [InlineData(true, 36)]
    public async Task Results_and_traces_are_the_same_for_any_tiling_and_thread_count(bool usesCsma, int seeds)
    {
        await using var threaded = new Simulator(3, Sim.Protocols);
        for (var seed = 0; seed < seeds; seed++)
        {
            var random = new Random(seed);
            string[] radio = usesCsma ? [.. CsmaPropertyTests.DrawRadio(random), $"deployment.sensors={random.Next(10, 25)}", "stop.max_rounds=2"] : [];
            var scenario = Draw(random, seed, [$"protocol.name={Protocols[seed % Protocols.Length]}", .. radio]);
            var scope = random.Next(4) switch
            {
                0 => new TraceScope(Sensors: ["2", "9"]),
                1 => new TraceScope(NumberRanges.Parse("", "2-"), NumberRanges.Parse("", "1")),
                _ => new TraceScope(),
            };
            var whole = await Traced.Run(scenario, tiles: 1, scope: scope);
            var tiled = await Traced.Run(scenario, threaded, random.Next(2, 13), scope);
            Assert.True(whole.Result.Described() == tiled.Result.Described(), $"results of seed {seed}");
            Assert.True(Events(whole).SequenceEqual(Events(tiled)), $"traces of seed {seed}");
        }
    }

    [Theory]
    [InlineData(false, 30)]
    [InlineData(true, 10)]
    public async Task Reports_and_events_of_the_sensing_phase_are_the_same_for_any_tiling(bool usesCsma, int seeds)
    {
        string[] protocols = ["peas", "dilco", "ogdc", "gallais", "lbp", "dependency-graph", "leach", "direct-to-sink", "all-on", "cooperative"];
        await using var threaded = new Simulator(3, Sim.Protocols);
        for (var seed = 0; seed < seeds; seed++)
        {
            var random = new Random(seed);
            string[] radio = usesCsma ? ["radio.mac=csma", $"deployment.sensors={random.Next(10, 25)}"] : [];
            string[] sink = [$"sink.position=[{random.Next(-3, 15)},{random.Next(25)}]", $"data.fusion={(random.Next(2) == 0 ? "true" : "false")}"];
            var scenario = Draw(random, seed, [$"protocol.name={protocols[seed % protocols.Length]}", "stop.max_rounds=2", .. sink, .. radio]);
            var whole = await Traced.Run(scenario, tiles: 1);
            var tiled = await Traced.Run(scenario, threaded, random.Next(2, 13));
            Assert.True(whole.Result.Described() == tiled.Result.Described(), $"results of seed {seed}");
            Assert.True(Events(whole).SequenceEqual(Events(tiled)), $"traces of seed {seed}");
            Assert.Equal(whole.Result.Fingerprint, (await Sim.Shared.RunAsync(scenario)).Fingerprint);
        }
    }

    [Theory]
    [InlineData("protocol.name=buggy-localized", "protocol.bug=throws")]
    [InlineData("protocol.name=buggy-localized", "protocol.bug=throws-in-task")]
    [InlineData("protocol.name=buggy-localized", "protocol.bug=chatters", "limits.events=20")]
    [InlineData("protocol.name=buggy-localized", "protocol.bug=ticks-slowly")]
    [InlineData("protocol.name=desk", "round.seconds=0.05")]
    [InlineData("protocol.name=gossip", "radio.bit_rate=1.5")]
    [InlineData("protocol.name=buggy-localized", "protocol.bug=throws", "radio.mac=csma", "radio.jitter=0.01")]
    [InlineData("protocol.name=dilco", "radio.mac=csma", "radio.jitter=0", "radio.relay_jitter=0", "round.seconds=0.004")]
    public async Task A_fault_and_the_trace_up_to_it_are_the_same_for_any_tiling(params string[] keys)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            var scenario = Draw(random, seed, [.. keys, "stop.when=drained"]);
            var whole = await Traced.Run(scenario, tiles: 1);
            var tiled = await Traced.Run(scenario, tiles: random.Next(2, 13));
            Assert.Equal(EventKind.Error, Events(whole)[^1].Kind);
            Assert.Equal(whole.Ended.Failure!.Message, tiled.Ended.Failure?.Message);
            Assert.True(Events(whole).SequenceEqual(Events(tiled)), $"traces of seed {seed}");
        }
    }

    [Theory]
    [InlineData("direct", 2)]
    [InlineData("flood", 4)]
    public async Task A_broadcast_and_a_letter_cross_the_border_and_an_announcement_does_not(string mode, int rolls)
    {
        // The border is at x = 20, and the radio reaches 10 m: a and b are neighbours on the left, and b hears c on the right.
        using var box = new Sandbox();
        var file = box.Write("d.csv", "id,x,y,energy\na,9,1,20\nb,17,1,20\nc,23,1,20");
        var scenario = Sim.Scenario("protocol.name=gossip", "field.width=40", "field.height=2", "stop.max_rounds=1", $"radio.mode={mode}").With("deployment.file", file);
        var events = Events(await Traced.Run(scenario, tiles: 2));

        Assert.Equal([(0, 1), (1, 0)], Receptions("ROLL").Select(e => (e.Peer!.Value, e.Sensor)).Distinct().Order());
        Assert.Equal(rolls, Receptions("ROLL").Count());
        Assert.Equal([(1, 0), (0, 1), (2, 1), (1, 2)], Receptions("BEACON").Where(e => e.Phase == Phase.Exchange).Select(e => (e.Peer!.Value, e.Sensor)));
        Assert.Equal([1, 1, 0], events.Where(e => e.Kind == EventKind.Start).Select(e => System.Text.Json.JsonElement.Parse(e.Detail!).GetProperty("neighbours").GetInt32()));

        // 20 bits over 6 m cost 20 · (50 nJ + 10 pJ · 36), and take 80 µs at 250 kbit/s.
        var letter = Receptions("LETTER").Single(e => (e.Peer, e.Sensor) == (1, 2));
        var sent = events[(int)letter.Cause!];
        Assert.Equal((EventKind.Send, 1, 80_000L), (sent.Kind, sent.Sensor, letter.Time - sent.Time));
        Assert.Equal(1.0072e-6, sent.EnergyJ, 1e-15);

        IEnumerable<TraceEvent> Receptions(string type) => events.Where(e => e.Kind == EventKind.Receive && e.PacketType == type);
    }

    // A beacon has 200 bits, which take 0.8 ms. A slot is 1,000 bits long, or a ten-thousandth of the round.
    [Theory]
    [InlineData(60, 4_000_000)]
    [InlineData(3, 900_000)]
    public async Task A_slotted_protocol_gets_a_packet_at_the_end_of_its_last_slot_and_pays_for_its_bits_alone(int roundSeconds, long arrival)
    {
        var scenario = Sim.Scenario("protocol.name=cooperative", "deployment.sensors=30", "stop.max_rounds=1", "radio.energy=states", $"round.seconds={roundSeconds}");
        var run = await Traced.Run(scenario, tiles: 2);
        var round = run.Result.Rounds[0].Tally;
        Assert.Equal(arrival, Events(run).First(e => e.Kind == EventKind.Receive).Time);
        Assert.Equal(round.Traffic.Sum(type => type.BitsSent) / 250_000.0, round.Radio!.Sending, 1e-9);
    }

    [Fact]
    public async Task A_packet_shorter_than_promised_is_refused_on_one_tile_too()
    {
        var ended = (await Traced.Run(Sim.Scenario("protocol.name=buggy-localized", "protocol.bug=boasts"), tiles: 1)).Ended;
        Assert.Contains("PING has 100 bits, though ShortestPacketBits promises at least 101", ended.Failure!.Message);
    }

    [Fact]
    public async Task Measuring_in_strips_gives_what_measuring_at_once_does()
    {
        string[] keys = ["protocol.name=greedy", "deployment.sensors=30000", "field.width=900", "field.height=600", "field.subregions=[40,30]", "radio.range=27", "stop.max_rounds=5"];
        var (inStrips, atOnce) = (await Sim.Run([.. keys, "output.detail=summary"]), await Sim.Run([.. keys, "output.detail=full"]));
        Assert.Equal((3, 1), (new Strips(inStrips.Network).Count, new Strips(atOnce.Network).Count));
        Assert.Equal(atOnce.Rounds.Select(round => round.Metrics), inStrips.Rounds.Select(round => round.Metrics));
        Assert.Equal(atOnce.NetworkBound95, inStrips.NetworkBound95);
        Assert.Equal(inStrips.Network.Outline with { Positions = null }, NetworkOutline.OfRandom(inStrips.Scenario, inStrips.Network.Field));
    }

    private static Scenario Draw(Random random, int seed, params string[] keys) => Sim.Scenario(
    [
        $"seed={seed}",
        $"deployment.sensors={random.Next(10, 70)}",
        $"field.width={random.Next(15, 70)}",
        $"field.subregions=[{random.Next(1, 4)},{random.Next(1, 3)}]",
        $"radio.mode={(random.Next(2) == 0 ? "direct" : "flood")}",
        $"radio.loss={random.Next(3) * 0.15}",
        $"failures.probability={random.Next(2) * 0.05}",
        $"stop.when={(random.Next(4) == 0 ? "disconnected" : "drained")}",
        "stop.max_rounds=4",
        .. keys,
    ]);

    private static List<TraceEvent> Events(Traced traced) => [.. traced.Blocks.OrderBy(block => block.Key).SelectMany(block => block.Value)];
}

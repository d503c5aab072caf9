using System.Collections.Immutable;
using System.Text.Json;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using WsnActors.Hosting;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Tests;

public class WireTests
{
    private static readonly Ticket Ticket = new(long.MaxValue, 7, 3);
    private static readonly Wire Wire = new(Sim.Protocols.Defaults, [typeof(WireTests).Assembly]);
    private static readonly JsonSerializerOptions WithFields = new() { IncludeFields = true };

    [Fact]
    public void Every_remote_message_round_trips_within_a_frame()
    {
        Dictionary<string, PluginBuild> builds = new() { ["own"] = new("Own.dll", "ab") };
        IWireMessage[] messages =
        [
            new GetStatus(), new Bundle([new Release(new Ticket(1, 2, 3))]), new Invitation("h:1"),
            new WorkerStatus("h:1", "1.0", ["dilco"], "up", ["worker"], ["h:1", "h:2"], [0, 5], 2, 1, 4, 99, 1 << 20, builds, 77),
            new Envelope(Ticket, 5, 2, new Piece(0, true, new byte[Wire.PartBytes]), new Opening(new Needs("1.0", ["own"], builds), "h:1"), Asks: true),
            new Release(Ticket),
            new EntityReply(Ticket, "h:1", 5, 9, new Piece(3, false, [1, 2, 3])),
            new NoEntity(Ticket, "h:1", Absence.Refused),
        ];
        Assert.Equal(KindsOf<IWireMessage>(), messages.Select(message => message.GetType().Name).Order());
        Assert.All(messages, message =>
        {
            Assert.Equal(Json(message), Json(Wire.Decode(Wire.Encode(message))));
            Assert.True(Wire.Encode(message).Length + 2000 < ClusterSettings.BuiltIn().GetByteSize("akka.remote.dot-netty.tcp.maximum-frame-size"));
        });
    }

    [Fact]
    public void Every_payload_round_trips_also_when_larger_than_a_piece()
    {
        var payloads = EveryPayload(sensors: 20_000);
        Assert.Equal(KindsOf<IPayload>(), payloads.Select(payload => payload.GetType().Name).Order());
        Assert.All(payloads, payload => Assert.Equal(Json(payload), Json(RoundTrip(payload))));
        Assert.True(Wire.Pack(payloads[0]).Length > 2);
        Assert.Equal(((SimulateRun)payloads[1]).Scenario.ToString(), ((SimulateRun)RoundTrip(payloads[1])).Scenario.ToString());
        var tile = payloads.OfType<TileFinished>().Single();
        Assert.Equal(tile.Finished[0].Rounds[0].Radio, ((TileFinished)RoundTrip(tile)).Finished[0].Rounds[0].Radio);
    }

    [Fact]
    public void Fuzzed_payloads_are_read_or_refused_and_claim_little_memory()
    {
        var packed = Array.ConvertAll(EveryPayload(sensors: 3), Uncompressed);
        byte[][] nasty = [[0xDD, 0x7F, 0xFF, 0xFF, 0xFF], [0xD2, 0x7F, 0xFF, 0xFF, 0xFF], [0xDF, 0x7F, 0xFF, 0xFF, 0xFF], [0xC0], [.. Enumerable.Repeat((byte)0x91, 100_000)]];
        var refused = 0;
        for (var seed = 0; seed < 3000; seed++)
        {
            var random = new Random(seed);
            var bytes = packed[seed % packed.Length];
            var place = random.Next(bytes.Length);
            byte[] damage = random.Next(2) == 0 ? [(byte)random.Next(256)] : nasty[random.Next(nasty.Length)];
            var before = GC.GetAllocatedBytesForCurrentThread();
            var thrown = Record.Exception(() => Wire.Unpack([bytes[..place], damage, bytes[(place + 1)..]]));
            Assert.True(thrown is null or SimulationException, $"seed {seed}: {thrown}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 20 << 20, $"seed {seed} takes much memory");
            refused += thrown is null ? 0 : 1;
        }

        Assert.InRange(refused, 1000, 2999);
    }

    [Fact]
    public void A_payload_that_unpacks_to_more_than_64_MB_gets_through()
    {
        var block = new byte[70 << 20];
        Assert.Equal(block.Length, ((RoundTraced)RoundTrip(new RoundTraced(0, 1, block))).Block.Length);
    }

    [Fact]
    public void Every_signal_round_trips()
    {
        var sent = Sent(new Holding(null));
        ISignal[] signals = [sent, new Frame(sent, true, 1, 2, 3, 4, 5, 6), new GivenUp(sent, GivingUp.FalseAck, 7)];
        Assert.Equal(KindsOf<ISignal>(), signals.Select(signal => signal.GetType().Name).Order());
        Assert.Equal(signals, ((Advance)RoundTrip(new Advance(0, 0, signals))).Arriving);
    }

    [Fact]
    public void A_packet_crosses_with_all_its_fields_whatever_its_constructor()
    {
        var nested = new Holding((new SensorId(3), ImmutableArray.Create(1.5), (int?)4, Phase.Decision, new Dictionary<string, Point[]> { ["b"] = [new(1, 2)], ["a"] = [] }));
        var back = (Holding)((Transmission)((Advance)RoundTrip(new Advance(0, 0, [Sent(new Holding(nested) { Bits = 9 })]))).Arriving[0]).Packet;
        Assert.Equal((9, "HOLDING"), (back.Bits, back.Type));
        Assert.Equal(Json(nested.Open()!), Json(((Holding)back.Open()!).Open()!));
    }

    [Fact]
    public void A_packet_that_holds_more_than_data_is_refused_by_name()
    {
        var endless = new List<object>();
        endless.Add(endless);
        Assert.Contains("HOLDING cannot cross to another worker: it holds a Random", Refusal(new Random(1)));
        Assert.Contains("refers to itself", Refusal(endless));

        static string Refusal(object content) => Assert.Throws<SimulationException>(() => Wire.Pack(new Advance(0, 0, [Sent(new Holding(content))]))).Message;
    }

    [Theory]
    [InlineData("akka.actor.serialization-settings.allow-unregistered-types", "false")]
    [InlineData("akka.cluster.sharding.state-store-mode", "ddata")]
    [InlineData("akka.cluster.sharding.passivate-idle-entity-after", "off")]
    [InlineData("akka.cluster.downing-provider-class", "Akka.Cluster.NoDowning, Akka.Cluster")]
    public void The_built_in_configuration_avoids_Akkas_harmful_defaults(string key, string value) => Assert.Equal(value, ClusterSettings.BuiltIn().GetString(key));

    /// <summary>Without LZ4, whose own checks would refuse most damage before it reaches our formatters.</summary>
    private static byte[] Uncompressed(IPayload payload)
    {
        IMessagePackFormatter[] own = [new Wire.ScenarioFormatter(Sim.Protocols.Defaults), new PacketFormatter([typeof(WireTests).Assembly])];
        var resolver = CompositeResolver.Create(own, [StandardResolverAllowPrivate.Instance]);
        return MessagePackSerializer.Serialize(payload, MessagePackSerializerOptions.Standard.WithResolver(resolver));
    }

    private static IPayload[] EveryPayload(int sensors)
    {
        var random = new Random(1);
        Point[] positions = [.. Enumerable.Range(0, sensors).Select(_ => new Point(random.NextDouble(), random.NextDouble()))];
        var scenario = Sim.Scenario("seed=4", "protocol.window=0.5");
        var plan = new PassPlan(scenario, 9, true, new TraceRequest(NumberRanges.Parse("", "1-3,7-"), [4]));
        var island = new Island(1, new Rect(new(1, 2), new(3, 4)), [4, 9], positions, [1.5], [new PlannedFailure(null, 2, FailureMoment.AfterDecision)], true, new Rect(default, new(5, 6)));
        TrafficTally[] traffic = [new("INFO", 1, 2, 3, 4, 0.1, 5, 6, 7) { Collided = 8, AccessFailures = 9, Retries = 10, Completed = 11, DelaySeconds = 0.5 }];
        var time = new RadioTime(1, 2, 3, 4, 5, 6);
        DelayCount[] delays = [new("INFO", 1, 2)];
        var entry = new ScheduleEntry(1, SensorState.Sleep, null, 0.1);
        var ledger = new Ledger(1, 2, 3, 4, 5, 6) { ListenJ = 7 };
        var solver = new SolverTally(1, 2, 0.3, 0.4) { Heuristic = 5, Late = 6, ComputeSeconds = 0.7 };
        RecordedValue[] recorded = [new(new Quantity("q", "J", "Q") { OverSensors = Statistic.Sum, OverRounds = Statistic.Maximum }, 2, 0.5)];
        var round = new RoundTally(1, 2, 3, 4, 5, 0.1, 0.2, solver, traffic) { Radio = time };
        var detail = new SubregionDetail([[entry]], [ledger], [[.. traffic]], [], [recorded]);
        var finished = new SubregionFinished(1, ulong.MaxValue, [round], [[5, 6]], ledger, detail, StoppedEarly: true)
        { Delays = delays, HasRun = true, History = new SensorHistory([[1.5]], [[true]]) };
        var fault = new ProtocolFault(1, 2, 3, Phase.Decision, 4, FaultKind.Storm, "why") { StandsAlone = true };
        var account = new RoundAccount(
            [new SensorReport((PatchIndex)1, entry, true, 2, ledger, solver, traffic, time) { Recorded = recorded }],
            [new LossTally((PatchIndex)1, "INFO", 2, 3, new SendOrder(4, (PatchIndex)5, 6))], delays, new TileTrace([1], [2]));
        var overlap = new OverlapPlan(new Tiling(new(1, 2), 3, 4), 5, true, true);
        return
        [
            new SimulateIslands(1, plan, [island], true),
            new SimulateRun(1, scenario, new() { ["d.csv"] = [2] }, new TraceScope(Sensors: ["a"]), true, new Spread(2, 3, 4, 5)) { DeathsAllowed = 2 },
            new RoundUnderWay(1, Phase.Decision, 2, 3),
            new RunProgress(0.5, 2), new StillDeciding(1.5, "3 nodes"), new RoundTraced(1, 2, [3]), new TraceStored(), new WorkerDied("h:1", 2),
            new RunFinished(new PackedRun([1, 2], new() { ["rounds"] = [[3]] })) { Work = new TileWork(new() { ["h:1"] = 2 }, 3) }, new Failed("why", true, fault),
            new RoundFinished(1, 2, 3, 0.5, [1, 2]), new ContinueTile(1, 2, 3), new ProtocolFailed(fault, [finished], [5]), new TileFinished([finished]),
            new SimulatePart(1, plan, new Tiling(new(1, 2), 3, 4), new() { ["d.csv"] = [5] }), new TileReady(1), new BeginRound(1, 2, 3, [Standing.FailsAtOnce]),
            new Advance(1, 2, [Sent(new Holding(new List<int> { 1, 2 }))]), new BeginDecision(1, 2, 3), new BeginSensing(1, 2, 3), new EndRound(1, 2), new CloseRound(1),
            new TileState(1, 2, 3, [new Crossing(4, Sent(new Holding(null)))], new TileFault(fault, 5), account),
            new SimulateCore(1, plan, overlap, 2, island, 3), new Meeting(1, 2, true, true), new CoreFinished(1, 2), new OverlapFailed(OverlapFlaw.Fault),
            new CoreRound(1, 2, 3, new BorderClaim([new BorderDigest(4, 5, 6)], 7, 8), [9], 0.5),
            new KeepNews("a", [1]), new AskForKept("a", 1), new KeptNews(new AskForKept("a", 1), [2]), new CutShort(), new RunNote("a"),
        ];
    }

    private static IEnumerable<string> KindsOf<T>() => typeof(T).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(T))).Select(type => type.Name).Order();

    private static Transmission Sent(Packet packet) =>
        new(packet, Reach.Range, (PatchIndex)1, (PatchIndex)2, 3, (PatchIndex)4, (PatchIndex)5, 6, 7, 8, 9, 10);

    private static IPayload RoundTrip(IPayload payload) => Wire.Unpack([.. Wire.Pack(payload)]);

    private static string Json(object value) => JsonSerializer.Serialize(value, value.GetType(), WithFields);

    private sealed record Holding : Packet
    {
        private readonly object? content;

        public Holding(object? inside)
            : base("HOLDING", 1) => content = inside;

        public object? Open() => content;
    }
}

using System.Text.Json;
using WsnActors.Actors;
using WsnActors.Hosting;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Tests;

public class WireTests
{
    private static readonly Ticket Ticket = new(long.MaxValue, 7, 3);

    [Fact]
    public void Every_remote_message_round_trips_within_a_frame()
    {
        IWireMessage[] messages =
        [
            new GetStatus(),
            new WorkerStatus("h:1", "1.0", ["dilco"], "up", ["worker"], ["h:1", "h:2"], [0, 5], 2, 1, 4, 99, 1 << 20, new() { ["own"] = new("Own.dll", "ab") }),
            new RequestPart(Ticket, "1.0", 2, true, new byte[Wire.PartBytes], new Dictionary<string, PluginBuild> { ["own"] = new("Own.dll", "ab") }),
            new Poll(Ticket, 4),
            new Release(Ticket),
            new NeedPart(Ticket, "h:1", 1),
            new OutputPart(Ticket, "h:1", 9, true, [1, 2, 3]),
            new StillWorking(Ticket, "h:1", new StillDeciding(1.5, "3 nodes")),
            new Refused(Ticket, "h:1"),
        ];
        Assert.Equal(
            typeof(IWireMessage).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IWireMessage))).Select(type => type.Name).Order(),
            messages.Select(message => message.GetType().Name).Order());
        Assert.All(messages, message =>
        {
            Assert.Equal(Json(message), Json(Wire.Decode(Wire.Encode(message))));
            Assert.True(Wire.Encode(message).Length + 2000 < ClusterSettings.BuiltIn().GetByteSize("akka.remote.dot-netty.tcp.maximum-frame-size"));
        });
    }

    [Fact]
    public void Payloads_round_trip_also_when_larger_than_a_frame()
    {
        var wire = new Wire(new ProtocolCatalog([]).Defaults);
        var random = new Random(1);
        Point[] positions = [.. Enumerable.Range(0, 20_000).Select(_ => new Point(random.NextDouble(), random.NextDouble()))];
        var request = new SimulateSubregion(
            2, 1, Sim.Scenario("seed=4", "protocol.window=0.5"), new Rect(new(1, 2), new(3, 4)), [4, 9], positions, [1.5], [new PlannedFailure(null, 2, FailureMoment.AfterDecision)],
            9, true, true, new TraceRequest(NumberRanges.Parse("", "1-3,7-"), [4]));
        var parts = wire.Pack(request);
        var back = wire.Unpack<SimulateSubregion>([.. parts]);
        Assert.True(parts.Length > 2);
        Assert.Equal((Json(request), request.Scenario.ToString()), (Json(back), back.Scenario.ToString()));

        TrafficTally[] traffic = [new("INFO", 1, 2, 3, 4, 0.1, 5, 6, 7)];
        ISubregionEvent[] events =
        [
            new RoundFinished(1, 2, 0.5, [1, 2]),
            new SubregionFailed(1, "why", true),
            new SubregionFinished(
                1, ulong.MaxValue, [new RoundTally(1, 2, 3, 4, 5, 0.1, 0.2, new SolverTally(1, 2, 0.3, 0.4) { Heuristic = 5 }, traffic)], [[5, 6]], new Ledger(1, 2, 3, 4, 5, 6),
                new SubregionDetail([[new ScheduleEntry(1, SensorState.Sleep, null, 0.1)]], [new Ledger(6, 5, 4, 3, 2, 1)], [[.. traffic]]), StoppedEarly: true),
            new ProtocolFailed(new ProtocolFault(1, 2, 3, Phase.Decision, 4, FaultKind.Storm, "why"), [5]),
        ];
        Assert.All(events, happened => Assert.Equal(Json(happened), Json(wire.Unpack<ISubregionEvent>([.. wire.Pack(happened)]))));
    }

    [Theory]
    [InlineData("akka.actor.serialization-settings.allow-unregistered-types", "false")]
    [InlineData("akka.cluster.sharding.state-store-mode", "ddata")]
    [InlineData("akka.cluster.sharding.passivate-idle-entity-after", "off")]
    [InlineData("akka.cluster.downing-provider-class", "Akka.Cluster.NoDowning, Akka.Cluster")]
    public void The_built_in_configuration_avoids_Akkas_harmful_defaults(string key, string value) => Assert.Equal(value, ClusterSettings.BuiltIn().GetString(key));

    private static string Json(object value) => JsonSerializer.Serialize(value, value.GetType(), WithFields);

    private static JsonSerializerOptions WithFields { get; } = new() { IncludeFields = true };
}

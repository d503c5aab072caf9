using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Benchmarks;

/// <summary>A protocol that only makes traffic, as each round starts. rounds.cc makes the same in ns-3.</summary>
internal sealed class RadioProbe : Protocol
{
    public const string PacketType = "PROBE";

    private static readonly ScenarioKey<string> Traffic = ScenarioKey.Choice(
        "protocol.traffic", ["broadcast", "flood", "to-first", "to-next"], "probe: whom each sensor sends to. A flood also needs radio.mode.");

    private static readonly ScenarioKey<int> Burst = ScenarioKey.WholeNumber("protocol.burst", "", 1, 1, 1000, "probe: packets from each sender.");

    private static readonly ScenarioKey<int> Senders = ScenarioKey.WholeNumber("protocol.senders", "", int.MaxValue, 0, int.MaxValue, "probe: only so many sensors send, the first.");

    private static readonly ScenarioKey<int> Ring = ScenarioKey.WholeNumber("protocol.ring", "", 2, 2, int.MaxValue, "probe: the sensor whose next is the first.");

    public override string Name => "probe";

    public override string Description => "Sends packets, and decides nothing.";

    public override IReadOnlyList<ScenarioKey> Keys => [Traffic, Burst, Senders, Ring];

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    private sealed record Probe(int Bits) : Packet(PacketType, Bits);

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        private readonly Probe packet = new(sensor.Scenario.InfoBits);
        private readonly int packets = sensor.Id.Index < sensor.Scenario.Get(Senders) ? sensor.Scenario.Get(Burst) : 0;

        private readonly SensorId? addressee = sensor.Scenario.Get(Traffic) switch
        {
            "to-first" => new SensorId(0),
            "to-next" => new SensorId((sensor.Id.Index + 1) % sensor.Scenario.Get(Ring)),
            _ => null,
        };

        public override void OnRoundStart()
        {
            for (var i = 0; i < packets && addressee != sensor.Id; i++)
            {
                if (addressee is { } other)
                {
                    sensor.Send(other, packet);
                }
                else
                {
                    sensor.Announce(packet);
                }
            }
        }
    }
}

using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace MyPlugin;

/// <summary>
/// A protocol is what each sensor does on its own. A sensor learns of the others only from their packets.
/// In this one, each sensor waits, the richer the shorter. It then stays awake, unless a sensor close by has already said that it does.
/// </summary>
public sealed class MyProtocol : Protocol
{
    // A key of your own. Set it in study.toml, or with --set protocol.spacing=3.
    // ScenarioKey.WholeNumber and ScenarioKey.Choice make other kinds of key.
    private static readonly ScenarioKey<double> Spacing = ScenarioKey.Number(
        "protocol.spacing", unit: "m", fallback: 4, least: 0, most: 1000, "my-protocol: awake sensors keep this far apart.");

    // A quantity of your own. It appears in the summary, the report, the table "metrics" and the debugger.
    private static readonly Quantity Wait = new("wait_s", Unit: "s", Label: "Wait before a sensor decides");

    public override string Name => "my-protocol";

    public override string Description => "A sensor sleeps if an awake one is close by.";

    // Its sensors talk to their radio neighbours only, and have no subregions or leaders.
    public override bool IsLocalized => true;

    public override IReadOnlyList<ScenarioKey> Keys => [Spacing];

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    // A packet has a name for the traffic tables, and a size that the radio charges for.
    private sealed record Awake(Point Position) : Packet("AWAKE", Bits: 64);

    // Each sensor has one of these for a whole run. Keep its state in fields here, and never in static ones.
    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        private bool hasDecided;

        // This is called once in each round. To swap packets before deciding, override OnRoundStart too.
        public override void OnDecision()
        {
            hasDecided = false;

            // Use sensor.NextRandom() and not System.Random. Then the same seed gives the same run.
            var seconds = (10 / (10 + sensor.EnergyJ)) + (0.1 * sensor.NextRandom());
            sensor.SetTimer(seconds);
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            var spacing = sensor.Scenario.Get(Spacing);
            if (!hasDecided && packet is Awake other && other.Position.IsWithin(spacing, sensor.Position))
            {
                sensor.CancelTimer();
                Decide(isAwake: false, "an awake sensor is close by");
            }
        }

        public override void OnTimer()
        {
            Decide(isAwake: true, "nobody close by is awake");
            sensor.Broadcast(new Awake(sensor.Position));
        }

        // The debugger shows the reason.
        private void Decide(bool isAwake, string reason)
        {
            hasDecided = true;
            sensor.SetState(isAwake, reason);
            sensor.Record(Wait, sensor.Now);
        }
    }
}

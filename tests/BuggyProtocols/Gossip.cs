using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace BuggyProtocols;

/// <summary>Has no bug, but shows any in the simulator: it talks across borders in every way, and its state depends on the order of all that it hears.</summary>
public sealed class Gossip : Protocol
{
    public override string Name => "gossip";

    public override string Description => "Talks across borders.";

    public override bool CrossesBorders => true;

    public override int ShortestPacketBits(Scenario scenario) => 20;

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    private sealed record Roll() : Packet("ROLL", 60);

    private sealed record Beacon(Rect Region, IReadOnlyList<long> Digests) : Packet("BEACON", 40);

    private sealed record Letter(long Digest) : Packet("LETTER", 20);

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        private readonly List<SensorId> foreigners = [];
        private long digest;

        public override void OnRoundStart()
        {
            Mix(sensor.Neighbours);
            sensor.Announce(new Roll());
            sensor.Broadcast(new Beacon(sensor.Region, [digest, sensor.Round]));
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            Mix(origin.Index + (long)(sensor.Now * 1e9) + packet switch { Beacon beacon => beacon.Digests[0], Letter letter => letter.Digest, _ => 0 });
            if (packet is Beacon peer && peer.Region != sensor.Region)
            {
                foreigners.Add(origin);
            }
        }

        // Multiples of a letter's airtime, so that letters and beacons sent at different times arrive together.
        public override void OnDecision() => sensor.SetTimer((1 + (int)(sensor.NextRandom() * 6)) * sensor.Airtime(20));

        public override void OnTimer()
        {
            sensor.SetState(digest % 3 != 0, "its digest");
            if (foreigners.Count > 0)
            {
                sensor.Send(foreigners[(int)(digest % foreigners.Count)], new Letter(digest));
            }

            if (sensor.Id.Index > 0 && digest % 4 == 0)
            {
                sensor.Send(new SensorId(0), new Letter(digest));
            }

            if (digest % 5 == 0)
            {
                sensor.Broadcast(new Beacon(sensor.Region, new List<long> { digest }));
            }
        }

        private void Mix(long value) => digest = ((digest * 31) + value) % 1_000_003;
    }
}

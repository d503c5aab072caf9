using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>After Tian and Georganas, "A Coverage-Preserving Node Scheduling Scheme for Large Wireless Sensor Networks".</summary>
internal sealed class OffDuty : Protocol
{
    public override string Name => "off-duty";

    public override string Description => "After a random back-off, a sensor sleeps if its neighbours' sponsored sectors fill its disk. Localized.";

    public override bool IsLocalized => true;

    public override IReadOnlyList<ScenarioKey> Keys => [DecisionWindow.Key];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, Model.Keys.ComputeEnergy];

    public override int ShortestPacketBits(Scenario scenario) => Math.Min(scenario.InfoBits, scenario.OrderBits);

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    internal override double UsualMargin(Scenario scenario) => 3;

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        private readonly double range = sensor.Scenario.SensingRange;

        /// <summary>A neighbour within sensing range covers the whole sector between the points where the two circles cross.</summary>
        private readonly List<(SensorId Sponsor, Arc Sector)> sectors = [];
        private readonly HashSet<SensorId> offDuty = [];
        private bool hasGivenNotice;

        public override void OnRoundStart()
        {
            sectors.Clear();
            offDuty.Clear();
            hasGivenNotice = false;
            sensor.Broadcast(new Hello(sensor.Position, sensor.Scenario.InfoBits));
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            if (packet is Hello peer && peer.Position.IsWithin(range, sensor.Position))
            {
                sectors.Add((origin, Arc.CoveredBy(peer.Position, sensor.Position, range)));
            }
            else if (packet is OffDutyNotice)
            {
                offDuty.Add(origin);
            }
        }

        public override void OnDecision() => sensor.SetTimer(sensor.NextRandom() * sensor.Scenario.Get(DecisionWindow.Key));

        public override void OnTimer()
        {
            sectors.RemoveAll(sector => offDuty.Contains(sector.Sponsor));
            var perimeter = new Perimeter();
            sectors.ForEach(sector => perimeter.Cover(sector.Sector));
            if (!perimeter.IsCovered)
            {
                sensor.SetState(active: true, hasGivenNotice ? "a sponsor gave notice at the same time" : "a sector has no sponsor");
            }
            else if (hasGivenNotice)
            {
                sensor.SetState(active: false, "every sector has a sponsor");
            }
            else
            {
                // Any notice sent before this one arrives within one packet's time, so two sensors never sleep on each other's word.
                hasGivenNotice = true;
                sensor.Broadcast(new OffDutyNotice(sensor.Scenario.OrderBits));
                sensor.SetTimer(sensor.Airtime(sensor.Scenario.OrderBits));
            }
        }
    }
}

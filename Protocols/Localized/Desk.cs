using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>After Vu's DESK, for 1-coverage. docs/protocols.md says where it differs, and why it loses no area.</summary>
internal sealed class Desk : Protocol
{
    public override string Name => "desk";

    public override string Description => "Energy-weighted timers wake sensors; one sleeps when no neighbour's perimeter needs it. Localized.";

    public override bool IsLocalized => true;

    public override IReadOnlyList<ScenarioKey> Keys => [OffDuty.Window];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, Model.Keys.ComputeEnergy];

    public override int ShortestPacketBits(Scenario scenario) => Math.Min(scenario.InfoBits, scenario.OrderBits);

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    /// <summary>A sensor whose disk overlaps this one's.</summary>
    /// <param name="Arc">The part of this sensor's perimeter in its disk.</param>
    private sealed record Neighbour(SensorId Id, Point Position, Arc Arc)
    {
        public bool NeedsUs { get; set; } = true;

        /// <summary>It has decided, or has been asked to sleep.</summary>
        public bool IsSettled { get; set; }
    }

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        /// <summary>The share of the window that is random, so that equal sensors do not wake together.</summary>
        private const double Jitter = 0.01;

        private readonly double range = sensor.Scenario.SensingRange;
        private readonly int noticeBits = sensor.Scenario.OrderBits;
        private readonly List<Neighbour> neighbours = [];
        private Perimeter perimeter = new();
        private bool? isActive;
        private bool isCentreCovered;
        private double decisionStart;
        private double jitter;

        public override void OnRoundStart()
        {
            neighbours.Clear();
            (perimeter, isActive, isCentreCovered) = (new Perimeter(), null, false);
            perimeter.CoverOutside(sensor.Region, sensor.Position, range);
            sensor.Broadcast(new Hello(sensor.Position, sensor.Scenario.InfoBits));
        }

        public override void OnDecision()
        {
            (decisionStart, jitter) = (sensor.Now, sensor.NextRandom());
            AskThoseNotNeeded();
            WaitOrSleep();
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            if (packet is Hello peer)
            {
                if (peer.Position.SquaredDistanceTo(sensor.Position) < 4 * range * range)
                {
                    neighbours.Add(new Neighbour(origin, peer.Position, Arc.CoveredBy(peer.Position, sensor.Position, range)));
                }
            }
            else if (isActive != false && neighbours.Find(known => known.Id == origin) is { } neighbour)
            {
                neighbour.IsSettled |= packet is not AskToSleep;
                neighbour.NeedsUs &= packet is Activate;
                if (packet is Activate)
                {
                    CountOn(neighbour);
                }

                WaitOrSleep();
            }
        }

        public override void OnTimer()
        {
            isActive = true;
            sensor.SetState(active: true, "its timer ran out while it was needed");
            sensor.Broadcast(new Activate(noticeBits));
        }

        private void CountOn(Neighbour active)
        {
            // Sensors on one spot share a perimeter. They must not vouch for it to each other, or both would hide a hole beside it.
            if (active.Position != sensor.Position)
            {
                isCentreCovered |= active.Position.IsWithin(range, sensor.Position);
                perimeter.Cover(active.Arc);
                AskThoseNotNeeded();
            }
            else if (isActive is null)
            {
                Sleep("a sensor on the same spot is active");
            }
        }

        private void AskThoseNotNeeded()
        {
            foreach (var neighbour in neighbours)
            {
                if (!neighbour.IsSettled && !perimeter.HasGapIn(neighbour.Arc))
                {
                    neighbour.IsSettled = true;
                    sensor.Send(neighbour.Id, new AskToSleep(noticeBits));
                }
            }
        }

        private void WaitOrSleep()
        {
            if (isActive is not null)
            {
                return;
            }

            var neededBy = neighbours.Count(neighbour => neighbour.NeedsUs);
            if (neededBy == 0 && isCentreCovered)
            {
                Sleep("no neighbour needs it");
                return;
            }

            // The more neighbours need it and the longer it can last, the sooner it wakes.
            var roundsLeft = Math.Max(1, sensor.EnergyJ / Math.Max(sensor.Scenario.Get(Model.Keys.ActiveEnergy), 1e-12));
            var wait = sensor.Scenario.Get(OffDuty.Window) * (((1 - Jitter) / Math.Sqrt(Math.Max(1, neededBy) * roundsLeft)) + (Jitter * jitter));
            sensor.SetTimer(Math.Max(0, decisionStart + wait - sensor.Now));
        }

        private void Sleep(string reason)
        {
            isActive = false;
            sensor.CancelTimer();
            sensor.SetState(active: false, reason);
            sensor.Broadcast(new GoToSleep(noticeBits));
        }
    }
}

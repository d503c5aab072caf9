using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>After Zhang and Hou, "Maintaining Sensing Coverage and Connectivity in Large Sensor Networks".</summary>
internal sealed class Ogdc : Protocol
{
    public override string Name => "ogdc";

    public override string Description => "From random starters on, the sensor nearest to the ideal place beside each open crossing wakes. Localized.";

    public override bool IsLocalized => true;

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, .. Model.Keys.OfJitter, Model.Keys.ComputeEnergy, Model.Keys.OrderBits];

    public override int ShortestPacketBits(Scenario scenario) => scenario.InfoBits;

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    /// <summary>One volunteer starts a wave through the whole field.</summary>
    internal override double UsualMargin(Scenario scenario) => double.PositiveInfinity;

    /// <param name="Direction">From a starter, a unit vector toward the second worker.</param>
    private sealed record PowerOn(Point Position, Point? Direction, int Bits) : Packet("POWER_ON", Bits);

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        private readonly double range = sensor.Scenario.SensingRange;
        private readonly OgdcWaits waits = new(sensor);
        private readonly List<PowerOn> heard = [];
        private Stage stage;
        private double chance;
        private Point? crossing;

        private enum Stage
        {
            Listening,
            Volunteering,
            Waiting,
            Decided,
        }

        public override void OnDecision()
        {
            heard.Clear();
            crossing = null;

            // The paper starts from 1 / n. A sensor can only estimate n, from its neighbours.
            var radioRange = sensor.Scenario.RadioRange;
            chance = Math.Min(1, Math.PI * radioRange * radioRange / (sensor.Field.Width * sensor.Field.Height)) / (sensor.Neighbours + 1);
            Volunteer();
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            if (stage == Stage.Decided || packet is not PowerOn worker || !HeardDisks.Overlap(worker.Position, sensor.Position, range))
            {
                return;
            }

            heard.Add(worker);
            if (HeardDisks.Cover(sensor, heard.Select(each => each.Position)))
            {
                stage = Stage.Decided;
                sensor.CancelTimer();
                sensor.SetState(active: false, "the workers that it has heard cover its disk");
                return;
            }

            var nearest = Crossings.NearestOpen(sensor, heard.ConvertAll(each => each.Position));
            if (stage != Stage.Waiting || nearest?.At != crossing)
            {
                stage = Stage.Waiting;
                crossing = nearest?.At;
                sensor.SetTimer(nearest is var (at, outward) ? waits.ForPlace(at, outward, range) : WaitWithoutCrossing());
            }
        }

        public override void OnTimer()
        {
            if (stage == Stage.Listening)
            {
                chance *= 2;
                Volunteer();
                return;
            }

            var starts = stage == Stage.Volunteering;
            stage = Stage.Decided;
            sensor.SetState(active: true, starts ? "it is a starter" : crossing is null ? "its disk is still not covered" : "it is the best placed for an open crossing");
            sensor.Broadcast(new PowerOn(sensor.Position, starts ? RandomDirection() : null, sensor.Scenario.InfoBits));
        }

        private void Volunteer()
        {
            stage = sensor.NextRandom() < chance ? Stage.Volunteering : Stage.Listening;
            sensor.SetTimer(stage == Stage.Volunteering ? waits.AsStarter() : waits.InSilence());
        }

        private double WaitWithoutCrossing() => heard is [{ Direction: { } direction } starter]
            ? waits.ForPlace(starter.Position, direction, Math.Sqrt(3) * range)
            : waits.WithoutPlace();

        /// <summary>By rejection, as sines differ between platforms.</summary>
        private Point RandomDirection()
        {
            while (true)
            {
                var point = new Point((2 * sensor.NextRandom()) - 1, (2 * sensor.NextRandom()) - 1);
                var length = Math.Sqrt(point.SquaredDistanceTo(default));
                if (length is > 0 and <= 1)
                {
                    return new Point(point.X / length, point.Y / length);
                }
            }
        }
    }
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>After Gallais, Carle, Simplot-Ryl and Stojmenović, "Localized Sensor Area Coverage with Low Communication Overhead".</summary>
internal sealed class Gallais : Protocol
{
    private static readonly ScenarioKey<string> Variant = ScenarioKey.Choice(
        "protocol.variant", ["po", "pn", "pr", "pnr"], "gallais: positive packets only, or with negative ones, with retreats, or with both.");

    public override string Name => "gallais";

    public override string Description => "After a random wait, a sensor sleeps if those that it has heard cover its disk. No HELLO. Localized.";

    public override bool IsLocalized => true;

    public override IReadOnlyList<ScenarioKey> Keys => [Variant, DecisionWindow.Key];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, .. Model.Keys.OfJitter, Model.Keys.ComputeEnergy];

    public override int ShortestPacketBits(Scenario scenario) => Math.Min(scenario.InfoBits, scenario.OrderBits);

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    internal override double UsualMargin(Scenario scenario) => 4;

    private sealed record Positive(Point Position, int Bits) : Packet("POSITIVE", Bits);

    private sealed record Negative(Point Position, int Bits) : Packet("NEGATIVE", Bits);

    private sealed record Retreat(int Bits) : Packet("RETREAT", Bits);

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        private readonly bool tellsSleep = sensor.Scenario.Get(Variant).Contains('n');
        private readonly bool retreats = sensor.Scenario.Get(Variant).Contains('r');
        private readonly double window = sensor.Scenario.Get(DecisionWindow.Key);
        private readonly List<(SensorId Id, Point Position)> workers = [];
        private readonly List<Point> sleepers = [];
        private Stage stage;

        private enum Stage
        {
            Undecided,
            Working,
            Retreating,
        }

        public override void OnDecision()
        {
            workers.Clear();
            sleepers.Clear();
            stage = Stage.Undecided;
            sensor.SetTimer(window * sensor.NextRandom());
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            switch (packet)
            {
                case Positive worker:
                    workers.Add((origin, worker.Position));
                    break;
                case Negative sleeper:
                    sleepers.Add(sleeper.Position);
                    break;
                case Retreat:
                    workers.RemoveAll(worker => worker.Id == origin);
                    break;
            }
        }

        // A NEGATIVE may rest on this very sensor, so only workers count for a retreat.
        public override void OnTimer()
        {
            switch (stage)
            {
                case Stage.Undecided:
                    Decide();
                    break;
                case Stage.Working when IsRedundant([]):
                    stage = Stage.Retreating;
                    sensor.Broadcast(new Retreat(sensor.Scenario.OrderBits));
                    sensor.SetTimer(sensor.Airtime(sensor.Scenario.OrderBits));
                    break;
                case Stage.Retreating when IsRedundant([]):
                    sensor.SetState(active: false, "later workers cover its disk");
                    break;
                case Stage.Retreating:
                    Work("another retreated at the same time");
                    break;
            }
        }

        private void Decide()
        {
            if (IsRedundant(sleepers))
            {
                sensor.SetState(active: false, "those that it has heard cover its disk");
                if (tellsSleep)
                {
                    sensor.Broadcast(new Negative(sensor.Position, sensor.Scenario.InfoBits));
                }

                return;
            }

            Work("those that it has heard leave a gap");
            if (retreats)
            {
                stage = Stage.Working;

                // Nothing is sent in the exchange phase, so the first window began at 0.
                sensor.SetTimer(Math.Max(0, (window * (1 + sensor.NextRandom())) - sensor.Now));
            }
        }

        private void Work(string reason)
        {
            sensor.SetState(active: true, reason);
            sensor.Broadcast(new Positive(sensor.Position, sensor.Scenario.InfoBits));
        }

        private bool IsRedundant(List<Point> alsoCounted) =>
            HeardDisks.Cover(sensor, workers.Select(worker => worker.Position).Concat(alsoCounted))
            && (sensor.Scenario.RadioRange >= 2 * sensor.Scenario.SensingRange || AreWorkersConnected());

        private bool AreWorkersConnected()
        {
            var reached = workers.Take(1).ToList();
            for (var next = 0; next < reached.Count; next++)
            {
                reached.AddRange([.. workers.Where(worker => !reached.Contains(worker) && worker.Position.IsWithin(sensor.Scenario.RadioRange, reached[next].Position))]);
            }

            return reached.Count == workers.Count;
        }
    }
}

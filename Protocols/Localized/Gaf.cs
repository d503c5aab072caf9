using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>After Xu, Heidemann and Estrin, "Geography-informed Energy Conservation for Ad Hoc Routing". docs/protocols.md says where it differs.</summary>
internal sealed class Gaf : Protocol
{
    private static readonly ScenarioKey<double?> CellSide = ScenarioKey.OptionalNumber(
        "protocol.cell_side", "m", "radio.range / √5", 1e-3, 1e9, "gaf: side of the square cells.");

    public override string Name => "gaf";

    public override string Description => "Square cells; in each, the sensor with most energy stays awake. Localized.";

    public override bool IsLocalized => true;

    public override IReadOnlyList<ScenarioKey> Keys => [CellSide];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, Model.Keys.ComputeEnergy, Model.Keys.OrderBits];

    public override int ShortestPacketBits(Scenario scenario) => scenario.InfoBits;

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor, sensor.Scenario.Get(CellSide) ?? (sensor.Scenario.RadioRange / Math.Sqrt(5)));

    internal override double UsualMargin(Scenario scenario) => 3;

    private sealed class Logic(ISensor sensor, double side) : SensorLogic
    {
        private readonly (long Column, long Row) cell = ((long)(sensor.Position.X / side), (long)(sensor.Position.Y / side));
        private bool isOutranked;

        public override void OnRoundStart()
        {
            isOutranked = false;
            sensor.Broadcast(new Discovery(cell.Column, cell.Row, sensor.EnergyJ, sensor.Scenario.InfoBits));
        }

        public override void OnPacket(Packet packet, SensorId origin) => isOutranked |=
            packet is Discovery peer && (peer.Column, peer.Row) == cell && (peer.EnergyJ, origin.Index).CompareTo((sensor.EnergyJ, sensor.Id.Index)) > 0;

        public override void OnDecision() => sensor.SetState(!isOutranked, isOutranked ? "another in its cell has more energy" : "most energy in its cell");
    }
}

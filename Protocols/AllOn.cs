using WsnActors.Model;

namespace WsnActors.Actors;

internal sealed class AllOn : Protocol
{
    public override string Name => "all-on";

    public override string Description => "No scheduling and no packets: every sensor stays awake until it is drained.";

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, .. Model.Keys.OfRadio, Model.Keys.ComputeEnergy];

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        public override void OnDecision() => sensor.SetState(active: true, "no scheduling");
    }
}

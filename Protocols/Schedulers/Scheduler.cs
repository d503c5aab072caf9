using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// A protocol of which only the leader's decision is new. The exchange of INFO, the election, the orders and their repair are DiLCO's.
/// <c>wsn init scheduler</c> writes one to start from.
/// </summary>
public abstract class Scheduler : Protocol
{
    public override string Description => "DiLCO's phases, with a decision of its own.";

    public override CoverageGoals DecidesFor => PointGoals.All;

    /// <summary>Its <see cref="OwnKeys"/>, and <c>protocol.repair</c>.</summary>
    public sealed override IReadOnlyList<ScenarioKey> Keys => [.. OwnKeys, OrderRepair.Asks];

    /// <summary>By default the keys of the exact solver.</summary>
    public override IReadOnlyList<ScenarioKey> IgnoredKeys => Model.Keys.OfExactSolver;

    public sealed override bool IsLocalized => false;

    public sealed override bool CrossesBorders => false;

    public sealed override bool ActsWhileSensing => false;

    public sealed override bool DeliversReports => false;

    internal override bool HasBuiltInLogic => true;

    /// <summary>Its own scenario keys. Their names start with <c>protocol.</c></summary>
    protected virtual IReadOnlyList<ScenarioKey> OwnKeys => [];

    /// <summary>
    /// Decides who is awake in one subregion and round. One instance serves all subregions and runs at once, so it must change no field.
    /// <see cref="LeaderView.State{T}"/> keeps what the next round should know.
    /// </summary>
    /// <returns>For each sensor of the view, whether it is awake.</returns>
    public abstract bool[] Decide(LeaderView view);

    public sealed override SensorLogic CreateLogic(ISensor sensor) => new SchedulerTask(this, sensor).NewLogic();

    /// <summary>Calls <see cref="Decide"/>, and checks its answer.</summary>
    internal bool[] CheckedDecision(LeaderView view)
    {
        var awake = Decide(view);
        if (awake?.Length != view.Count)
        {
            var answer = awake is null ? "null" : $"{awake.Length} flags";
            throw new InputException(
                $"It returned {answer} for {view.Count} sensors. Return a new bool[view.Count], with true for each that is awake.");
        }

        return awake;
    }
}

namespace WsnActors.Engine;

/// <summary>The scheduler of an episode. Its leaders pass on what was decided for the whole field before the round began.</summary>
internal sealed class Agent : Scheduler
{
    public override string Name => "agent";

    public override bool IsCentralized => true;

    /// <summary>For each sensor of the deployment, the number of its mode, or 0 for sleep. It is set between rounds, when no sensor takes a step.</summary>
    public int[] Choice { get; set; } = [];

    public override bool[] Decide(LeaderView view) => view.Adopt(Model.Arrays.Of(view.Count, sensor => Choice[view.Ids[sensor].Index]));
}

using WsnActors.Actors;
using WsnActors.Model;

namespace MyPlugin;

/// <summary>
/// A scheduler decides who is awake. In each round, the leader of each subregion calls Decide once.
/// This one starts with every sensor awake, and sends to sleep each that is not needed, the poorest first.
/// </summary>
public sealed class MyScheduler : Scheduler
{
    // A key of your own. Set it in study.toml, or with --set protocol.loyalty=5.
    // ScenarioKey.WholeNumber and ScenarioKey.Choice make other kinds of key.
    private static readonly ScenarioKey<double> Loyalty = ScenarioKey.Number(
        "protocol.loyalty", unit: "J", fallback: 0, least: 0, most: 1000, "my-scheduler: a bonus for a sensor that was awake in the last round.");

    // A quantity of your own. It appears in the summary, the report, the table "metrics" and the debugger.
    private static readonly Quantity Switches = new("switches", Label: "Sensors woken from sleep") { OverSensors = Statistic.Sum };

    public override string Name => "my-scheduler";

    public override string Description => "Sends the poorest sensors to sleep, as far as the coverage allows.";

    protected override IReadOnlyList<ScenarioKey> OwnKeys => [Loyalty];

    // The view numbers the sensors from 0 to view.Count - 1. Return true for each that is to be awake.
    // For chance, use view.NextRandom() and not System.Random. Then the same seed gives the same run.
    public override bool[] Decide(LeaderView view)
    {
        // Keep what the next round should know in the state, and not in a field of this class.
        var memory = view.State<Memory>();
        var loyaltyJ = view.Scenario.Get(Loyalty);

        var awake = new bool[view.Count];
        Array.Fill(awake, true);
        var bestCoverage = view.Coverage(awake);
        foreach (var sensor in Enumerable.Range(0, view.Count).OrderBy(Wealth))
        {
            awake[sensor] = false;
            if (view.Coverage(awake) < bestCoverage)
            {
                awake[sensor] = true;
            }
        }

        for (var sensor = 0; sensor < view.Count; sensor++)
        {
            view.Record(Switches, awake[sensor] && !WasAwake(sensor) ? 1 : 0, sensor);
        }

        memory.Awake = [.. view.Ids.Where((_, sensor) => awake[sensor])];
        return awake;

        bool WasAwake(int sensor) => memory.Awake.Contains(view.Ids[sensor]);

        double Wealth(int sensor) => view.EnergiesJ[sensor] + (WasAwake(sensor) ? loyaltyJ : 0);
    }

    private sealed class Memory
    {
        public HashSet<SensorId> Awake { get; set; } = [];
    }
}

using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

internal static class SensorModes
{
    private const int BitsOfMode = 8;

    /// <summary>What a packet needs to tell a mode.</summary>
    public static int BitsOn(Scenario scenario) => scenario.Modes.Count > 1 ? BitsOfMode : 0;

    /// <summary>A plan tells the mode of each turn, unless all are in the first.</summary>
    public static int BitsOf(Rota? plan) => plan is null or { IsInFirstMode: true } ? 0 : BitsOfMode * plan.Count;

    /// <summary>Sets the state, and the mode where there is a choice.</summary>
    /// <param name="mode">Its number, or 0 for sleep.</param>
    public static void Take(this ISensor sensor, int mode, string reason, SensorId? leader = null)
    {
        if (mode > 0 && sensor.Scenario.Modes is { Count: > 1 } modes)
        {
            sensor.SetMode(modes[mode - 1]);
        }

        sensor.SetState(mode > 0, reason, leader);
    }
}

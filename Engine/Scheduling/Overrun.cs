using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>A sensor that keeps a phase going past the end of its round.</summary>
/// <param name="Cause">The name in the trace of the event that is late.</param>
internal sealed record Overrun(PatchIndex Sensor, string What, long? Cause)
{
    public SensorFault Fault => new(FaultKind.Overrun, What, Cause);

    /// <summary>The first in deployment order that has a packet or timer at this instant; null if that is for another tile to say.</summary>
    public static Overrun? At(long instant, RunRules rules, TileLayout layout, IRadio radio, TimerQueue timers)
    {
        var when = $"{instant / 1e9:G4} s into a round of {rules.RoundNanoseconds / 1e9:G4} s, so no time is left for sensing";
        var overruns = radio.TakeLate(instant, when).ToList();
        var lateTimer = $"its timer would call OnTimer {when}. A phase lasts until no timer is set. Stop setting it, or raise round.seconds.";
        while (timers.TakeDue(instant) is { } sensor)
        {
            overruns.Add(new Overrun(layout.InPatch(sensor), lateTimer, Cause: null));
        }

        return overruns.MinBy(overrun => overrun.Sensor);
    }
}

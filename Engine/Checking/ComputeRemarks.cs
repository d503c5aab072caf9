using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>What a user should know about the time of a scenario's decisions.</summary>
internal static class ComputeRemarks
{
    public static IEnumerable<Remark> Of(NetworkOutline network, Protocol protocol)
    {
        var scenario = network.Scenario;
        var time = scenario.Get(ComputeKeys.Seconds);
        if (!time.TakesTime || IgnoredKeys.Ignores(protocol, ComputeKeys.Seconds, scenario))
        {
            yield break;
        }

        if (time is ComputeTime.BySensors { Pairs: [.., var last] } && network.FullestSubregion > last.Sensors)
        {
            yield return Remark.Warning(
                $"{scenario.Blame(ComputeKeys.Seconds)}The pairs of compute.seconds end at {last.Sensors:N0} sensors, and a subregion holds more. "
                + "Their last line is continued, which is too little for an exact solver. Add a pair for more sensors.");
        }

        var isWaitingFree = scenario.Get(RadioKeys.Energy) != RadioPricing.States;
        if (isWaitingFree && scenario.Get(ComputeKeys.Watts) == 0)
        {
            yield return Remark.Note(
                "Decisions take time, but that time costs no energy. "
                + "Set compute.watts to charge the leader, and radio.energy = \"states\" to charge those who wait.");
        }
    }
}

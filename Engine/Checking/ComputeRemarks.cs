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
                + "Its time is estimated from the last two pairs, and an exact solver needs longer than that. Add a pair for more sensors.");
        }

        var seconds = Math.Min(time.SecondsFor(network.FullestSubregion, steps: 0), scenario.Get(Keys.RoundSeconds));
        var joules = seconds * scenario.Get(ComputeKeys.Watts);
        if (joules > scenario.Get(Keys.Threshold))
        {
            yield return Remark.Warning(
                $"{scenario.Blame(ComputeKeys.Watts)}A decision can cost {joules:#,0.###} J, which is more than energy.threshold. "
                + "A leader whose battery runs out still finishes its decision. Check that compute.watts is in watts: 30 mW is 0.03.");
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

using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>Shows the simulated time that decisions take, which a trace records only when each one ends.</summary>
internal static class ComputingTime
{
    /// <summary>That sensor's decisions of the round, the later ones too. Empty where they take no time.</summary>
    public static List<StoredEvent> DecisionsOf(ViewRequest request, string sensor, TracedRound round) =>
        request.Field.Network.Scenario.Get(ComputeKeys.Seconds).TakesTime
            ? [.. request.Trace.Between(round.First, round.Last, new EventFilter { Sensors = [sensor], Kinds = [EventKind.Solved] })]
            : [];

    public static long StartOf(StoredEvent solved) => solved.TimeNs - (long)Math.Round(1e9 * SecondsOf(solved));

    /// <param name="own">A sensor's events of this round, up to the current moment.</param>
    /// <returns>Null unless it, or the leader that it has elected, takes time to decide.</returns>
    public static Explanation? Explain(ViewRequest request, TracedRound round, List<StoredEvent> own)
    {
        if (own is not [var first, ..])
        {
            return null;
        }

        var leader = own.FindLast(e => e.Kind == EventKind.Election)?.Peer ?? first.Sensor;
        var decisions = DecisionsOf(request, leader, round);
        if (decisions.Count == 0)
        {
            return null;
        }

        var leads = leader == first.Sensor;
        var shown = decisions.Find(e => e.Number >= request.Now.Number) ?? decisions[^1];
        List<Reason> reasons = [new(Describe(shown, leads ? "It" : $"Its leader, {leader},"), Event: shown.Number)];
        if (decisions.Count > 1)
        {
            reasons.Add(new Reason(FormattableString.Invariant(
                $"That is one of {decisions.Count} decisions in this round, which take {decisions.Sum(SecondsOf):#,0.######} s in all.")));
        }

        return new Explanation(leads ? "How long does it compute?" : "How long does it wait?", reasons);
    }

    private static double SecondsOf(StoredEvent solved) => solved.Real("seconds") ?? 0;

    private static string Describe(StoredEvent solved, string who)
    {
        var stretch = FormattableString.Invariant($"{who} computes for {SecondsOf(solved):#,0.######} s, from {StartOf(solved) / 1e9:#,0.######} s on");
        return solved.Real("needed_seconds") is { } needed
            ? FormattableString.Invariant($"{stretch}. Then the round ends, and the decision is given up: it needs {needed:#,0.######} s.")
            : $"{stretch}. The decision is for {solved.Field("sensors")} sensors.";
    }
}

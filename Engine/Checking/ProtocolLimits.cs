using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Engine;

/// <summary>Refuses what one protocol cannot do, though others can. docs/scenario.md lists these limits.</summary>
internal static class ProtocolLimits
{
    /// <exception cref="InputException">The network is past one.</exception>
    public static void Check(Network network, Protocol protocol)
    {
        // Stored runs must replay, and release 1.1 refused none of this.
        if (network.Scenario.KeepsErrorsOf(ReleaseVersion.OneOne))
        {
            return;
        }

        CheckDelivery(network.Scenario, protocol);
        if (protocol is Desk or Lbp or DependencyGraph)
        {
            CheckNeighbours(network, protocol);
        }

        if (protocol is CardeiDistributed or LuSuda || (protocol is Lbp && !network.Scenario.CountsSensors))
        {
            CheckWeighedPoints(network, protocol);
        }

        if (protocol is Planner or Cooperative)
        {
            CheckTargets(network, protocol);
        }

        if (protocol is Mudilco)
        {
            CheckMultiRound(network);
        }

        if (protocol is Peco)
        {
            CheckPerimeters(network);
        }

        if (protocol is Peas)
        {
            CheckWakings(network);
        }

        if (protocol is Covers && !network.Scenario.CountsSensors && CoverMethod.Named(network.Scenario.Get(Covers.Method)) is { HeedsWeights: false } method)
        {
            throw new InputException(
                $"covers cannot use the method {method.Name} here. {CoverMethod.WhyNoWeights}{Advice.Line("to use it", (Covers.Method, CoverMethod.Exact.Name))}");
        }

        if (protocol is Covers && network.Field.Subregions == 1 && network.Targets is null)
        {
            FieldInstances.CheckSize(network.Count, network.Grid.Count);
        }

        if (protocol is Cardei && network.Field.Subregions == 1 && network.Targets is null)
        {
            FieldInstances.CheckSize(network.Count, network.Grid.Count, protocol.Name);
        }
    }

    private static void CheckDelivery(Scenario scenario, Protocol protocol)
    {
        if (scenario.HasSink && protocol is { DeliversReports: true, ActsWhileSensing: false })
        {
            throw new InputException(
                $"{protocol.Name} declares {nameof(Protocol.DeliversReports)} without {nameof(Protocol.ActsWhileSensing)}. Its OnSensing is never called, "
                + "so no report could reach the sink. Declare both, or declare neither to have the reports routed for you.");
        }
    }

    private static void CheckNeighbours(Network network, Protocol protocol)
    {
        if (new SpatialIndex(network.Positions, network.Scenario.RadioRange).CrowdedTriples() > Limits.NeighbourTriples)
        {
            throw new InputException(
                $"The sensors have too many radio neighbours for {protocol.Name}. The limit is {Limits.NeighbourTriples:N0} triples that share "
                + $"a square one radio range wide, as {(int)Math.Cbrt(Limits.NeighbourTriples):N0} sensors in one square have. "
                + "Enlarge the field, deploy fewer sensors, or lower radio.range.");
        }
    }

    private static void CheckWeighedPoints(Network network, Protocol protocol)
    {
        var stepsInReach = network.Scenario.SensingReach / network.Scenario.GridStep;
        var seen = TargetsOfAverageSensor(network) ?? Math.Min(network.Grid.Count, Math.PI * stepsInReach * stepsInReach);
        if (seen > Limits.WeighedPointsOfSensor || seen * network.Count > Limits.WeighedPoints)
        {
            throw new InputException(
                $"Each of {Wording.Count(network.Count, "sensor")} sees about {seen:N0} points. The limits for {protocol.Name} are "
                + $"{Limits.WeighedPointsOfSensor:N0} for each, and {Limits.WeighedPoints:N0} in all. "
                + "Use fewer sensors or targets, or a larger metrics.grid_step.");
        }
    }

    private static void CheckMultiRound(Network network)
    {
        var fullest = network.Outline.FullestSubregion;
        if (fullest > Limits.SensorsInMultiRoundSubregion && network.Scenario.Get(Mudilco.Horizon) > 1)
        {
            throw new InputException(
                $"One subregion would hold {fullest:N0} sensors; the limit for mudilco is {Limits.SensorsInMultiRoundSubregion:N0}. "
                + "Raise field.subregions, or deploy fewer sensors.");
        }
    }

    private static void CheckPerimeters(Network network)
    {
        for (var subregion = 0; subregion < network.Field.Subregions; subregion++)
        {
            var members = network.MembersOf(subregion);
            if (Math.Pow(members.Count, 4) > Limits.PerimeterWork && WorkAmong(members) is > Limits.PerimeterWork and var work)
            {
                throw new InputException(
                    $"The circles of subregion {subregion + 1} cut each other too often for peco: its search would be {work / Limits.PerimeterWork:N1} "
                    + "times as long as the limit allows. Raise field.subregions, or deploy fewer sensors.");
            }
        }

        double WorkAmong(IEnumerable<int> sensors)
        {
            Point[] centres = [.. sensors.Select(sensor => network.Positions[sensor])];
            var index = new SpatialIndex(centres, 2 * network.Scenario.SensingRange);
            return centres.Select(centre => (double)index.Near(centre).Length).Sum(circles => circles * circles * circles);
        }
    }

    private static void CheckTargets(Network network, Protocol protocol)
    {
        if (TargetsOfAverageSensor(network) is not { } seen)
        {
            return;
        }

        var usualEffort = Planner.Effort.Default;
        var affordableEffort = usualEffort * (Limits.TargetsOfPlannedSensor / seen);
        if (Math.Min(network.Scenario.Get(Planner.Effort), usualEffort) > affordableEffort)
        {
            // Half of it leaves room for other seeds.
            throw new InputException(
                $"The average sensor sees {seen:N0} targets. At the default protocol.effort, the limit for {protocol.Name} is {Limits.TargetsOfPlannedSensor:N0}. "
                + $"Use fewer targets, or lower the effort.{Advice.Line("for a shorter search", (Planner.Effort, 1000 * (int)(affordableEffort / 2000)))}");
        }
    }

    /// <returns>Null without targets.</returns>
    private static double? TargetsOfAverageSensor(Network network) => network.Targets?.SeenBy.Sum(sensors => (double)sensors) / network.Count;

    private static void CheckWakings(Network network)
    {
        var scenario = network.Scenario;
        var seconds = scenario.Get(Keys.RoundSeconds);
        var wakings = network.Count * scenario.Get(Peas.ProbeRate) * seconds;
        var most = Math.Max(Limits.Wakings, (double)Limits.WakingsOfSensor * network.Count);
        if (wakings > most)
        {
            // As often in a round as at the default keys.
            var rate = Math.Max(Peas.LeastRate, Peas.ProbeRate.Default * Keys.RoundSeconds.Default / seconds);
            throw new InputException(
                $"In a round of {seconds:#,0.###} s, the sleepers of peas could wake {wakings:N0} times; the limit is {most:N0}. "
                + $"Lower protocol.probe_rate, or round.seconds.{Advice.Line("to probe less often", (Peas.ProbeRate, rate))}");
        }
    }
}

using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>What the page loads once: the field, and the rounds with their coverage.</summary>
internal static class RunRoute
{
    private const int MostRounds = 20_000;

    public static object Describe(ViewRequest request)
    {
        var (trace, network) = (request.Trace, request.Field.Network);
        if (trace.Count == 0)
        {
            throw new InputException($"The trace of run {trace.RunNumber} has no events{(trace.LimitedTo == "" ? ", as no sensor could start." : $": it is limited to {trace.LimitedTo}. Add --replay to record all of it.")}");
        }

        var traced = trace.Rounds().Take(MostRounds).ToList();
        List<EventKind> kinds = [.. Enum.GetValues<EventKind>().Where(trace.Has)];
        var first = trace.RoundOf(trace.At(1));
        var shownFirst = trace.Failure is null ? trace.Leaders(first.First, first.Last).FirstOrDefault() ?? trace.At(first.Last) : trace.At(trace.Count);
        return new
        {
            Run = trace.RunNumber,
            TracedRuns = Trace.RunsIn(trace.Results),
            Protocol = network.Scenario.Get(Keys.Protocol),
            Seed = trace.Run.Long("seed"),
            trace.Fingerprint,
            trace.Failure,
            Events = trace.Count,
            trace.LimitedTo,
            Sensors = network.Count,
            SensorsInFrame = FrameRoute.MostSensors,
            network.Field,
            Boundary = network.Scenario.Terrain?.Boundary.Select(shape => shape.Rings) ?? [],
            Obstacles = network.Scenario.Terrain?.Obstacles.Select(shape => shape.Rings) ?? [],
            network.Scenario.SensingRange,
            network.Scenario.CoverageK,
            network.Scenario.Sensing.IsGraded,
            HasPluginSensing = trace.Results.HasPluginSensing(trace.Run),
            Targets = network.Targets?.Count ?? 0,
            network.Sink,
            network.Scenario.RadioRange,
            UsesCsma = network.Scenario.Mac.TracesFrames,
            FullBatteryJ = network.Outline.FullestJ,
            trace.PacketTypes,
            Kinds = kinds,
            Breakpoints = Breakpoints(trace, network.Scenario, kinds),
            Rounds = traced,
            Coverage = trace.Results.Database
                .Query("SELECT * FROM rounds WHERE run = @1 AND round <= @2 ORDER BY round", trace.RunNumber, Math.Max(MostRounds, traced[^1].Round))
                .Select(round => CoverageMetric.All.ToDictionary(KeyOf, metric => round[metric.Name] as double? ?? 0)),
            FurtherCoverages = CoverageMetric.Further.Where(metric => metric.PointsIn(network) is not null).Select(KeyOf),
            FirstSensor = request.Field.IsSink(shownFirst.Sensor) ? request.Field.IdOf(0) : shownFirst.Sensor,
        };
    }

    private static string KeyOf(CoverageMetric metric) => metric.OneWord.ToLowerInvariant();

    /// <summary>Those that its protocol can reach, on its radio and with its faults.</summary>
    private static IEnumerable<string> Breakpoints(Trace trace, Scenario scenario, List<EventKind> kinds)
    {
        var sends = kinds.Contains(EventKind.Send);
        (string Name, bool IsReachable)[] breakpoints =
        [
            ("leaders", trace.Leaders(1, trace.Count).Any() && kinds.Contains(EventKind.Solve)),
            ("loss", kinds.Contains(EventKind.Loss) || (sends && scenario.LosesPackets)),
            ("collision", sends && scenario.Mac.TracesFrames),
            ("failure", kinds.Contains(EventKind.Failure) || scenario.Get(Keys.FailureProbability) > 0),
            ("sensor", true),
            ("filter", true),
            ("coverage", trace.Failure is null),
        ];
        return breakpoints.Where(breakpoint => breakpoint.IsReachable).Select(breakpoint => breakpoint.Name);
    }
}

using WsnActors.Model;

namespace WsnActors.Benchmarks;

/// <summary>What one round's traffic came to, or the mean of many.</summary>
internal sealed record RadioFigures(double Delivered, double DelaySeconds, double AccessFailures, double Retries)
{
    public static RadioFigures MeanOf(IReadOnlyList<RadioFigures> rounds) => new(
        rounds.Average(round => round.Delivered), rounds.Average(round => round.DelaySeconds), rounds.Average(round => round.AccessFailures), rounds.Average(round => round.Retries));

    public static RadioFigures MeanOf(RunResult result) => MeanOf(
    [
        .. result.Rounds.Select(round => round.Tally.Traffic.Single())
            .Select(tally => new RadioFigures(tally.Delivered, tally.DelaySeconds / Math.Max(1, tally.Completed), tally.AccessFailures, tally.Retries)),
    ]);
}

/// <summary>One comparison with ns-3: random sensors in a square, with a radio range of 10 m and packets of 14 bytes.</summary>
/// <param name="Rounds">Each is a repetition.</param>
internal sealed record RadioCase(string Traffic, string Propagation, int Sensors, double Side, double Jitter, int Rounds, double RelayJitter = 0, int Burst = 1)
{
    private const double Range = 10;

    private static readonly int[] Undivided = [1, 1];

    public static IReadOnlyList<string> Propagations { get; } = ["range", "log-distance"];

    public static IReadOnlyList<RadioCase> All { get; } =
    [
        .. from propagation in Propagations
           from size in new[] { (Sensors: 25, Rounds: 1000), (Sensors: 75, Rounds: 300), (Sensors: 150, Rounds: 100) }
           from jitter in new[] { 0, 0.1, 1 }
           select new RadioCase("broadcast", propagation, size.Sensors, 25, jitter, size.Rounds),
        new("broadcast", "log-distance", 100, 250, 0.1, 200),
        new("flood", "range", 25, 25, 1, 200, RelayJitter: 0.01),
        new("flood", "range", 75, 25, 1, 30, RelayJitter: 0.1),
        new("flood", "range", 75, 25, 5, 30, RelayJitter: 1),
        .. from traffic in new[] { "to-first", "to-next" }
           from place in new[] { (Propagation: "range", Side: 14), (Propagation: "log-distance", Side: 25) }
           from load in new[] { (Jitter: 0.0, Burst: 1), (Jitter: 0.1, Burst: 3) }
           select new RadioCase(traffic, place.Propagation, 25, place.Side, load.Jitter, 1000, Burst: load.Burst),
    ];

    /// <summary>The first cells of its row.</summary>
    public string Name => FormattableString.Invariant(
        $"{Traffic}{(Burst > 1 ? $" × {Burst}" : "")} | {Propagation} | {Sensors} in {Side:0} m | {Jitter}{(Traffic == "flood" ? $", {RelayJitter}" : "")}");

    /// <summary>Points of delivery by which the two simulators may differ.</summary>
    public double Tolerance => Traffic == "flood" ? 4 : 2;

    public Scenario On(Scenario defaults) => defaults
        .With("protocol.name", "probe").With("protocol.traffic", Traffic).With("protocol.burst", Burst).With("protocol.ring", Sensors)
        .With("seed", Sensors).With("deployment.sensors", Sensors).With("field.width", Side).With("field.height", Side).With("field.subregions", Undivided)
        .With("radio.mac", "csma").With("radio.mode", Traffic == "flood" ? "flood" : "direct").With("radio.propagation", Propagation).With("radio.range", Range)
        .With("radio.jitter", Jitter).With("radio.relay_jitter", RelayJitter)
        .With("energy.initial", 1e9).With("stop.max_rounds", Rounds).With("output.detail", "summary");

    /// <summary>As a percentage of the most that could be: for a broadcast by range the pairs in range, else all that it is meant for.</summary>
    public double DeliveryOf(RadioFigures figures, Point[] positions) => 100 * figures.Delivered / Burst / MostDelivered(positions);

    private int MostDelivered(Point[] positions) => (Traffic, Propagation) switch
    {
        ("to-first", _) => Sensors - 1,
        ("to-next", _) => Sensors,
        ("broadcast", "range") => positions.Sum(one => positions.Count(other => one.IsWithin(Range, other)) - 1),
        _ => Sensors * (Sensors - 1),
    };
}

using WsnActors.Actors;

namespace WsnActors.Benchmarks;

/// <summary>A scenario at one of the stated limits, and the caps under which it must run.</summary>
/// <param name="Keys">Settings, with spaces between them.</param>
internal sealed record LimitCase(string Name, string Keys)
{
    private const string OneRound = "stop.max_rounds=1";

    /// <summary>Exact decisions of a large region take as long as their nodes, which a warning tells the user to limit.</summary>
    private const string FewNodes = "solver.max_nodes=1";

    public static IReadOnlyList<LimitCase> OfShape { get; } =
    [
        new("500,000,000 crowded pairs", $"{Sensors(22_000, 4.9, 4.9, 16, 16)} {FewNodes} {OneRound}") { IsLong = true },
        new("64 primary points", $"sensing.primary_points={SixtyFourPoints()} {OneRound}"),
        new("25,000,000 interfering pairs", $"{Sensors(5000, 204, 204, 16, 16)} radio.mac=csma radio.propagation=log-distance {OneRound}"),
        new("100,000,000 grid points", $"metrics.grid_step=0.0036 {OneRound}"),
        new("1,000,000 targets", $"targets.count=1000000 {OneRound}"),
        new("10,000 targets in a disk", $"targets.count=180000 {OneRound}"),
        new("k = 32", $"coverage.k=32 {Sensors(600, 50, 25, 4, 4)} {OneRound}"),
        new("2,000 in a subregion", $"{Sensors(2000, 180, 90, 1, 1)} {FewNodes} {OneRound}"),
        new("1,000 in a subregion", $"{Sensors(1000, 130, 64, 1, 1)} {FewNodes} {OneRound}"),
        new("400 in a subregion", $"{Sensors(400, 50, 25, 1, 1)} {FewNodes} {OneRound}"),
        new("500 flooding", $"{Sensors(500, 90, 45, 1, 1)} radio.mode=flood {FewNodes} {OneRound}"),
        new("25,000,000 pairs", $"{Sensors(4900, 9.9, 9.9, 4, 4)} {FewNodes} {OneRound}"),
        new("30,000,000,000 triples", $"{Sensors(3100, 9.9, 9.9, 3, 2)} {FewNodes} {OneRound}"),
        new("1,000,000 subregions", $"field.subregions=[1000,1000] output.detail=summary {OneRound}"),
        new("1,000,000 ranges a side", $"field.width=5000000 field.height=5 {OneRound}"),
        new("100,000 rounds", $"{Sensors(1, 4, 4, 1, 1)} energy.initial=1190000"),
        new("rounds of a day", $"round.seconds=86400 {OneRound}"),
        new("rounds of 100,000,000 s", $"round.seconds=1e8 {OneRound}"),
        new("rounds of 0.001 s", $"round.seconds=0.001 {OneRound}"),
    ];

    public static IReadOnlyList<LimitCase> Coupled { get; } =
    [
        new("1,000,000 coupled sensors", $"{Sensors(1_000_000, 2887.5, 2887.5, 231, 231)} {OneRound}")
        {
            Gigabytes = 16,
            IsLong = true,
            CouplesAll = true,
        },
    ];

    public static IReadOnlyList<LimitCase> OfLongRuns { get; } =
    [
        new("10,000,000 sensors", $"{Sensors(10_000_000, 9137.5, 9137.5, 731, 731)} {OneRound}")
        {
            MostTime = TimeSpan.FromSeconds(90),
            IsLong = true,
        },
        new("1,000,000,000 sensor-rounds", $"{Sensors(10_000, 287.5, 287.5, 23, 23)} {LongLife(100_000)} output.detail=summary")
        {
            MostTime = TimeSpan.FromSeconds(30),
            IsLong = true,
        },
        new("20,000,000 in full detail", $"{Sensors(200, 50, 25, 4, 2)} {LongLife(100_000)} output.detail=full")
        {
            MostTime = TimeSpan.FromSeconds(30),
            IsLong = true,
        },
    ];

    public int Gigabytes { get; init; } = 8;

    /// <summary>Of CPU time.</summary>
    public TimeSpan MostTime { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The whole run may take hours, so it is enough that it shows progress within its time.</summary>
    public bool IsLong { get; init; }

    /// <summary>A protocol whose subregions keep to themselves gets a shared channel, which couples them.</summary>
    public bool CouplesAll { get; init; }

    public IEnumerable<string> KeysFor(Protocol protocol)
    {
        List<string> keys = [.. Keys.Split(' ')];
        if (protocol.DeliversReports)
        {
            keys.Add("sink.position=centre");
        }
        else if (CouplesAll && !protocol.IsLocalized && !protocol.CrossesBorders)
        {
            keys.AddRange(["radio.mac=csma", "radio.propagation=range"]);
        }

        return keys;
    }

    private static string Sensors(int count, double width, double height, int columns, int rows) =>
        $"deployment.sensors={count} field.width={width} field.height={height} field.subregions=[{columns},{rows}]";

    private static string LongLife(int rounds) => $"energy.initial={12 * rounds} stop.max_rounds={rounds}";

    /// <summary>A square of 8 by 8 points inside the disk.</summary>
    private static string SixtyFourPoints()
    {
        var offsets = Enumerable.Range(0, 8).Select(step => -0.7 + (0.2 * step)).ToList();
        var points = offsets.SelectMany(x => offsets.Select(y => $"[{x:0.0},{y:0.0}]"));
        return $"[{string.Join(',', points)}]";
    }
}

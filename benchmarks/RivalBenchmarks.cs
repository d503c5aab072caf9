using WsnActors.Actors;
using WsnActors.Model;

namespace WsnActors.Benchmarks;

/// <summary>Finds the settings of examples/rivals.toml, and counts the rivals' workers.</summary>
internal static class RivalBenchmarks
{
    /// <summary>The example has the seeds 1 to 20.</summary>
    private const int FirstSeed = 1001;

    private const int Topologies = 20;

    /// <summary>No rival keeps 95% of the area covered for as long.</summary>
    private const int MostRounds = 12;

    private static readonly string[] Windows = Each("protocol.window", "1", "0.01", "0.03", "0.1", "0.3", "3", "10", "20");

    private static readonly string[] RegionsAndPoints = Cross(
        Each("field.subregions", "[4,4]", "[2,2]", "[2,1]", "[1,1]"),
        Each("sensing.primary_points", "13", "25"));

    /// <summary>Eight settings for each rival that has keys. The first has its default keys, and 4 × 4 subregions.</summary>
    private static readonly Dictionary<string, string[]> Settings = new()
    {
        ["dilco"] = RegionsAndPoints,
        ["greedy"] = RegionsAndPoints,
        ["mudilco"] = Cross(Each("field.subregions", "[4,4]", "[2,2]"), Each("protocol.horizon", "3", "2"), Each("sensing.primary_points", "13", "25")),
        ["peco"] =
        [
            .. Cross(["field.subregions=[4,4]"], Each("protocol.alpha", "0.6", "1.6")),
            .. Cross(Each("field.subregions", "[2,2]", "[2,1]"), Each("protocol.alpha", "4", "16", "64")),
        ],
        ["lbp"] = Windows,
        ["cardei-distributed"] = Windows,
        ["lu-suda"] = Windows,
        ["dependency-graph"] = Each("protocol.covers", "8", "2", "3", "4", "6", "12", "16", "32"),
        ["gallais"] = Cross(Each("protocol.variant", "po", "pn", "pr", "pnr"), Each("protocol.window", "1", "10")),
        ["desk"] = Windows,
        ["off-duty"] = Windows,
        ["gaf"] = Each("protocol.cell_side", "4.4721", "3.6", "4.2", "5", "5.6", "6.25", "7.2", "8.4"),
        ["peas"] =
        [
            "protocol.probing_range=4",
            "protocol.probing_range=3.5",
            .. Cross(
                Each("protocol.probing_range", "3", "3.5", "4"),
                ["protocol.wake_rate=0.5 protocol.probe_rate=0.5", "protocol.wake_rate=2 protocol.probe_rate=2"]),
        ],
    };

    public static async Task Tuning()
    {
        await using var simulator = new Simulator();
        Console.WriteLine("| protocol | best setting | `area_lifetime95` | of the first setting | of all eight |\n|---|---|---|---|---|");
        foreach (var (protocol, settings) in Settings)
        {
            var means = new List<double>();
            foreach (var setting in settings)
            {
                var results = await RunAsync(simulator, $"protocol.name={protocol} stop.max_rounds={MostRounds} {setting}", Topologies);
                means.Add(results.Average(result => result.AreaLifetime95));
            }

            var best = means.IndexOf(means.Max());
            Console.WriteLine($"| `{protocol}` | `{settings[best]}` | {means[best]:0.00} | {means[0]:0.00} | {string.Join(", ", means)} |");
        }
    }

    /// <summary>In round 1, on the field of OGDC's authors. Each cell has the ideal radio, and then CSMA/CA.</summary>
    public static async Task Workers()
    {
        const string Field = "field.height=50 sensing.range=10 stop.max_rounds=1";
        string[] rivals =
        [
            "ogdc",
            "lbp protocol.window=20",
            "dependency-graph protocol.window=20",
            "gallais protocol.variant=pr protocol.window=10",
            "gallais protocol.window=20",
            "desk protocol.window=20",
            "off-duty protocol.window=20",
            "gaf",
            "peas protocol.wake_rate=0.5",
        ];
        await using var simulator = new Simulator();
        Console.WriteLine("| protocol | 100 sensors | 300 | 1,000 |\n|---|---|---|---|");
        foreach (var rival in rivals)
        {
            Console.WriteLine($"| `{rival}` | {await OnBothRadios(100)} | {await OnBothRadios(300)} | {await OnBothRadios(1000)} |");

            async Task<string> OnBothRadios(int sensors) => $"{await Count(sensors, "ideal"):0}, {await Count(sensors, "csma"):0}";

            async Task<double> Count(int sensors, string mac)
            {
                var results = await RunAsync(simulator, $"protocol.name={rival} {Field} deployment.sensors={sensors} radio.mac={mac}", seeds: 5);
                return results.Average(result => result.Rounds[0].Tally.Active);
            }
        }
    }

    private static string[] Each(string key, params string[] values) => [.. values.Select(value => $"{key}={value}")];

    private static string[] Cross(params string[][] axes) =>
        axes.Aggregate((settings, axis) => [.. settings.SelectMany(setting => axis.Select(next => $"{setting} {next}"))]);

    private static Task<RunResult[]> RunAsync(Simulator simulator, string assignments, int seeds)
    {
        var scenario = simulator.Defaults.With(assignments.Split(' ').Select(TomlReader.ReadAssignment));
        return Task.WhenAll(Enumerable.Range(FirstSeed, seeds).Select(seed => simulator.RunAsync(scenario.With("seed", seed))));
    }
}

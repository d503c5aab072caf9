using System.Text.RegularExpressions;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Guards against change: the examples' fingerprints, the documented keys, and a released results file.</summary>
public sealed class ExampleTests : IDisposable
{
    private const string OneShortSeed = "--set sweep.runs=1 --set stop.max_rounds=4";

    private readonly Sandbox box = new();

    public static TheoryData<string, string, string> Examples => new()
    {
        { "paper", $"sweep {OneShortSeed}", "63431761f326ff7a" },
        { "compare", $"sweep {OneShortSeed}", "8135018676cbf765" },
        { "subregions", $"sweep {OneShortSeed}", "bd08095b37ce32d2" },
        { "traffic", $"sweep {OneShortSeed} --set deployment.sensors=60", "acf9945f33901f31" },
        { "planner", $"sweep {OneShortSeed} --set protocol.effort=10000 --set deployment.sensors=120", "59d8a16ec0d761cf" },
        { "mudilco", $"sweep {OneShortSeed} --set deployment.sensors=30", "605cbf9e889ced98" },
        { "radio", $"sweep {OneShortSeed} --set deployment.sensors=60", "7d3cfae2bfbe2de2" },
        { "long-life", $"sweep {OneShortSeed} --set deployment.sensors=100", "945fa2b95351fedb" },
        { "targets", $"sweep {OneShortSeed} --set deployment.sensors=60 --set protocol.effort=20000", "337aa685eb5cfb3f" },
        { "rivals", "sweep --set sweep.runs=1 --set stop.max_rounds=2 --set deployment.sensors=40 --set protocol.effort=10000", "57f0736a596de196" },
        { "leach", $"sweep {OneShortSeed}", "da8983880e3fed1a" },
        { "site", $"sweep {OneShortSeed} --set deployment.sensors=60 --set protocol.effort=10000", "8058983d30a32475" },
        { "sunlight", "sweep --set sweep.runs=1 --set stop.max_rounds=12 --set deployment.sensors=30", "7cdfe61f70538728" },
        { "thesis", $"sweep {OneShortSeed} --set protocol.effort=10000", "72d554837980f39a" },
        { "all-paid", "sweep --set sweep.runs=1 --set stop.max_rounds=2 --set protocol.effort=10000", "54881c57bddf31e5" },
        { "faults", "run", "698ea53eda81e0ef" },
        { "million", "run --sensors 1875 --set field.width=125 --set field.height=125 --set field.subregions=[10,10]", "3c85ec8e53782c9d" },
    };

    public void Dispose() => box.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_scaled_down_keeps_its_fingerprint(string name, string command, string pinned)
    {
        box.Wsn($"init {name}").Succeeded();
        box.Wsn($"{command} {name}.toml --out r").Succeeded();
        var all = new Fingerprint();
        box.Export("r", "runs").ForEach(run => all.Add(Convert.ToInt64(run["fingerprint"], 16)));
        Assert.True(pinned == $"{all}", $"{name} now has the fingerprint {all}");
    }

    [Fact]
    public void Every_example_is_pinned() => Assert.Equal(
        Directory.GetFiles(Path.Combine(Sandbox.Repository, "examples"), "*.toml").Select(Path.GetFileNameWithoutExtension).Order(), Examples.Select(row => (string)row[0]).Order());

    [Fact]
    public void The_commented_scenario_states_the_defaults_and_is_not_overwritten()
    {
        box.Wsn("init").Succeeded();
        box.Wsn("init").Failed(2, "already exists");
        box.Wsn("init papr").Failed(2, "Did you mean paper?");
        var uncommented = Regex.Replace(File.ReadAllText(box.PathOf("scenario.toml")), @"^#(\w+ = )", "$1", RegexOptions.Multiline);
        Assert.Contains("\nrange = 5\n", uncommented);
        Assert.Equal(Sim.Scenario().ToString(), Sim.Scenario().WithFile(box.Write("all.toml", uncommented)).ToString());
    }

    [Fact]
    public void The_scenario_reference_lists_the_keys_that_the_code_declares() => Assert.Equal(
        box.Wsn("keys --format markdown").Succeeded().Out.TrimEnd(),
        Regex.Match(File.ReadAllText(Path.Combine(Sandbox.Repository, "docs/scenario.md")).ReplaceLineEndings("\n"), @"\| key \| unit .*?(?=\n\n)", RegexOptions.Singleline).Value);

    /// <summary>The fixture was written by release 1.0.0 and is never regenerated.</summary>
    [Fact]
    public async Task A_format_1_file_opens_whole_and_a_newer_format_is_refused_by_name()
    {
        Directory.CreateDirectory(box.PathOf("r"));
        File.Copy(Path.Combine(Sandbox.Repository, "tests/Fixtures/format-1.db"), box.PathOf("r/results.db"));
        string[] empty = ["failed_runs", "outdated_runs", "radio_time", "delays", "targets", "metrics", "run_metrics", "sensor_metrics", "modes"];
        Assert.All(Results.ExportTables.Names.Except(empty), table => Assert.NotEmpty(box.Export("r", table)));
        Assert.Equal(["hall", "=desk", "Küche", "007", "roof"], System.Text.Json.JsonElement.Parse(box.Wsn("export r sensors --format json").Out).EnumerateArray().Take(5).Select(s => $"{s.GetProperty("id")}"));
        Assert.Contains("sensor Küche receives INFO", box.Wsn("trace r").Succeeded().Out);
        box.Wsn("report r").Succeeded();
        Assert.Contains("matches", box.Wsn("trace r --run 2").Succeeded().Error);
        await using (var viewer = await Viewer.ViewerServer.StartAsync(new(box.PathOf("r"), 1), 0))
        {
            using var client = new HttpClient { BaseAddress = new Uri(viewer.Url) };
            Assert.Contains("Why", await client.GetStringAsync($"/api/sensor?id=hall&at={box.Wsn("trace r --round 1").Out.Count(c => c == '\n')}"));
        }

        using (var database = new Results.Database(box.PathOf("r/results.db"), Microsoft.Data.Sqlite.SqliteOpenMode.ReadWrite))
        {
            database.Execute("PRAGMA user_version = 4");
        }

        Assert.All(["export r runs", "report r", "trace r", "view r"], command => box.Wsn(command).Failed(2, "format version 4", "update wsn"));
    }
}

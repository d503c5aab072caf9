using System.Text;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Tests;

/// <summary>Broken files give a result or a clear message. WSN_SEEDS sets how many of each are tried.</summary>
public sealed class FuzzTests : IDisposable
{
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("WSN_SEEDS") ?? "200");

    private static readonly string[] Splinters =
        ["\"", ",", ";", "\t", " ", "\n", "#", "-", ".", "e999", "NaN", "[", "]", "{", "}", "=", "\\", "\0", "\uFEFF", "é", "0", "99999999999999999999", "1e-320", "(", "'", "true", "inf", "1979-05-27", "\\ud800"];

    private static readonly Dictionary<string, string> KeysByFile = new()
    {
        ["targets.csv"] = "targets.file",
        ["site"] = "field.boundary",
        ["sun"] = "energy.harvest",
        ["walls"] = "field.obstacles",
    };

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("d.csv", "# lab\nid,X (m),y,energy\na,1.5,2,30\n\"b\",7.25,3,41\nc,4,9.5,25\n")]
    [InlineData("d.csv", "1 1,5 2\n2 7,25 3\n3 4 9,5\n")]
    [InlineData("d.csv", "name;lat;lon\na;48,8501;2,3501\nb;48,8502;2,3502\n")]
    [InlineData("d.json", "{\"nodes\": [{\"id\": \"a\", \"x\": 1.5, \"y\": 2},\n{\"id\": 2, \"x\": 7, \"y\": 3}]}")]
    [InlineData("d.csc", FileFormatTests.Cooja)]
    [InlineData("d.kml", FileFormatTests.Kml)]
    [InlineData("d.geojson", FileFormatTests.GeoJson)]
    [InlineData("d.tcl", FileFormatTests.Ns2)]
    [InlineData("d.cc", FileFormatTests.Ns3)]
    [InlineData("d.tsp", FileFormatTests.Tsp)]
    [InlineData("d.txt", "now=+0.0ns node=0 pos=1.5:2:0 vel=0:0:0\nnow=+1e9ns node=1 pos=7:3:0 vel=0:0:0\n")]
    [InlineData("ranges.csv", "id,x,y,range (m)\na,1.5,2,4\nb,7,3,6.5\n", "sensing.range=file")]
    [InlineData("targets.csv", "name,x,y\ndoor,1.5,2\nsafe,7,3\n", "deployment.sensors=20")]
    [InlineData("site", SiteFileTests.Wkt, "deployment.sensors=20")]
    [InlineData("site", SiteFileTests.GeoJson, "deployment.sensors=20")]
    [InlineData("site", SiteFileTests.Kml, "deployment.sensors=20")]
    [InlineData("walls", SiteFileTests.Wkt, "deployment.sensors=20")]
    [InlineData("sun", SunFileTests.Pvgis, "deployment.sensors=5", "round.seconds=3600")]
    [InlineData("sun", SunFileTests.Epw, "deployment.sensors=5", "round.seconds=3600")]
    [InlineData("d.dat", "0 0.0 3.5 8\n1 0.0 12 6\n0 2.5 9 9\n")]
    [InlineData("s.toml", "seed = 3\ndeployment.sensors = 6\n[field]\nwidth = 20.5\nsubregions = [2, 1]\n[radio]\nmode = \"flood\"\nloss = 0.1\n[energy]\ninitial = [24, 60]\n[[failures.script]]\nsensor = 2\nround = 1\nwhen = 'before_info'\n[sweep]\nruns = 2\nvary = { \"sensing.range\" = [5, 4] }\n")]
    [InlineData("s.toml", "deployment.sensors = 6\n[sweep.vary]\nradio.loss = { from = 0, to = 0.2, step = 0.1 }\n[[sweep.cases]]\nname = 'a'\nsink.position = [1, 2]\n[[sweep.cases]]\nsensing = { range = [3, 6] }\ntargets.count = 4\n")]
    public async Task A_mutated_file_gives_a_result_or_a_clear_error(string name, string sample, params string[] assignments)
    {
        var (accepted, refused) = (0, 0);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var bytes = Mutate(Encoding.UTF8.GetBytes(sample), new Random(seed));
            File.WriteAllBytes(box.PathOf(name), bytes);
            try
            {
                var scenario = name == "s.toml"
                    ? StudyReader.Read(Sim.Scenario(), Scenario.ReadFile(box.PathOf(name)), []).Combinations[^1].Scenario
                    : Sim.Scenario(assignments).With(KeysByFile.GetValueOrDefault(name, "deployment.file"), box.PathOf(name));
                var files = new DeploymentFiles();

                // Large networks are valid, but would not be quick.
                if (scenario.RandomSensors <= 150 && Sim.Protocols.BuildNetwork(files.Complete(scenario), files) is { Grid.Count: < 100_000, Field.Subregions: < 1000 })
                {
                    await Sim.Shared.RunAsync(scenario.With("stop.max_rounds", 2));
                }

                accepted++;
            }
            catch (InputException)
            {
                refused++;
            }
            catch (Exception e)
            {
                Assert.Fail($"seed {seed}: {Encoding.UTF8.GetString(bytes)}\n{e}");
            }
        }

        Assert.True(accepted > 2 && refused > 10, $"{accepted} accepted, {refused} refused");
    }

    [Fact]
    public void A_damaged_workbook_gives_its_sensors_or_a_clear_error()
    {
        const string Row = "<row r='1'><c r='A1'><v>1.5</v></c><c r='B1'><v>2</v></c></row><row r='2'><c r='A2'><v>7</v></c><c r='B2'><v>3</v></c></row>";
        var problems = Enumerable.Range(0, Seeds).Select(seed =>
        {
            var random = new Random(seed);
            var content = seed % 2 == 0
                ? Mutate(Files.XlsxOfXml([("S", Row)]), random)
                : Files.XlsxOfXml([("S", Encoding.UTF8.GetString(Mutate(Encoding.UTF8.GetBytes(Row), random)))]);
            var problem = Record.Exception(() => Files.Read(content));
            Assert.True(problem is null or InputException, $"seed {seed}: {problem}");
            return problem;
        });
        Assert.InRange(problems.Count(problem => problem is null), 10, Seeds - 10);
    }

    [Fact]
    public void A_damaged_shapefile_gives_its_site_or_a_clear_error()
    {
        var scenario = Sim.Scenario("deployment.sensors=5").With("field.boundary", SiteFileTests.WriteShapefile(box, SiteFileTests.Wkt, system: null));
        var parts = new[] { "site.shp", "site.dbf" }.Select(name => (Path: box.PathOf(name), Whole: File.ReadAllBytes(box.PathOf(name)))).ToList();
        var refused = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var (path, whole) = parts[seed % 2];
            byte[] bytes = [.. whole];
            Enumerable.Range(0, 3).ToList().ForEach(_ => bytes[random.Next(bytes.Length)] = (byte)random.Next(256));
            File.WriteAllBytes(path, seed % 10 < 2 ? bytes[..random.Next(bytes.Length)] : bytes);
            var problem = Record.Exception(() => NetworkBuilder.Build(scenario, new DeploymentFiles(), undivided: true));
            Assert.True(problem is null or InputException, $"seed {seed}: {problem}");
            refused += problem is null ? 0 : 1;
            File.WriteAllBytes(path, whole);
        }

        Assert.InRange(refused, 10, Seeds - 10);
    }

    [Fact]
    public void A_damaged_database_gives_its_data_or_a_clear_error()
    {
        var whole = File.ReadAllBytes(Path.Combine(Sandbox.Repository, "tests/Fixtures/format-1.db"));
        var refused = 0;
        for (var seed = 0; seed < Seeds / 5; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = seed % 6 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            Enumerable.Range(0, seed % 6 * 12).ToList().ForEach(_ => bytes[random.Next(bytes.Length)] = (byte)random.Next(256));
            File.WriteAllBytes(box.PathOf("results.db"), bytes);
            var problem = Record.Exception(() =>
            {
                using var results = ResultsReader.Open(box.Folder);
                ExportTables.Names.ToList().ForEach(table => TableFormats.WriteCsv(ExportTables.Read(results, table), Stream.Null));
                new TraceFormats(1, 60, new Trace(results, 1).Between(1, long.MaxValue), Stream.Null).Write("text");
                var report = new StudyReport(results, new StudyStatistics(results), drawsAll: false);
                report.AddTo(report.NewPage("Study"));
            });
            Assert.True(problem is null or InputException, $"seed {seed}: {problem}");
            refused += problem is null ? 0 : 1;
        }

        Assert.True(refused > 5);
    }

    [Fact]
    public void A_damaged_archive_or_incidence_file_gives_its_content_or_a_clear_error()
    {
        Try(Files.Zip(("doc.kml", FileFormatTests.Kml)), bytes => Files.Read(bytes));
        Try("3\n2 # targets\n1.5 2 1\n1\n1 2\n2\n"u8.ToArray(), bytes =>
        {
            File.WriteAllBytes(box.PathOf("i.txt"), bytes);
            Solver.InstanceFile.Read(box.PathOf("i.txt"), k: 1, share: 1);
        });
    }

    [Fact]
    public async Task A_damaged_grid_or_filter_gives_its_rows_or_a_clear_error()
    {
        var plan = new Studies.StudyPlan().With("deployment.sensors", 5).Case("a", ("radio.loss", 0.5)).Vary("protocol.name", "gaf", "off-duty");
        await Studies.SimulatorStudies.RunStudyAsync(Sim.Shared, plan, box.Folder);
        Try("1,2-3, 2"u8.ToArray(), bytes => Export("rounds", Encoding.UTF8.GetString(bytes)));

        using var database = new Database(box.PathOf("results.db"), Microsoft.Data.Sqlite.SqliteOpenMode.ReadWrite);
        database.Execute("PRAGMA synchronous = OFF");
        Try(Encoding.UTF8.GetBytes((string)database.Scalar("SELECT value FROM meta WHERE key = 'grid'")!), bytes =>
        {
            database.Execute("UPDATE meta SET value = @1 WHERE key = 'grid'", Encoding.UTF8.GetString(bytes));
            Export("paired", runs: null);
        });

        void Export(string table, string? runs)
        {
            using var results = ResultsReader.Open(box.Folder);
            LatexTable.Write(ColumnPicks.ForPrint(ExportTables.Read(results, table, new RunFilter(results, runs)), results.VariedKeys, []), Stream.Null);
        }
    }

    private static void Try(byte[] sample, Action<byte[]> read)
    {
        read(sample);
        var refused = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var bytes = Mutate(sample, new Random(seed));
            var problem = Record.Exception(() => read(bytes));
            Assert.True(problem is null or InputException, $"seed {seed}: {Encoding.UTF8.GetString(bytes)}\n{problem}");
            refused += problem is null ? 0 : 1;
        }

        Assert.InRange(refused, 10, Seeds - 1);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            var at = random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, at + random.Next(12));
            bytes = random.Next(7) switch
            {
                0 => [.. bytes[..at], .. bytes[end..]],
                1 => [.. bytes[..end], .. bytes[at..]],
                2 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                3 => bytes[..at],
                _ => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]), .. bytes[at..]],
            };
        }

        return bytes;
    }
}

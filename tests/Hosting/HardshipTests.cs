using System.Text;
using WsnActors.Actors;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Tests;

/// <summary>Broken files, tight machines and impatient users: the outcome is a result or a clear message.</summary>
public sealed class HardshipTests : IDisposable
{
    private static readonly string[] Splinters =
        ["\"", ",", ";", "\t", " ", "\n", "#", "-", ".", "e999", "NaN", "[", "]", "{", "}", "=", "\\", "\0", "\uFEFF", "é", "0", "99999999999999999999", "1e-320", "(", "'", "true", "inf", "1979-05-27", "\\ud800"];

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
    [InlineData("d.dat", "0 0.0 3.5 8\n1 0.0 12 6\n0 2.5 9 9\n")]
    [InlineData("s.toml", "seed = 3\ndeployment.sensors = 6\n[field]\nwidth = 20.5\nsubregions = [2, 1]\n[radio]\nmode = \"flood\"\nloss = 0.1\n[energy]\ninitial = [24, 60]\n[[failures.script]]\nsensor = 2\nround = 1\nwhen = 'before_info'\n[sweep]\nruns = 2\nvary = { \"sensing.range\" = [5, 4] }\n")]
    public async Task A_mutated_file_gives_a_result_or_a_clear_error(string name, string sample)
    {
        var (accepted, refused) = (0, 0);
        for (var seed = 0; seed < 500; seed++)
        {
            var bytes = Mutate(Encoding.UTF8.GetBytes(sample), new Random(seed));
            File.WriteAllBytes(box.PathOf(name), bytes);
            try
            {
                var scenario = name == "s.toml" ? Study.From(Sim.Scenario(), Scenario.ReadFile(box.PathOf(name)), []).Run(1).Scenario : Sim.Scenario().With("deployment.file", box.PathOf(name));

                // Large networks are valid, but would not be quick.
                if (scenario.RandomSensors <= 150 && new ProtocolCatalog([]).BuildNetwork(scenario, new DeploymentFiles()) is { Grid.Count: < 100_000, Field.Subregions: < 1000 })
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

        Assert.True(accepted > 5 && refused > 10, $"{accepted} accepted, {refused} refused");
    }

    [Fact]
    public void A_damaged_workbook_gives_its_sensors_or_a_clear_error()
    {
        const string Row = "<row r='1'><c r='A1'><v>1.5</v></c><c r='B1'><v>2</v></c></row><row r='2'><c r='A2'><v>7</v></c><c r='B2'><v>3</v></c></row>";
        var problems = Enumerable.Range(0, 600).Select(seed =>
        {
            var random = new Random(seed);
            var content = seed % 2 == 0
                ? Mutate(Files.XlsxOfXml([("S", Row)]), random)
                : Files.XlsxOfXml([("S", Encoding.UTF8.GetString(Mutate(Encoding.UTF8.GetBytes(Row), random)))]);
            var problem = Record.Exception(() => Files.Read(content));
            Assert.True(problem is null or InputException, $"seed {seed}: {problem}");
            return problem;
        });
        Assert.InRange(problems.Count(problem => problem is null), 10, 590);
    }

    [Fact]
    public void A_damaged_database_gives_its_data_or_a_clear_error()
    {
        var whole = File.ReadAllBytes(Path.Combine(Sandbox.Repository, "tests/Fixtures/format-1.db"));
        var refused = 0;
        for (var seed = 0; seed < 60; seed++)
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
                StudyReport.Of(results, new StudyStatistics(results));
            });
            Assert.True(problem is null or InputException, $"seed {seed}: {problem}");
            refused += problem is null ? 0 : 1;
        }

        Assert.True(refused > 10);
    }

    [Theory]
    [InlineData("run --sensors 10000001", "10,000,000")]
    [InlineData("run --sensors 10000000", "field.subregions")]
    [InlineData("run --set field.width=1e5 --set field.height=1e5", "metrics.grid_step")]
    [InlineData("run --set field.subregions=[2000,2000]", "1,000,000")]
    [InlineData("run --sensors 5000000 --protocol gaf", "1,000,000")]
    [InlineData("run --set energy.initial=1e9", "100,000")]
    [InlineData("run --deployment huge.csv", "256 MB")]
    [InlineData("run huge.toml", "1 MB")]
    [InlineData("solve --sensors 5000000", "2,000")]
    public void A_limit_is_refused_within_100_MB(string arguments, string words)
    {
        box.Environment["DOTNET_GCHeapHardLimit"] = "0x6400000";
        foreach (var name in new[] { "huge.csv", "huge.toml" })
        {
            using var sparse = File.Create(box.PathOf(name));
            sparse.SetLength(arguments.Contains(name) ? 300 << 20 : 0);
        }

        box.Wsn(arguments).Failed(2, words);
    }

    [Fact]
    public void Running_out_of_memory_is_said_plainly()
    {
        box.Environment["DOTNET_GCHeapHardLimit"] = "0x3000000";
        box.Wsn("run --sensors 100000 --protocol gaf --set field.width=1000 --set field.height=1000").Failed(1, "Out of memory");
    }

    [UnixFact]
    public void A_closed_pipe_a_full_output_and_an_unwritable_folder_end_cleanly()
    {
        box.Wsn("run --trace --out r").Succeeded();
        foreach (var command in new[] { "export r schedule", "trace r", "trace r --format jsonl", "keys" })
        {
            var outcome = box.StartProgram("sh", "-c", $"('{Sandbox.Command}' {command}; echo \"exit $?\" >&2) | head -c 10").Wait();
            Assert.Equal((10, "exit 0\n"), (outcome.Out.Length, outcome.Error));
        }

        box.Wsn("run --out r/results.db/below").Failed(2, "Cannot write to the folder");
        box.StartProgram("sh", "-c", $"trap '' XFSZ; ulimit -f 20; DOTNET_EnableWriteXorExecute=0 exec '{Sandbox.Command}' run --trace --out r --force").Wait().Failed(1, "space");
        Assert.Equal(1, box.FinishedRuns("r"));
    }

    [UnixFact]
    public void Ctrl_C_ends_each_long_command_with_130_and_leaves_no_half_result()
    {
        Assert.All(
            [("run --sensors 1400 --out r", "done"), ("solve --sensors 700", "warning"), ("view --port 0", "Ctrl-C"), ("node --port 0", "ready")],
            ((string Command, string Sign) c) => Assert.Equal(130, box.Start(c.Command).AwaitText(c.Sign).Signal("INT").Wait().Code));
        Assert.Empty(Directory.GetFileSystemEntries(box.Folder));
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

namespace WsnActors.Tests;

/// <summary>Tight machines and impatient users: the outcome is a result or a clear message.</summary>
public sealed class HardshipTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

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
    [Trait("Category", "Slow")]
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
    [Trait("Category", "Slow")]
    public void Ctrl_C_ends_each_long_command_with_130_and_leaves_no_half_result()
    {
        Assert.All(
            [("run --sensors 1400 --out r", "done"), ("solve --sensors 700", "warning"), ("view --port 0", "Ctrl-C"), ("node --port 0", "ready")],
            ((string Command, string Sign) c) => Assert.Equal(130, box.Start(c.Command).AwaitText(c.Sign).Signal("INT").Wait().Code));
        Assert.Empty(Directory.GetFileSystemEntries(box.Folder));
    }
}

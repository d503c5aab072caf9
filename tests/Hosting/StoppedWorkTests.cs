namespace WsnActors.Tests;

/// <summary>What is left of a long run or sweep that is stopped.</summary>
[Trait("Category", "Slow")]
public sealed class StoppedWorkTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [UnixFact]
    public void The_same_command_continues_from_the_finished_tiles_also_after_a_kill_in_mid_write()
    {
        string[] runs =
        [
            "run --sensors 150000 --set field.width=1100 --set field.height=1100 --set field.subregions=[88,88] --threads 1",
            "run --protocol gaf --sensors 60000 --set field.width=700 --set field.height=700 --threads 1 --tiles 16",
        ];
        foreach (var (place, run) in runs.Index())
        {
            var folder = $"results/run-{place + 1}";
            var first = box.Start(run);
            first.Await("kept tiles", () => KeptIn(folder).Length > 0);
            first.Signal("INT").Wait().Failed(130, $"saved in {folder}; the same command continues");

            var kept = Assert.Single(KeptIn(folder));
            File.WriteAllBytes(kept, File.ReadAllBytes(kept)[..^5]);
            Assert.Contains($"Continuing {folder}", box.Wsn(run).Succeeded().Error);
            Assert.Empty(KeptIn(folder));
            box.Wsn($"{run.Replace("--threads 1", "")} --out calm --force").Succeeded();
            Assert.Equal(box.ExportText("calm", "runs"), box.ExportText(folder, "runs"));
        }
    }

    [UnixFact]
    public void A_coupled_run_keeps_its_finished_rounds_as_a_result_that_is_marked_and_can_be_replayed()
    {
        string[] layouts = ["--sensors 300", "--sensors 600 --set field.width=1200 --set field.height=8 --tiles 2 --threads 2"];
        foreach (var layout in layouts)
        {
            var run = $"run --protocol gaf {layout} --set energy.initial=[200000,300000] --set output.detail=summary";
            box.Start($"{run} --out cut").AwaitText("done").Signal("INT").Wait().Failed(130, "cut short by the user after round");
            var stopped = Assert.Single(box.Export("cut", "runs"));
            box.Wsn($"{run} --set stop.max_rounds={stopped["rounds"]} --out capped --force").Succeeded();
            var capped = box.Export("capped", "runs")[0];
            Assert.Equal((capped["fingerprint"], "1"), (stopped["fingerprint"], stopped["stopped_early"]));
            Assert.Equal(box.ExportText("capped", "rounds"), box.ExportText("cut", "rounds"));
            Assert.Contains("cut short by the user", File.ReadAllText(box.PathOf("cut/report.html")));
            Assert.Contains("matches", box.Wsn("trace cut --trace-rounds 1").Succeeded().Error);
            Directory.Delete(box.PathOf("cut"), recursive: true);
        }

        // A whole result is never replaced by less.
        var whole = box.ExportText("capped", "runs");
        box.Start("run --protocol gaf --set energy.initial=[400000,500000] --set output.detail=summary --out capped --force").AwaitText("done").Signal("TERM").Wait();
        Assert.Equal((whole, 1), (box.ExportText("capped", "runs"), box.FinishedRuns("capped/cut-short")));
    }

    [UnixFact]
    public void A_sweep_on_one_thread_finishes_its_oldest_run_before_it_begins_the_next()
    {
        // The first run is by far the longest, so it would end last if the runs shared the thread.
        box.Write("s.toml", "protocol.name = 'gaf'\nenergy.initial = [90000, 99000]\noutput.detail = 'summary'\nsweep.vary.stop.max_rounds = [3000, 1, 2, 50000]");
        var sweep = box.Start("sweep s.toml --threads 1 --out r");
        sweep.Await("a finished run", () => box.FinishedRuns("r") > 0);
        sweep.Signal("INT").Wait();
        Assert.Equal("3000", box.Export("r", "runs")[0]["rounds"]);
    }

    private string[] KeptIn(string folder) => Directory.Exists(box.PathOf(folder)) ? Directory.GetFiles(box.PathOf(folder), "unfinished-*.tiles") : [];
}

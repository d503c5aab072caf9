namespace WsnActors.Tests;

/// <summary>Workers that die, join and come back, as real processes.</summary>
[Collection(nameof(Alone))]
[Trait("Category", "Slow")]
public sealed class FailoverTests : IDisposable
{
    private readonly Sandbox box = new();
    private readonly TestCluster cluster = new();

    public void Dispose()
    {
        cluster.Dispose();
        box.Dispose();
    }

    [UnixFact]
    public void A_first_worker_that_is_restarted_without_contacts_finds_back_into_the_cluster()
    {
        var first = cluster.Add();
        var others = Enumerable.Range(0, 2).Select(_ => box.Start($"node --port 0 --threads 1 --join {first.Address}").AwaitText("ready")).ToList();
        first.Process.Signal("TERM").Wait().Succeeded();
        others.ForEach(other => other.AwaitText($"{first.Address} is gone"));

        var restarted = box.Start($"node --port {first.Address.Split(':')[1]} --threads 1").AwaitText("joining again");
        restarted.Await("a second start", () => restarted.Out.Split("ready").Length > 2);
        Assert.Equal(3, cluster.Status(first).Count);
    }

    [UnixFact]
    public void A_plugins_runs_outlast_a_killed_worker_and_the_user_is_told()
    {
        BuggyProtocolTests.CopyPluginTo(box);
        var plugin = $"--plugin {box.PathOf("BuggyProtocols.dll")}";
        var survivor = cluster.Add(plugin, threads: 8);
        var killed = cluster.Add(plugin, threads: 8);
        box.Write("s.toml", "protocol.name = 'gossip'\ndeployment.sensors = 100\noutput.detail = 'summary'\nsweep.runs = 200");
        var sweep = box.Start($"sweep s.toml {plugin} --out there {cluster.Join} --min-nodes 2");
        sweep.Await("a finished run", () => box.FinishedRuns("there") > 0);
        killed.Process.Signal("KILL");

        var outcome = sweep.Wait().Succeeded();
        Assert.Contains($"Worker {killed.Address} was lost. Its unfinished runs start again elsewhere.", outcome.Error);
        Assert.Contains(survivor.Address, outcome.Out);
        box.Wsn($"sweep s.toml {plugin} --out here").Succeeded();
        Assert.Equal(box.ExportText("here", "runs"), box.ExportText("there", "runs"));
    }

    [UnixFact]
    public void A_coupled_field_starts_again_when_a_worker_with_one_of_its_tiles_is_killed()
    {
        cluster.Add();
        cluster.Add();
        const string Run = "run --protocol gaf --set energy.initial=[3000,4000] --set output.detail=summary --set stop.max_rounds=800";
        var run = box.Start($"{Run} --out there {cluster.Join} --min-nodes 2 --tiles 2").AwaitText("done");
        run.Signal("STOP");

        // Of equally idle workers, the run has gone to the one with the lower address.
        cluster.Workers.MaxBy(worker => worker.Address, StringComparer.Ordinal)!.Process.Signal("KILL");
        var outcome = run.Signal("CONT").Wait().Succeeded();
        Assert.Contains("was lost. Its tiles start again elsewhere.", outcome.Error);
        box.Wsn($"{Run} --out here").Succeeded();
        Assert.Equal(box.ExportText("here", "runs"), box.ExportText("there", "runs"));
    }

    [UnixFact]
    public void Workers_that_join_make_no_run_start_again_and_a_large_worker_gets_a_run_for_each_thread()
    {
        var first = cluster.Add(threads: 24);
        const string Large = "deployment.sensors = 10000\nfield = { width = 300, height = 300, subregions = [1, 1] }\nprotocol.name = 'gaf'";
        box.Write("s.toml", $"{Large}\nenergy.initial = [90000, 99000]\noutput.detail = 'summary'\nsweep.runs = 25");
        var sweep = box.Start($"sweep s.toml --out r {cluster.Join}");
        sweep.Await("24 runs at once", () => Status(first, "subregions") == 24);

        box.Write("other.conf", "wsn.build-label = other");
        cluster.Add($"--config {box.PathOf("other.conf")}");
        var joined = cluster.Add();
        sweep.AwaitText("is refused");
        sweep.Await("the last run on the new worker", () => Status(joined, "subregions") == 1);

        // A run that had started again would have ended its tile.
        Assert.Equal((24, 0), (Status(first, "subregions"), Status(first, "subregions_done")));
    }

    private int Status(Worker worker, string column) =>
        cluster.Status(worker).Single(member => member.GetProperty("address").GetString() == worker.Address).GetProperty(column).GetInt32();
}

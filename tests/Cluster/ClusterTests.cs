namespace WsnActors.Tests;

[Collection(nameof(Alone))]
[Trait("Category", "Slow")]
public sealed class ClusterTests : IDisposable
{
    private const string LargeNetwork = "run --sensors 6000 --set field.width=225 --set field.height=225 --set field.subregions=[18,18] --set radio.loss=0.05";

    private readonly Sandbox box = new();
    private readonly TestCluster cluster = new();

    public ClusterTests() => box.Write("s.toml", "[sweep]\nruns = 6\n[sweep.vary]\ndeployment.sensors = [40, 120]\nprotocol.name = ['dilco', 'desk']");

    public void Dispose()
    {
        cluster.Dispose();
        box.Dispose();
    }

    [Fact]
    public void One_two_and_three_workers_give_the_local_results_for_two_jobs_at_once()
    {
        box.Wsn("sweep s.toml --out sweep0").Succeeded();
        box.Wsn($"{LargeNetwork} --out run0").Succeeded();
        for (var count = 1; count <= 3; count++)
        {
            cluster.Add();
            var where = $"--join {cluster.Workers[0].Address} --min-nodes {count}";
            var (sweep, run) = (box.Start($"sweep s.toml --out sweep{count} {where}"), box.Start($"{LargeNetwork} --out run{count} {where}"));
            Assert.All([sweep.Wait(), run.Wait()], job => Assert.All(cluster.Workers, worker => Assert.Contains(worker.Address, job.Succeeded().Out)));
            AssertSame("sweep0", $"sweep{count}", "runs", "schedule");
            AssertSame("run0", $"run{count}", "runs", "sensors", "traffic");
        }

        var status = cluster.Status(cluster.Workers[2]);
        Assert.All(status, member => Assert.Equal(("up", 0), (member.GetProperty("state").GetString(), member.GetProperty("subregions").GetInt32())));
        Assert.Equal(cluster.Workers[0].Address, Assert.Single(status, member => member.GetProperty("roles").GetString() == "worker coordinator").GetProperty("address").GetString());
    }

    [Fact]
    public void A_coupled_field_on_two_workers_gives_the_local_results_and_trace()
    {
        BuggyProtocolTests.CopyPluginTo(box);
        var plugin = $"--plugin {box.PathOf("BuggyProtocols.dll")}";
        cluster.Add(plugin);
        cluster.Add(plugin);
        string[] protocols =
        [
            "desk",
            "gossip",
            "cooperative --trace-rounds 2 --set protocol.effort=5000",
            "cooperative --set protocol.effort=5000 --set protocol.adaptive=true --set radio.energy=states --set compute.seconds=0.5 --set sink.position=centre",
            "dilco --set radio.mac=csma --set radio.jitter=0.02 --set radio.energy=states --trace-rounds 1",
            "ogdc --set sink.position=centre --set data.fusion=true",
            "leach --set sink.position=[0,-20]",
        ];
        foreach (var protocol in protocols)
        {
            var run = $"run {plugin} --protocol {protocol} --sensors 80 --set radio.loss=0.1 --set stop.max_rounds=3 --trace --force --out ";
            box.Wsn(run + "here").Succeeded();
            var summary = box.Wsn($"{run}there {cluster.Join} --min-nodes 2 --tiles 4").Succeeded().Out;
            Assert.All(cluster.Workers, worker => Assert.Matches($@"{worker.Address} +[01] +[123]\n", summary));
            AssertSame("here", "there", "runs", "sensors", "sensor_traffic", "radio_time", "delays");
            Assert.True(box.Wsn("trace here").Succeeded().Out == box.Wsn("trace there").Out);
        }

        box.Write("site.kml", SiteFileTests.Kml);
        box.Write("site.toml", "sensing.range = 12\nfield.boundary = 'site.kml'\nfield.obstacles = [[5.0008,50],[5.0009,50],[5.0009,50.0004]]");
        box.Write("sun.csv", SunFileTests.Pvgis);
        const string Sunny = "--set energy.harvest=sun.csv --set round.seconds=600 --set energy.panel_area=0.001 --set energy.source=shade";
        const string Modes = "--set sensing.angle=120 --set sensing.levels=[[12,12],[8,6]] --set protocol.effort=5000 --set stop.max_rounds=4";
        string[] cases =
        [
            $"dilco --set field.subregions=[3,3] {Sunny}", $"lbp {Sunny}", "greedy --set energy.mains=[3]",
            $"cooperative {Modes} --set sensing.model=elfes", $"lbp {Modes} --set sensing.model=ring",
            $"cardei-distributed {Modes} --set sensing.headings=1", $"planner {Modes} --set sink.position=centre",
        ];
        foreach (var protocol in cases)
        {
            box.Wsn($"run site.toml {plugin} --protocol {protocol} --force --out here").Succeeded();
            box.Wsn($"run site.toml {plugin} --protocol {protocol} --force --out there {cluster.Join} --min-nodes 2 --tiles 4").Succeeded();
            AssertSame("here", "there", "runs", "sensors", "schedule");
        }

        foreach (var radio in new[] { "radio.loss=0.1", "radio.mac=csma" })
        {
            var overlapping = $"run --protocol gaf --sensors 900 --set field.width=500 --set field.height=20 --set {radio} --force --out ";
            box.Wsn(overlapping + "here").Succeeded();
            var summary = box.Wsn($"{overlapping}there {cluster.Join} --min-nodes 2 --tiles 4").Succeeded().Out;
            Assert.All(cluster.Workers, worker => Assert.Matches($@"{worker.Address} +[01] +[123]\n", summary));
            AssertSame("here", "there", "runs", "sensors", "sensor_traffic", "radio_time", "delays");
        }

        const string OwnChannels = "run --set radio.mac=csma --set radio.channels=per-subregion --set radio.mode=flood --set field.subregions=[4,2] --force --out ";
        box.Wsn(OwnChannels + "here").Succeeded();
        box.Wsn($"{OwnChannels}there {cluster.Join} --min-nodes 2 --tiles 4").Succeeded();
        AssertSame("here", "there", "runs", "sensor_traffic", "radio_time", "delays");
    }

    [UnixFact]
    [Trait("Category", "Soak")]
    public void A_run_that_crashes_its_worker_is_given_up_at_the_second_and_the_sweep_goes_on()
    {
        BuggyProtocolTests.CopyPluginTo(box);
        box.Write("crash.toml", "protocol.name = 'buggy'\ndeployment.sensors = 30\nsweep.vary.protocol.bug = ['none', 'tallies', 'recurses', 'watches-trace']");
        var plugin = $"--plugin {box.PathOf("BuggyProtocols.dll")}";
        Enumerable.Range(0, 3).ToList().ForEach(_ => cluster.Add(plugin));
        box.Wsn($"sweep crash.toml {plugin} --out r {cluster.Join} --min-nodes 3").Failed(1, "Run 3 (seed 1) failed: The run was given up", "1 of 4 runs failed");
        Assert.Equal((3, 2), (box.FinishedRuns("r"), cluster.Workers.Count(worker => worker.Process.HasExited)));
    }

    [Fact]
    public void A_protocols_fault_and_a_long_decision_reach_the_job_as_they_do_locally()
    {
        BuggyProtocolTests.CopyPluginTo(box);
        cluster.Add($"--plugin {box.PathOf("BuggyProtocols.dll")}");
        const string Run = $"run {BuggyProtocolTests.Buggy}throws --sensors 40 --trace --out ";
        box.Wsn(Run + "here").Failed(1);
        box.Wsn($"{Run}there {cluster.Join}").Failed(1, "OnPacket threw KeyNotFoundException at");
        Assert.Equal(box.Wsn("trace here").Out, box.Wsn("trace there").Succeeded().Out);
        box.Start($"run --sensors 1500 {cluster.Join}").AwaitText("nodes, gap");
    }

    [Fact]
    [Trait("Category", "Soak")]
    public void Workers_that_claim_thousands_of_threads_share_a_job()
    {
        cluster.Add(threads: 1000);
        cluster.Add(threads: 1000);
        const string Run = "run --sensors 12000 --set field.width=320 --set field.height=320 --set field.subregions=[60,60] --set stop.max_rounds=2 --out ";
        box.Wsn(Run + "here").Succeeded();
        var summary = box.Wsn($"{Run}there {cluster.Join} --min-nodes 2").Succeeded().Out;
        Assert.All(cluster.Workers, worker => Assert.Contains(worker.Address, summary));
        AssertSame("here", "there", "runs");
    }

    [Fact]
    public void A_deployment_a_result_and_a_trace_larger_than_a_frame_get_through()
    {
        var random = new Random(2);
        box.Write("big.csv", "x,y\n" + string.Join('\n', Enumerable.Range(0, 9000).Select(_ => $"{300 * random.NextDouble()},{300 * random.NextDouble()}")));
        cluster.Add();
        box.Wsn("run --deployment big.csv --protocol gaf --set stop.max_rounds=3 --trace-rounds 2 --out here").Succeeded();
        Assert.Matches(@"\d{3},\d{3} bytes sent", box.Wsn($"run --deployment big.csv --protocol gaf --set stop.max_rounds=3 --trace-rounds 2 --out there {cluster.Join}").Succeeded().Out);
        AssertSame("here", "there", "runs", "schedule");
        Assert.True(box.Wsn("trace here").Succeeded().Out == box.Wsn("trace there").Out);
    }

    [UnixFact]
    [Trait("Category", "Soak")]
    public void A_sweep_outlasts_workers_that_join_die_freeze_and_leave()
    {
        // The sweep is suspended while a worker starts, so that it cannot finish first on a fast machine.
        const int Runs = 900;
        box.Write("long.toml", $"deployment.sensors = 170\noutput.detail = 'summary'\nsweep.runs = {Runs}");
        var (coordinator, killed, frozen) = (cluster.Add(), cluster.Add(), cluster.Add());
        var sweep = box.Start($"sweep long.toml --out there {cluster.Join} --min-nodes 3");

        Disturb(() => killed.Process.Signal("KILL"), () => coordinator.Process.AwaitText($"{killed.Address} is gone"));
        Worker joined = null!;
        Disturb(() => { }, () => joined = cluster.Add());
        Disturb(() => coordinator.Process.Signal("KILL"), () => joined.Process.AwaitText($"{coordinator.Address} is gone"));
        Disturb(() => frozen.Process.Signal("STOP"), () => joined.Process.AwaitText($"{frozen.Address} is gone"));
        Disturb(() => frozen.Process.Signal("CONT"), () => frozen.Process.Await("a second start", () => frozen.Process.Out.Split("ready").Length > 2));
        Disturb(() => joined.Process.Signal("TERM"), () => joined.Process.Wait().Succeeded());

        var summary = sweep.Wait().Succeeded().Out;
        Assert.Contains(joined.Address, summary);
        Assert.DoesNotContain("; 0 replayed", summary);
        box.Wsn("sweep long.toml --out here").Succeeded();
        AssertSame("here", "there", "runs");

        void Disturb(Action strike, Action aftermath)
        {
            var before = box.FinishedRuns("there");
            sweep.Await("more runs", () => box.FinishedRuns("there") > before + 20);
            strike();

            // Asked first, since a sweep that is suspended in a commit keeps the file locked.
            Assert.True(box.FinishedRuns("there") < Runs);
            sweep.Signal("STOP");
            aftermath();
            sweep.Signal("CONT");
        }
    }

    [UnixFact]
    [Trait("Category", "Soak")]
    public void Saturated_solvers_miss_no_heartbeat_and_stop_when_their_job_dies()
    {
        var (first, second) = (cluster.Add(), cluster.Add());
        var job = box.Start($"run --sensors 3600 --set field.subregions=[3,2] --set field.width=75 --set field.height=50 {cluster.Join} --min-nodes 2");
        job.Await("both workers busy", () => cluster.Status(first).All(member => member.GetProperty("subregions").GetInt32() > 0));

        // Twice the pause that the failure detector accepts.
        Thread.Sleep(10_000);
        Assert.False(job.HasExited);
        job.Signal("KILL");
        first.Process.Await("idle workers", () => cluster.Status(first).All(member => member.GetProperty("jobs").GetInt32() == 0 && member.GetProperty("heap_mb").GetInt32() < 100));
        box.Wsn($"run --sensors 40 {cluster.Join} --min-nodes 2").Succeeded();
        Assert.DoesNotContain("unreachable", first.Process.Error + second.Process.Error);
    }

    [UnixFact]
    public void Losing_every_worker_keeps_the_finished_runs_and_the_sweep_can_be_continued()
    {
        box.Write("quick.conf", "wsn.workers-lost-timeout = 1s");
        var only = cluster.Add();
        var sweep = box.Start($"sweep s.toml --set sweep.runs=40 --out r {cluster.Join} --config quick.conf");
        sweep.Await("a finished run", () => box.FinishedRuns("r") > 0);
        only.Process.Signal("KILL");
        sweep.Wait().Failed(1, "Every worker was lost", "the same command continues");
        Assert.Contains("Continuing", box.Wsn("sweep s.toml --set sweep.runs=40 --out r").Succeeded().Error);
        Assert.Equal(160, box.FinishedRuns("r"));
    }

    private void AssertSame(string expected, string actual, params string[] tables) =>
        Assert.All(tables, table => Assert.True(box.ExportText(expected, table) == box.ExportText(actual, table), $"{table} of {actual}"));
}

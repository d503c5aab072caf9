namespace WsnActors.Tests;

/// <summary>wsn sweep --part, and wsn merge.</summary>
public sealed class PartTests : IDisposable
{
    private readonly Sandbox box = new();

    public PartTests() =>
        box.Write("s.toml", "stop.max_rounds = 3\n[sweep]\nruns = 5\n[sweep.vary]\ndeployment.sensors = [20, 40]\nprotocol.name = ['greedy', 'gaf']");

    public void Dispose() => box.Dispose();

    [Fact]
    public void Merged_parts_are_one_sweep_name_what_is_missing_and_can_grow()
    {
        box.Wsn("sweep s.toml --part 1/3").Succeeded();
        box.Wsn("sweep s.toml --part 3/3").Succeeded();
        Directory.CreateDirectory(box.PathOf("results/s-parts/2"));
        const string Merge = "merge results/s-parts/3 results/s-parts/2 results/s-parts/1 --out merged";
        box.Wsn(Merge).Failed(1, "still lacks part 2 of 3");
        Assert.Contains("merged without part 2 of 3", box.Wsn("export merged runs").Succeeded().Error);

        box.Wsn("sweep s.toml --part 2/3").Succeeded();
        Execute("results/s-parts/2", "DELETE FROM runs WHERE run = (SELECT MIN(run) FROM runs)");
        foreach (var table in Results.Schema.RunTables.Select(table => table.Name).Append("lifetimes"))
        {
            Execute("results/s-parts/2", $"DELETE FROM {table} WHERE run NOT IN (SELECT run FROM runs)");
        }

        box.Wsn(Merge).Failed(1, "still lacks 1 run of part 2");
        Assert.Contains("6 runs finished, 1 to go", box.Wsn("sweep s.toml --part 2/3").Succeeded().Error);
        Assert.DoesNotContain("without", box.Wsn(Merge).Succeeded().Error);
        box.Wsn("merge results/s-parts/1 --out merged").Failed(2, "13 runs that these parts lack");
        box.Wsn("sweep s.toml --out whole").Succeeded();
        AssertSame();

        // Each combination has five runs, for three parts.
        var shares = Enumerable.Range(1, 3).SelectMany(part => box.Export($"results/s-parts/{part}", "runs").CountBy(run => run["combination"]));
        Assert.Equal([.. Enumerable.Repeat(1, 4), .. Enumerable.Repeat(2, 8)], shares.Select(share => share.Value).Order());

        const string Grown = "sweep s.toml --set sweep.runs=6 --set sweep.vary.deployment.sensors=[10,20,40]";
        box.Wsn($"{Grown} --part 1/3").Failed(2, "A part cannot grow");
        Assert.Contains("20 runs finished, 16 to go", box.Wsn($"{Grown} --out merged").Succeeded().Error);
        box.Wsn($"{Grown} --out whole").Succeeded();
        AssertSame();

        void AssertSame() => Assert.All(
            ["runs", "paired", "lifetimes", "sensors", "schedule", "traffic", "sensor_traffic"],
            table => Assert.True(box.ExportText("whole", table) == box.ExportText("merged", table), table));
    }

    [Fact]
    public void Parts_that_do_not_belong_together_are_refused()
    {
        box.Wsn("sweep s.toml --part 0/2").Failed(2, "counts from 1");
        box.Wsn("sweep s.toml --part 1/20 --out a").Succeeded();
        box.Wsn("sweep s.toml --part 2/20 --out a").Failed(2, "holds part 1/20");
        box.Wsn("sweep s.toml --part 2/20 --set radio.loss=0.1 --out b").Succeeded();
        box.Wsn("sweep s.toml --part 2/30 --out c").Succeeded();
        box.Wsn("merge a b --out m").Failed(2, "b belongs to another study than a: it has radio.loss = 0.1");
        box.Wsn("merge a c --out m").Failed(2, "one division");
        box.Wsn("merge a a --out m").Failed(2, "both part 1/20");
        box.Wsn("merge a --out b").Failed(2, "b holds other results");
        Assert.False(Directory.Exists(box.PathOf("m")));
    }

    [Fact]
    public void Parts_from_two_builds_of_a_plugin_are_refused_until_the_older_is_redone()
    {
        BuggyProtocolTests.CopyPluginTo(box);
        box.Write("p.toml", "protocol.name = 'gossip'\ndeployment.sensors = 15\nstop.max_rounds = 1\nsweep.runs = 4");
        const string Sweep = "sweep p.toml --plugin BuggyProtocols.dll";
        box.Wsn($"{Sweep} --part 1/2 --out a").Succeeded();
        File.AppendAllText(box.PathOf("BuggyProtocols.dll"), "changed");
        box.Wsn($"{Sweep} --part 2/2 --out b").Succeeded();
        box.Wsn("merge a b --out m").Failed(2, "gossip from another build");
        box.Wsn($"{Sweep} --part 1/2 --out a --redo-changed").Succeeded();
        box.Wsn("merge a b --out m").Succeeded();
        Assert.Equal(4, box.FinishedRuns("m"));
    }

    private void Execute(string folder, string sql)
    {
        using var database = new Results.Database(box.PathOf($"{folder}/results.db"), Microsoft.Data.Sqlite.SqliteOpenMode.ReadWrite);
        database.Execute(sql);
    }
}

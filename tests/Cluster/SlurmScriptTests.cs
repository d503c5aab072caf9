namespace WsnActors.Tests;

/// <summary>The scripts of wsn init slurm, under a stand-in for srun that starts its tasks on this machine.</summary>
[Collection(nameof(Alone))]
[Trait("Category", "Slow")]
public sealed class SlurmScriptTests : IDisposable
{
    /// <summary>Of three nodes, the first never starts and the second is late.</summary>
    private const string Srun = """
        #!/bin/bash
        while [[ $1 == --* ]]; do shift; done
        set -m
        (sleep 600; SLURM_PROCID=0 "$@") & tasks=$!
        (sleep 2; SLURM_PROCID=1 "$@") & tasks="$tasks $!"
        SLURM_PROCID=2 "$@" & tasks="$tasks $!"
        trap 'for task in $tasks; do kill -KILL -- -$task; done' TERM
        wait
        """;

    private readonly Sandbox box = new();

    public SlurmScriptTests()
    {
        box.Write("my study.toml", "deployment.sensors = 30\nsweep.runs = 32");
        box.Wsn("init slurm").Succeeded();
        box.StartProgram(Sandbox.Command, "sweep", "my study.toml", "--out", "whole").Wait().Succeeded();
        box.Environment["PATH"] = $"{box.PathOf("bin")}:{Path.GetDirectoryName(Sandbox.Command)}:{Environment.GetEnvironmentVariable("PATH")}";
    }

    public void Dispose() => box.Dispose();

    [UnixFact]
    public void A_task_of_the_array_computes_its_part()
    {
        box.Environment["SLURM_ARRAY_TASK_ID"] = "3";
        Assert.Contains("Part 3/16 has finished 2 of its 2 runs", box.StartProgram("bash", "slurm/array.sh", "my study.toml").Wait().Succeeded().Out);
        Assert.Equal(2, box.FinishedRuns("results/my study-parts/3"));
    }

    [NeedsFact("openssl")]
    public void The_cluster_works_without_a_node_that_never_comes_and_leaves_nothing_behind()
    {
        box.StartProgram("chmod", "+x", box.Write("bin/srun", Srun)).Wait();
        box.Environment["SLURMD_NODENAME"] = "127.0.0.1";
        box.Environment["SLURM_NNODES"] = "3";
        box.Environment["WSN_TLS"] = box.PathOf("tls");
        var outcome = box.StartProgram("bash", "slurm/cluster.sh", "sweep", "my study.toml", "--out", "there").Wait().Succeeded();
        Assert.Contains("Using 2 workers", outcome.Error);
        Assert.Equal(box.ExportText("whole", "runs"), box.ExportText("there", "runs"));
        Assert.Empty(Directory.GetDirectories(box.Folder, ".wsn-workers-*"));
    }
}

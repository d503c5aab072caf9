using System.Collections.Concurrent;
using System.Text;
using WsnActors.Actors;
using WsnActors.Hosting;
using WsnActors.Messages;
using WsnActors.Model;
using Xunit.Abstractions;

namespace WsnActors.Tests;

/// <summary>The protocol between jobs and workers, on a seeded network in virtual time. WSN_SEEDS sets how many seeds are tried.</summary>
public class SimulatedClusterTests(ITestOutputHelper output)
{
    private const string Job = "job:1";
    private const long Hour = 3_600_000;

    private static readonly Needs Needs = new("1", ["gossip", "buggy"], new() { ["gossip"] = new("Own.dll", "ab"), ["buggy"] = new("Own.dll", "ab") });

    private static readonly Scenario[] Scenarios =
    [
        .. from seed in new[] { 1, 2, 3, VirtualWork.DeadlySeed }
           from protocol in Needs.Protocols
           select Sim.Protocols.Narrow(Sim.Scenario($"seed={seed}", $"protocol.name={protocol}", "deployment.sensors=7", "field.width=18", "field.height=6", "stop.max_rounds=1", "radio.loss=0.1")),
    ];

    [Fact]
    public async Task Each_job_ends_with_the_local_fingerprints_or_an_error_that_its_faults_explain()
    {
        var local = (await Task.WhenAll(Scenarios.Select(scenario => Sim.Shared.RunAsync(scenario)))).Select(result => result.Fingerprint).ToArray();
        var seeds = int.Parse(Environment.GetEnvironmentVariable("WSN_SEEDS") ?? "400");
        var endings = new ConcurrentBag<string>();
        Parallel.For(0, seeds, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            try
            {
                endings.Add(Trial(new Random(seed), local));
            }
            catch (Exception e)
            {
                throw new InvalidOperationException($"Seed {seed}: {e.Message}", e);
            }
        });

        var counts = endings.CountBy(ending => ending).OrderBy(count => count.Key).ToList();
        output.WriteLine(string.Join(", ", counts));
        Assert.Equal(["a run given up", "job stopped", "whole", "whole after replays"], counts.Select(count => count.Key));
    }

    private static string Trial(Random random, string[] local)
    {
        var network = new VirtualNetwork(random);
        var cluster = new VirtualCluster(network, random, Needs);
        string[] workers = [.. Enumerable.Range(1, random.Next(1, 5)).Select(number => $"worker{number}:1")];
        Array.ForEach(workers, cluster.Start);
        var outages = PlanFaults(cluster, workers);

        var isSpread = random.Next(2) == 0;
        List<int> runs = [.. Enumerable.Range(0, isSpread ? 1 : random.Next(1, 12)).Select(_ => random.Next(Scenarios.Length - 2))];
        var deadly = !isSpread && random.Next(4) == 0 ? random.Next(runs.Count) : -1;

        // A repeated request starts its run again, unknown to the job. Akka itself repeats nothing.
        outages += deadly >= 0 && network.Repeats ? 1 : 0;
        var outcomes = new Dictionary<int, ILastWord>();
        Exception? stop = null;
        var dispatcher = cluster.Connect(Job, workers, context => new RunDispatcher(context), () => true, news =>
        {
            stop ??= (news as AbortJob)?.Cause;
            if (news is AboutRun { Payload: ILastWord outcome } about)
            {
                outcomes.Add(about.Run, outcome);
            }
        });
        foreach (var (run, scenario) in runs.Index())
        {
            var request = new SimulateRun(run, Scenarios[run == deadly ? ^1 : scenario], null, null, false, new Spread(1, random.Next(2, 4), isSpread ? 2 : 1, 0));
            dispatcher.Take(new AboutRun(run, request));
        }

        dispatcher.Take(new AllRunsOpened());
        network.RunUntil(() => stop is not null || outcomes.Count == runs.Count || network.Now > Hour);
        Assert.True(network.Now <= Hour, "The job never ends.");
        foreach (var (run, outcome) in outcomes)
        {
            if (outcome is RunFinished finished)
            {
                Assert.Equal(local[runs[run]], Encoding.ASCII.GetString(finished.Rows!.Outcome));
            }
            else
            {
                Assert.True(run == deadly || outages > 0, $"Run {run} failed without cause: {outcome}");
            }
        }

        var isAnyLeft = cluster.Alive.Exists(host => !network.IsCut(Job, host.Identity.Address));
        Assert.True(stop is null || outages > 0 || !isAnyLeft, $"The job stopped without cause: {stop?.Message}");
        Assert.True(outages > 0 || cluster.Crashes <= 2, $"One run killed {cluster.Crashes} workers.");
        return stop is not null ? "job stopped" : outcomes.Values.Any(outcome => outcome is Failed) ? "a run given up" : cluster.Replays > 0 ? "whole after replays" : "whole";
    }

    /// <returns>How many of them may rightly cost a run or the job. A shard that moves, a short outage or one worker out of reach may not.</returns>
    private static int PlanFaults(VirtualCluster cluster, string[] workers)
    {
        var (random, network) = (cluster.Random, cluster.Network);
        var victim = workers[random.Next(workers.Length)];
        void Sometime(Action fault) => network.After(random.Next(12_000), fault);
        void CrashOne(int? restartDelay) => cluster.Alive.FindAll(host => host.Identity.Address == victim).ForEach(host => cluster.Crash(host, restartDelay));

        Enumerable.Range(0, random.Next(3)).ToList().ForEach(_ => Sometime(cluster.MoveAShard));
        switch (random.Next(6))
        {
            case 0:
                return 0;
            case 1:
                Sometime(() => network.Cut((from, _) => from == Job, 15_000));
                return 0;
            case 2 when workers.Length > 1:
                network.Cut((from, to) => (from, to) == (Job, victim), 2 * Hour);
                return 0;
            default:
                var count = random.Next(1, 5);
                for (var i = 0; i < count; i++)
                {
                    var side = workers.Append(Job).Where(_ => random.Next(2) == 0).ToHashSet();
                    Sometime(random.Next(2) == 0
                        ? () => network.Cut((from, to) => side.Contains(from) && !side.Contains(to), random.Next(200_000))
                        : () =>
                        {
                            victim = workers[random.Next(workers.Length)];
                            CrashOne(random.Next(2) == 0 ? null : random.Next(30_000));
                        });
                }

                return count;
        }
    }
}

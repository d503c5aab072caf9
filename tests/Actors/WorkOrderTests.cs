using WsnActors.Engine;

namespace WsnActors.Tests;

/// <summary>What is computed when, and what need not be computed again.</summary>
public class WorkOrderTests
{
    [Fact]
    public void Runs_start_in_order_as_far_as_threads_and_memory_go_and_one_too_large_starts_alone()
    {
        var queue = new RunQueue(threads: 3, bytes: 100);
        var started = "";
        foreach (var (name, bytes) in new[] { ('a', 10), ('b', 10), ('c', 10), ('d', 10), ('e', 500), ('f', 1), ('g', 1) })
        {
            queue.Add(name, bytes, () => started += name);
        }

        Assert.Equal("abc", started);
        Assert.Equal(["abcd", "abcd", "abcd", "abcd", "abcde", "abcdeg"], "bfacde".Select(name =>
        {
            queue.Remove(name);
            return started;
        }));
    }

    [Fact]
    public async Task A_leader_whose_table_is_unchanged_gets_the_same_decision_with_the_time_that_solving_it_took()
    {
        var result = await Sim.Run("field.subregions=[1,1]", "deployment.sensors=60", "energy.initial=[100,130]");
        var pairs = result.Rounds.Zip(result.Rounds.Skip(1), (before, after) => (Before: before.Tally, After: after.Tally)).ToList();
        var byChange = pairs.ToLookup(pair => pair.Before.Participants != pair.After.Participants);
        Assert.True(byChange[false].Count() > 5 && byChange[true].Count() > 2);
        Assert.All(byChange[false], pair => Assert.Equal(pair.Before.Solver, pair.After.Solver));
        Assert.All(byChange[true], pair => Assert.NotEqual(pair.Before.Solver.Seconds, pair.After.Solver.Seconds));
        Assert.All(pairs, pair => Assert.True(pair.After.Solver is { Decisions: 1, Seconds: > 0 }));
    }
}

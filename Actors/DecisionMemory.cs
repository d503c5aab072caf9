using System.Collections.Concurrent;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>
/// The latest exact decision of each of a tile's regions. Until a sensor drops out, a leader asks for the same one in every round.
/// It comes with the time that solving took, so the results still say what a leader would have needed.
/// </summary>
internal sealed class DecisionMemory
{
    private readonly ConcurrentDictionary<Rect, Solved> latest = new(concurrencyLevel: 1, capacity: 1);

    public Solved? Find(ISolverTask task) =>
        task is CoverageTask asked && latest.TryGetValue(asked.Region, out var known) && known.Task.IsSameAs(asked) ? known : null;

    public void Add(ISolverTask task, Decision decision, double seconds)
    {
        if (task is CoverageTask solved)
        {
            latest[solved.Region] = new Solved(solved, decision, seconds);
        }
    }

    internal sealed record Solved(CoverageTask Task, Decision Decision, double Seconds);
}

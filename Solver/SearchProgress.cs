using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>How far the decision on one thread has come, for a display on another. It decides nothing.</summary>
internal sealed class SearchProgress
{
    [ThreadStatic]
    private static SearchProgress? current;

    private long earlierNodes;
    private int? costOffset;
    private long? nodes;
    private double? gap;
    private string? engine;

    /// <summary>That of this thread's decision, if anyone is watching it.</summary>
    public static SearchProgress? Current => current;

    public Decision Watch(ISolverTask task, CancellationToken cancellation)
    {
        current = this;
        try
        {
            return task.Solve(cancellation);
        }
        finally
        {
            current = null;
        }
    }

    /// <param name="offset">Turns the part's cost into the decision's surplus; null while other parts are still unsolved.</param>
    public void StartPart(long nodesBefore, int? offset)
    {
        earlierNodes = nodesBefore;
        costOffset = offset;
        engine = null;
    }

    public void ShowKernel(long partNodes, int bestCost, double lowerBound)
    {
        nodes = earlierNodes + partNodes;
        gap = bestCost + costOffset is > 0 and var surplus ? Math.Clamp((bestCost - lowerBound) / surplus, 0, 1) : null;
    }

    public void ShowEngine(string name) => engine = name;

    public override string ToString()
    {
        string?[] parts =
        [
            nodes is { } count ? Wording.Count(count, "node") : null,
            gap is { } share ? $"gap {share:0.0%}" : null,
            engine is { } name ? $"now in {name}, which tells its nodes and gap only at the end" : null,
        ];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("searching"));
    }
}

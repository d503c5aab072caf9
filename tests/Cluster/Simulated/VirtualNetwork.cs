namespace WsnActors.Tests;

/// <summary>Virtual time in milliseconds, and a network that loses, delays and repeats as its seed says.</summary>
internal sealed class VirtualNetwork(Random random)
{
    private readonly PriorityQueue<Action, (long Time, long Order)> agenda = new();
    private readonly List<(Func<string, string, bool> Separates, long Until)> cuts = [];
    private readonly double loss = random.Next(3) * 0.05;
    private readonly double repeats = random.Next(3) * 0.1;
    private readonly int longestDelay = new[] { 2, 50, 700 }[random.Next(3)];
    private long planned;

    public bool Repeats => repeats > 0;

    public long Now { get; private set; }

    public void After(long delay, Action action) => agenda.Enqueue(action, (Now + delay, planned++));

    public void EachSecond(Func<bool> isWanted, Action action) => After(1000, () =>
    {
        if (isWanted())
        {
            action();
            EachSecond(isWanted, action);
        }
    });

    public void Cut(Func<string, string, bool> separates, long duration) => cuts.Add((separates, Now + duration));

    public bool IsCut(string from, string to) => cuts.Exists(cut => cut.Until > Now && (cut.Separates(from, to) || cut.Separates(to, from)));

    public void Send(string from, string to, Action arrive)
    {
        if (from == to)
        {
            After(0, arrive);
            return;
        }

        var copies = IsCut(from, to) || random.NextDouble() < loss ? 0 : random.NextDouble() < repeats ? 2 : 1;
        for (var copy = 0; copy < copies; copy++)
        {
            After(random.Next(copy == 0 ? longestDelay : 5000), arrive);
        }
    }

    public void RunUntil(Func<bool> isOver)
    {
        while (!isOver() && agenda.TryDequeue(out var action, out var when))
        {
            Now = when.Time;
            action();
        }
    }
}

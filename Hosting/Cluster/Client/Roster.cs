using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>What a job knows of the workers. It ages by beats, one for each round of asking.</summary>
internal sealed class Roster(ClusterSettings settings, Needs needs)
{
    private const int SilentBeatsOfLostWorker = 5;

    private readonly Dictionary<string, (WorkerStatus Status, int Beat)> heard = [];
    private readonly HashSet<string> asked = [];
    private readonly HashSet<string> refused = [];
    private int beat;

    public Needs Needs => needs;

    /// <summary>The workers that answer, in the order of their addresses.</summary>
    public List<WorkerStatus> Answering { get; private set; } = [];

    /// <summary>Those of them that can take this job's work.</summary>
    public List<WorkerStatus> Usable { get; private set; } = [];

    /// <summary>The members by the word of any that answers.</summary>
    public SortedSet<string> Members { get; private set; } = [];

    public bool HaveAllAnswered => Answering.Count > 0 && Answering.Count == Members.Count;

    /// <summary>Starts a beat, and says whom to ask.</summary>
    public List<string> NextBeat()
    {
        beat++;
        Refresh();
        asked.Clear();
        asked.UnionWith(settings.Contacts.Select(contact => $"{contact}"));
        asked.UnionWith(Answering.Count > 0 ? Members : heard.Keys);
        return [.. asked];
    }

    /// <returns>The members that it names and that have not been asked in this beat.</returns>
    public List<string> Hear(WorkerStatus status)
    {
        heard[status.Address] = (status, beat);
        Refresh();
        return [.. status.Members.Where(asked.Add)];
    }

    /// <summary>It has been restarted, or it is silent and the others have removed it, and it never said that it was leaving.</summary>
    public bool IsGone(WorkerStatus host) => WasReplaced(host) || (!Members.Contains(host.Address) && IsUpButSilent(host));

    /// <summary>Whether a host's death is why its entity is denied. The others may have removed it a moment before this roster learns so.</summary>
    public bool HasDied(WorkerStatus host, NoEntity denial) =>
        denial.Worker == host.Address ? denial.Process != host.Process : WasReplaced(host) || IsUpButSilent(host);

    public IEnumerable<string> Objections() => Answering.Select(ObjectionTo).OfType<string>();

    /// <summary>Warns of each refused worker once.</summary>
    public void LogObjections()
    {
        foreach (var objection in Objections().Where(refused.Add))
        {
            Log.Warning(objection);
        }
    }

    private bool WasReplaced(WorkerStatus host) => heard[host.Address].Status.Process != host.Process;

    private bool IsUpButSilent(WorkerStatus host) => heard[host.Address].Status.State == WorkerStatus.Up && !Answering.Exists(worker => worker.Address == host.Address);

    private string? ObjectionTo(WorkerStatus worker) =>
        needs.UnmetBy(worker.Offers) is { } flaw ? $"Worker {worker.Address} is refused: {Wording.Printable(flaw)}" : null;

    private void Refresh()
    {
        var recent = heard.Values.Where(entry => beat - entry.Beat <= SilentBeatsOfLostWorker).Select(entry => entry.Status);
        Answering = [.. recent.OrderBy(status => status.Address, StringComparer.Ordinal)];
        Usable = Answering.FindAll(worker => worker.State == WorkerStatus.Up && ObjectionTo(worker) is null);
        Members = new(Answering.SelectMany(status => status.Members.Append(status.Address)).ToHashSet(), StringComparer.Ordinal);
    }
}

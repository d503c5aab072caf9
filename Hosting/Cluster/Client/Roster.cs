using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>
/// What a job knows of the workers. It ages by beats, one for each round of asking, and not by the clock:
/// a job that was suspended must not take its own absence for theirs.
/// </summary>
/// <param name="protocols">Those that the job runs.</param>
/// <param name="builds">The builds of those that are from plugins.</param>
internal sealed class Roster(ClusterSettings settings, IReadOnlyCollection<string> protocols, IReadOnlyDictionary<string, PluginBuild> builds)
{
    private const int SilentBeatsOfLostWorker = 5;

    private readonly Dictionary<string, (WorkerStatus Status, int Beat)> heard = [];
    private readonly HashSet<string> refused = [];
    private int beat;

    public IReadOnlyDictionary<string, PluginBuild> Builds => builds;

    /// <summary>The workers that answer, in the order of their addresses.</summary>
    public List<WorkerStatus> Answering { get; private set; } = [];

    /// <summary>Those of them that can take this job's work.</summary>
    public List<WorkerStatus> Usable { get; private set; } = [];

    /// <summary>The members by the word of any that answers.</summary>
    public IEnumerable<string> Members => Answering.SelectMany(status => status.Members.Append(status.Address)).Distinct().Order(StringComparer.Ordinal);

    /// <summary>Starts a beat, and says whom to ask.</summary>
    public IEnumerable<Endpoint> NextBeat()
    {
        beat++;
        Refresh();
        return settings.Contacts.Union((Answering.Count > 0 ? Members : heard.Keys).Select(Endpoint.Parse));
    }

    public void Hear(WorkerStatus status)
    {
        heard[status.Address] = (status, beat);
        Refresh();
    }

    public IEnumerable<string> Objections() => Answering.Select(ObjectionTo).OfType<string>();

    /// <summary>Warns of each refused worker once.</summary>
    public void LogObjections()
    {
        foreach (var objection in Objections().Where(refused.Add))
        {
            Log.Warning(objection);
        }
    }

    private string? ObjectionTo(WorkerStatus worker) => FlawOf(worker) is { } flaw ? $"Worker {worker.Address} is refused: {Wording.Printable(flaw)}" : null;

    private string? FlawOf(WorkerStatus worker)
    {
        if (worker.Version != settings.Version)
        {
            return $"it runs wsn {worker.Version}, and this is {settings.Version}.";
        }

        if (protocols.Except(worker.Protocols).FirstOrDefault() is { } missing)
        {
            return $"it lacks the protocol {missing}. Start it with --plugin.";
        }

        foreach (var (protocol, own) in builds)
        {
            if (worker.Builds?.GetValueOrDefault(protocol) is var theirs && theirs?.Sha256 != own.Sha256)
            {
                return $"it has another build of {protocol}: {theirs}, where this is {own}. Copy this one there, and restart it.";
            }
        }

        return null;
    }

    private void Refresh()
    {
        Answering = [.. heard.Values.Where(entry => beat - entry.Beat <= SilentBeatsOfLostWorker).Select(entry => entry.Status).OrderBy(status => status.Address, StringComparer.Ordinal)];
        Usable = Answering.FindAll(worker => worker.State == WorkerStatus.Up && ObjectionTo(worker) is null);
    }
}

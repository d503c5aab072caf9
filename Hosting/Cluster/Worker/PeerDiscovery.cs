using System.Collections.Concurrent;
using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>
/// Looks for the workers that this one was told of or has lost. Two sides of a split have removed each other, and Akka
/// lets them never talk again, so the discovery asks from an actor system of its own, as a job does.
/// </summary>
internal sealed class PeerDiscovery(ClusterSettings settings)
{
    private readonly ConcurrentDictionary<string, bool> known = new(settings.Contacts.Select(contact => KeyValuePair.Create($"{contact}", true)).Distinct());
    private ClusterClient? client;

    /// <summary>The smaller cluster joins the larger, and of two equal ones the lowest address decides, so only one side moves.</summary>
    public static bool Outranks(IReadOnlyCollection<string> theirs, IReadOnlyCollection<string> ours) => theirs.Count != ours.Count
        ? theirs.Count > ours.Count
        : string.CompareOrdinal(theirs.Min(StringComparer.Ordinal), ours.Min(StringComparer.Ordinal)) < 0;

    public bool KnowsOthers(string self) => known.Keys.Any(address => address != self);

    public void Remember(string member) => known[member] = true;

    /// <summary>It has left in good order. One that --join names may well come back, and is still looked for.</summary>
    public void Forget(string member)
    {
        if (!settings.Contacts.Any(contact => $"{contact}" == member))
        {
            known.TryRemove(member, out _);
        }
    }

    /// <summary>After a search, tells the cluster that it found of this one.</summary>
    public void Invite(string[] theirs, string self) => Array.ForEach(theirs, worker => client!.Tell(worker, new Invitation(self)));

    /// <summary>A worker on loopback reaches for no other machine, whatever it is told.</summary>
    public void Accept(Invitation invitation)
    {
        if (Endpoint.TryParse(invitation.From) is { } inviter && (inviter.IsLoopback || !new Endpoint(settings.Host, 0).IsLoopback))
        {
            Remember($"{inviter}");
        }
    }

    /// <param name="ours">The members of this worker's cluster; itself alone while it has none.</param>
    /// <returns>The members of the largest other cluster that it can reach in full; null if there is none.</returns>
    public async Task<string[]?> FindOtherClusterAsync(IReadOnlyCollection<string> ours)
    {
        var absent = known.Keys.Except(ours).ToList();
        if (absent.Count == 0)
        {
            await (client?.CloseAsync() ?? Task.CompletedTask);
            client = null;
            return null;
        }

        client ??= new ClusterClient(settings, settings.NeedsOf([], [], []));
        var answers = await Task.WhenAll(absent.Select(client.AskAsync));
        var largest = answers.Where(status => status?.State == WorkerStatus.Up).MaxBy(status => status!.Members.Length);
        string[] theirs = [.. (largest?.Members ?? []).Except(ours)];

        // Joining across a link that is still bad would only split the cluster again.
        var replies = await Task.WhenAll(theirs.Select(client.AskAsync));
        return theirs.Length > 0 && !replies.Contains(null) ? theirs : null;
    }
}

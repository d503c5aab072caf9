using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>
/// One leader's place in the spanning tree of all that can reach each other, by the echo algorithm. A leader that no neighbour
/// beats starts a wave, and a better wave wipes out a worse. A leader answers its parent once every other neighbour has answered it.
/// </summary>
/// <param name="peers">By id; a neighbour may drop out of it.</param>
internal sealed class LeaderTree(Claim own, SortedList<int, Peer> peers, Action<Peer, RoutedMessage> send)
{
    private readonly HashSet<SensorId> answered = [];
    private readonly SortedList<int, Tally> tallyByChild = [];

    /// <summary>Null until a wave has come or started.</summary>
    public Claim? Root { get; private set; }

    /// <summary>Null for the root.</summary>
    public Peer? Parent { get; private set; }

    public IEnumerable<Peer> Children => tallyByChild.Keys.Select(child => peers[child]);

    /// <summary>The wave has passed, and every child has sent its tally for this pass.</summary>
    public bool HasAllTallies(int pass) => Root is not null && peers.Values.All(peer => answered.Contains(peer.Id)) && tallyByChild.Values.All(tally => tally.Pass == pass);

    /// <returns>Whether that has begun a new tree.</returns>
    public bool StartIfBest()
    {
        var starts = peers.Values.All(peer => own.Beats(peer.Claim)) && (Root is not { } root || own.Beats(root));
        if (starts)
        {
            Join(own, parent: null);
        }

        return starts;
    }

    /// <returns>Whether that has begun a new tree.</returns>
    public bool OnWave(Wave wave, Peer from)
    {
        var isBetter = Root is not { } root || wave.Root.Beats(root);
        if (isBetter)
        {
            Join(wave.Root, from);
        }

        if (wave.Root == Root)
        {
            answered.Add(from.Id);
        }

        return isBetter;
    }

    public void OnTally(Tally tally, Peer from)
    {
        if (tally.Root == Root && tally.Pass >= (tallyByChild.GetValueOrDefault(from.Id.Index)?.Pass ?? 0))
        {
            answered.Add(from.Id);
            tallyByChild[from.Id.Index] = tally;
        }
    }

    public Tally AddUp(Tally ofOwn) => tallyByChild.Values.Aggregate(ofOwn, (total, tally) => total.Plus(tally));

    private void Join(Claim root, Peer? parent)
    {
        Root = root;
        Parent = parent;
        answered.Clear();
        tallyByChild.Clear();
        foreach (var peer in peers.Values.Where(peer => peer != parent))
        {
            send(peer, new Wave(root));
        }
    }
}

using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>
/// Compares what each tile heard from its margin with what those sensors' own tiles say they did. If all agree up to some round,
/// every core is exact that far: a first wrong step would need a wrong input before it, and there is none.
/// </summary>
internal sealed class OverlapCheck(int coreCount)
{
    private readonly Core[] cores = [.. Enumerable.Range(0, coreCount).Select(_ => new Core())];

    /// <summary>By round, as the first tile had it.</summary>
    private readonly Dictionary<int, long> decisionStarts = [];

    /// <summary>The cores that heard something else than was said, and so need a wider margin.</summary>
    public SortedSet<int> Misled { get; } = [];

    /// <summary>The exchange phase does not end at the same time everywhere, so the tiles must wait for each other.</summary>
    public bool IsOutOfStep { get; private set; }

    public bool AreAllFinished => Misled.Count == 0 && Array.TrueForAll(cores, core => core.IsFinished);

    public bool IsFinished(int core) => cores[core].IsFinished;

    /// <returns>False for a round that a replayed tile says again.</returns>
    public bool Add(int core, int round, BorderClaim claim)
    {
        var own = cores[core];
        if (round != own.Claims.Count + 1 || own.IsFinished)
        {
            return false;
        }

        own.Claims.Add(claim);
        if (claim.DecisionStart is { } start && !decisionStarts.TryAdd(round, start))
        {
            IsOutOfStep |= decisionStarts[round] != start;
        }

        foreach (var digest in claim.Digests)
        {
            cores[digest.Speaker].Partners.Add(digest.Listener);
            cores[digest.Listener].Partners.Add(digest.Speaker);
        }

        foreach (var partner in own.Partners)
        {
            Compare(speaker: partner, listener: core, round);
            Compare(speaker: core, listener: partner, round);
        }

        return true;
    }

    public void Finish(int core)
    {
        var own = cores[core];
        own.IsFinished = true;
        foreach (var partner in own.Partners)
        {
            for (var round = own.Claims.Count + 1; round <= cores[partner].Claims.Count; round++)
            {
                Compare(speaker: core, listener: partner, round);
            }
        }
    }

    /// <summary>The core is simulated again. All its rounds are compared anew, also those that were proven.</summary>
    public void Forget(int core)
    {
        cores[core].Claims.Clear();
        cores[core].IsFinished = false;
        Misled.Remove(core);
    }

    /// <summary>Whether the field has this round, and all tiles agree up to it.</summary>
    public bool TryProve(int round)
    {
        if (Misled.Count > 0 || !Array.TrueForAll(cores, core => core.IsFinished || core.Claims.Count >= round))
        {
            return false;
        }

        var claims = cores.Where(core => core.Claims.Count >= round).Select(core => core.Claims[round - 1]).ToList();
        if (claims.Count > 0 && decisionStarts.TryGetValue(round, out var start))
        {
            IsOutOfStep |= claims.Max(claim => claim.ExchangeEnd) != start;
        }

        return claims.Count > 0 && !IsOutOfStep;
    }

    private void Compare(int speaker, int listener, int round)
    {
        // A misled tile's word counts for nothing. A listener that has ended had nobody left to hear.
        var hasSpoken = cores[speaker].IsFinished || cores[speaker].Claims.Count >= round;
        if (hasSpoken && cores[listener].Claims.Count >= round && !Misled.Contains(speaker) && HashBy(speaker) != HashBy(listener))
        {
            Misled.Add(listener);
        }

        ulong HashBy(int witness)
        {
            var digests = cores[witness].Claims.ElementAtOrDefault(round - 1)?.Digests ?? [];
            return Array.Find(digests, digest => digest.Speaker == speaker && digest.Listener == listener).Hash;
        }
    }

    private sealed class Core
    {
        /// <summary>By round.</summary>
        public List<BorderClaim> Claims { get; } = [];

        public SortedSet<int> Partners { get; } = [];

        public bool IsFinished { get; set; }
    }
}

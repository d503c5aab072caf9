using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// A run that waits after each round, so that a learning agent can decide the next. It adds up what the patches tell,
/// measures the round, and applies the scenario's rules for stopping.
/// </summary>
internal sealed class Episode(Network network)
{
    private readonly RoundCoverage coverage = new(network);
    private readonly Dictionary<CoverageMetric, double?> shares = [];
    private readonly bool[] wasDelivered = new bool[network.Count];
    private PatchRound[] patches = [];

    /// <summary>Charged sensors that take no part, as none in their subregion sees a target.</summary>
    private int neverNeeded;

    public Network Network => network;

    /// <summary>Null before the first round.</summary>
    public RoundResult? LastRound { get; private set; }

    public bool[] WasActive { get; } = new bool[network.Count];

    /// <summary>By sensor, the number of its mode in the last round, or 0 if it was not active.</summary>
    public int[] Modes { get; } = new int[network.Count];

    /// <summary>Who can take part in the next round.</summary>
    public bool[] IsAlive { get; } = new bool[network.Count];

    /// <summary>0 for a sensor that is not alive, since no leader would hear of its battery.</summary>
    public double[] EnergiesJ { get; } = new double[network.Count];

    /// <summary>No sensor can take part any more, or stop.when is met.</summary>
    public bool IsTerminated { get; private set; }

    /// <summary>It could go on, but stop.max_rounds is reached.</summary>
    public bool IsTruncated => !IsTerminated && LastRound is { } last && last.Round == network.Scenario.Get(Keys.MaxRounds);

    /// <summary>That of a run which makes the same decisions, and stops here.</summary>
    public string Fingerprint
    {
        get
        {
            var whole = new Fingerprint();
            foreach (var ofRegion in patches.SelectMany(patch => patch.Fingerprints))
            {
                whole.Add((long)ofRegion);
            }

            return whole.ToString();
        }
    }

    /// <summary>In the last round; null where the network lacks the metric.</summary>
    public double? Share(CoverageMetric metric) => shares[metric];

    /// <param name="ready">All patches before their first round, in the order of their subregions.</param>
    public void Begin(PatchRound[] ready)
    {
        patches = [.. ready];
        Array.ForEach(ready, NoteSensors);
        neverNeeded = ready.Where(patch => !patch.GoesOn).Sum(patch => patch.Sensors.Count(sensor => sensor.CanTakePart));
        IsTerminated = !Array.Exists(ready, patch => patch.GoesOn);
    }

    public bool GoesOn(int patch) => patches[patch].GoesOn;

    /// <param name="played">For each patch; null for one that had ended before.</param>
    public void AddRound(PatchRound?[] played)
    {
        Array.Clear(WasActive);
        Array.Clear(Modes);
        Array.Clear(wasDelivered);
        var tally = RoundTally.Empty;
        for (var patch = 0; patch < played.Length; patch++)
        {
            if (played[patch] is { } round)
            {
                patches[patch] = round;
                tally = tally.Plus(round.Tally!);
                NoteSensors(round);
            }
        }

        LastRound = new RoundResult((LastRound?.Round ?? 0) + 1, network.Count, tally, Measure());
        IsTerminated = !Array.Exists(patches, patch => patch.GoesOn) || MeetsStopRule(LastRound);
    }

    private void NoteSensors(PatchRound patch)
    {
        foreach (var sensor in patch.Sensors)
        {
            var index = sensor.Id.Index;
            WasActive[index] = sensor.WasActive;
            Modes[index] = sensor.WasActive ? sensor.Mode : 0;
            wasDelivered[index] = sensor.WasDelivered;
            IsAlive[index] = sensor.CanTakePart && patch.GoesOn;
            EnergiesJ[index] = IsAlive[index] ? sensor.RemainingJ : 0;
        }
    }

    private RoundMetrics Measure()
    {
        foreach (var metric in CoverageMetric.All)
        {
            shares[metric] = coverage.Share(metric, metric.CoverersAmong(WasActive, wasDelivered), Modes);
        }

        return RoundMetrics.Of(Share, coverage.AreConnected(WasActive));
    }

    private bool MeetsStopRule(RoundResult round) => network.Scenario.Get(Keys.StopWhen) switch
    {
        StopRule.Disconnected => !round.Metrics.Connected,
        StopRule.FirstDeath => round.HasDeath(neverNeeded),
        _ => false,
    };
}

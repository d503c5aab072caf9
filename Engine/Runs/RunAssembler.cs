using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Engine;

/// <summary>
/// Folds subregions' results into a run's as they come, keeping of each only what the run needs. Sums of floating-point
/// numbers depend on their order, so a result that comes early waits for those before it.
/// </summary>
internal sealed class RunAssembler(Network network, IReadOnlyList<FieldMetric> fieldMetrics)
{
    private readonly Dictionary<int, SubregionFinished> early = [];
    private readonly List<SubregionFinished?> kept = [];
    private readonly List<RoundTally> rounds = [];
    private readonly ActivityLog activity = new(network.Count);
    private readonly ActivityLog delivered = new(network.Count);
    private readonly ActivityLog? modes = network.Scenario.Modes.Count is > 1 and var count ? new(network.Count * count) : null;
    private readonly Fingerprint fingerprint = new();
    private readonly DelayHistogram delays = new();
    private readonly OwnMetricMeter ownMetrics = new(network, fieldMetrics);
    private Ledger energy;
    private bool stoppedEarly;
    private int neverNeeded;
    private double radioNearSinkJ;

    /// <summary>Subregions before this one are folded in.</summary>
    public int Next { get; private set; }

    public bool IsComplete => Next == network.Field.Subregions;

    public string Fingerprint => fingerprint.ToString();

    /// <summary>A duplicate, from a tile that was replayed, is dropped.</summary>
    public void Add(SubregionFinished result)
    {
        if (result.Subregion >= Next)
        {
            early.TryAdd(result.Subregion, result);
        }

        while (!IsComplete && (early.Remove(Next, out var ready) || network.MembersOf(Next).Count == 0))
        {
            if (ready is not null)
            {
                Fold(ready);
            }

            if (network.HasFullDetail)
            {
                kept.Add(ready);
            }

            Next++;
        }
    }

    public RunResult Result(ForEach inParallel)
    {
        var done = new RunActivity(activity, delivered) { Modes = modes };
        var coverage = new FieldCoverage(network, done, rounds.Count, inParallel);
        RoundResult[] ofField = [.. rounds.Select((tally, i) => new RoundResult(i + 1, network.Count, tally, coverage.MetricsOf(i + 1)))];
        return new RunResult(network, Fingerprint, ofField, energy, coverage)
        {
            Subregions = [.. kept.Select((part, subregion) => ResultOf(subregion, part, coverage))],
            OwnMetrics = ownMetrics.Measure(ofField, done),
            NetworkBound95 = AreaBound(coverage),
            TargetBound95 = coverage.TargetBound95 is { } ofTargets && !network.Scenario.Harvests ? Tightened(ofTargets) : null,
            NeverNeeded = neverNeeded,
            RadioNearSinkJ = radioNearSinkJ,
            StoppedEarly = stoppedEarly,
            Delays = [.. delays.Take().OrderBy(count => count.Type, StringComparer.Ordinal).ThenBy(count => count.Bin)],
        };
    }

    private int AreaBound(FieldCoverage coverage)
    {
        if (network.Scenario.Harvests)
        {
            return int.MaxValue;
        }

        return coverage.TargetBound95 is null ? Tightened(coverage.NetworkBound95) : coverage.NetworkBound95;
    }

    private int Tightened(int countingBound) => network.Scenario.Get(Keys.Bound) == BoundKind.Covers && countingBound > 0
        ? Math.Min(countingBound, FieldInstances.MostRounds(network, RunResult.HighCoverage))
        : countingBound;

    private SubregionResult ResultOf(int subregion, SubregionFinished? part, FieldCoverage coverage)
    {
        var deployed = network.MembersOf(subregion).Count;
        var results = new List<RoundResult>(rounds.Count);
        for (var round = 1; round <= rounds.Count; round++)
        {
            var tally = part?.Rounds.ElementAtOrDefault(round - 1) ?? RoundTally.Empty;
            results.Add(new RoundResult(round, deployed, tally, coverage.MetricsOf(round, subregion)));
        }

        return new SubregionResult(results, part?.Detail);
    }

    private void Fold(SubregionFinished part)
    {
        fingerprint.Add((long)part.Fingerprint);
        energy = energy.Plus(part.Energy);
        delays.Add(part.Delays);
        ownMetrics.Add(part);
        stoppedEarly |= part.StoppedEarly;
        for (var i = 0; i < part.Rounds.Count; i++)
        {
            if (i == rounds.Count)
            {
                rounds.Add(RoundTally.Empty);
            }

            rounds[i] = rounds[i].Plus(part.Rounds[i]);
        }

        var members = network.MembersOf(part.Subregion);
        neverNeeded += part.HasRun ? 0 : members.Count(sensor => network.TurnsOf(sensor) > 0);
        radioNearSinkJ += part.RadioNearSinkJ;
        activity.Include(part.Activity, members);
        delivered.Include(part.Delivered, members);
        modes?.Include(part.Modes, members, network.Scenario.Modes.Count);
    }
}

namespace WsnActors.Model;

/// <summary>A subregion's part of a run in full detail.</summary>
/// <param name="Sensors">Null for an empty subregion.</param>
internal sealed record SubregionResult(IReadOnlyList<RoundResult> Rounds, SubregionDetail? Sensors);

/// <summary>The outcome of one run. All of it but the solver's wall time is a pure function of the scenario.</summary>
public sealed class RunResult
{
    internal const double HighCoverage = 0.95;
    internal const double HalfCoverage = 0.50;

    internal RunResult(Network network, string fingerprint, IReadOnlyList<RoundResult> rounds, Ledger energy, FieldCoverage coverage)
    {
        Network = network;
        Coverage = coverage;
        Fingerprint = fingerprint;
        Rounds = rounds;
        Energy = energy;
    }

    public Scenario Scenario => Network.Scenario;

    /// <summary>A hash of the run's decisions, energies and traffic counts.</summary>
    public string Fingerprint { get; }

    public IReadOnlyList<RoundResult> Rounds { get; }

    /// <summary>The sum of all sensors' ledgers.</summary>
    public Ledger Energy { get; }

    /// <summary>Rounds before the coverage of primary points first falls below 0.95.</summary>
    public int Lifetime95 => Coverage.Lifetime(CoverageMetric.Primary, HighCoverage)!.Value;

    public int Lifetime50 => Coverage.Lifetime(CoverageMetric.Primary, HalfCoverage)!.Value;

    /// <summary>Rounds before the coverage of the area first falls below 0.95.</summary>
    public int AreaLifetime95 => Coverage.Lifetime(CoverageMetric.Area, HighCoverage)!.Value;

    public int AreaLifetime50 => Coverage.Lifetime(CoverageMetric.Area, HalfCoverage)!.Value;

    /// <summary>Rounds before the coverage of the targets first falls below 0.95; null without targets.</summary>
    public int? TargetLifetime95 => Coverage.Lifetime(CoverageMetric.Targets, HighCoverage);

    public int? TargetLifetime50 => Coverage.Lifetime(CoverageMetric.Targets, HalfCoverage);

    /// <summary>Rounds before the delivered coverage first falls below 0.95; null without a sink.</summary>
    public int? DeliveredLifetime95 => Coverage.Lifetime(CoverageMetric.Delivered, HighCoverage);

    public int? DeliveredLifetime50 => Coverage.Lifetime(CoverageMetric.Delivered, HalfCoverage);

    /// <summary>No schedule of this network keeps 95% of the targets covered for longer; null without targets, and with a harvest.</summary>
    public int? TargetBound95 { get; internal init; }

    /// <summary>
    /// No schedule of this network keeps 95% of the area covered for longer, however the run is stopped.
    /// With a harvest there is no such number, and it is <see cref="int.MaxValue"/>.
    /// </summary>
    public int NetworkBound95 { get; internal init; }

    /// <summary><see cref="NetworkBound95"/>, capped at <c>stop.max_rounds</c>.</summary>
    public int LifetimeBound95 => Math.Min(NetworkBound95, Scenario.Get(Keys.MaxRounds) ?? int.MaxValue);

    /// <summary>A stop rule ended the run while sensors could have gone on. A lifetime that equals its rounds is then a lower bound.</summary>
    public bool StoppedEarly { get; internal init; }

    /// <summary>The first round that a sensor is too drained for, or fails in. It is a lower bound if the run stopped early before it.</summary>
    public int FirstDeathRound => Rounds.TakeWhile(round => !round.HasDeath(NeverNeeded)).Count() + 1;

    /// <summary>The notes and warnings that the command would print before this run, such as how its deployment file was read.</summary>
    public IReadOnlyList<string> Remarks { get; internal set; } = [];

    /// <summary>Rounds before the first whose active sensors are not connected.</summary>
    public int ConnectedRounds => Rounds.TakeWhile(round => round.Metrics.Connected).Count();

    /// <summary>What its protocol has recorded and what plugins have measured, by name.</summary>
    public IReadOnlyDictionary<string, OwnMetric> OwnMetrics { get; internal init; } = new Dictionary<string, OwnMetric>();

    internal Network Network { get; }

    internal FieldCoverage Coverage { get; }

    /// <summary>Charged sensors that take no part, as none in their subregion sees a target.</summary>
    internal int NeverNeeded { get; init; }

    /// <summary>Empty unless the run has full detail.</summary>
    internal IReadOnlyList<SubregionResult> Subregions { get; init; } = [];

    /// <summary>Empty on the ideal radio.</summary>
    internal IReadOnlyList<DelayCount> Delays { get; init; } = [];

    /// <summary>What the radios of the sensors within radio range of the sink have drawn.</summary>
    internal double RadioNearSinkJ { get; init; }

    internal DeliveryTally? Delivered => Rounds.Aggregate(Network.Sink is null ? null : (DeliveryTally?)default(DeliveryTally), (sum, round) => DeliveryTally.Sum(sum, round.Tally.Delivered));

    internal SolverTally Solver => Rounds.Aggregate(default(SolverTally), (sum, round) => sum.Plus(round.Tally.Solver));

    internal List<TrafficTally> Traffic => TrafficTally.Sum(Rounds.SelectMany(round => round.Tally.Traffic));
}

using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The lifetime of one kind of coverage at one level, and the names of its measures.</summary>
internal sealed record LevelLifetime(CoverageMetric Coverage, double Level)
{
    public string InRounds => $"{Coverage.Name} lifetime {Level}";

    public string InHours => $"{InRounds} hours";

    public string AvailablePercent => $"{Coverage.Name} availability {Level}";

    public string Outage => $"{Coverage.Name} outage {Level}";

    public string OutageHours => $"{Outage} hours";

    public string Percent => $"{Level * 100:0.####}%";

    /// <summary>The table runs has it as a column.</summary>
    public bool IsStandard => Level is RunResult.HighCoverage or RunResult.HalfCoverage;
}

/// <summary>One number for each run and measure, and their means over a study's groups.</summary>
internal sealed class StudyStatistics
{
    public const string FirstDeath = "first_death_round";

    /// <summary>Those that every run has.</summary>
    public static readonly string[] Lifetimes = ["rounds", .. CoverageMetric.Primary.Lifetimes, .. CoverageMetric.Area.Lifetimes, "connected_rounds"];

    public static readonly string[] TrafficColumns = ["sent", "received", "lost", "bits_sent", "energy_j"];

    public static readonly string[] MacColumns = ["collided", "access_failures", "retries"];

    /// <summary>As SQL over rows of traffic.</summary>
    public const string MeanDelayMs = "1000 * SUM(mean_delay_s * completed) / SUM(completed)";

    private readonly ResultsReader results;
    private readonly OrderedDictionary<string, Dictionary<long, Sample>> samples = [];
    private readonly ILookup<int, string> packetTypes;

    /// <param name="runCondition">SQL on the column run, which picks the runs.</param>
    public StudyStatistics(ResultsReader results, string runCondition = "1")
    {
        this.results = results;
        Grid = new StudyGrid(results, runCondition);
        Read($"SELECT run, {string.Join(", ", Lifetimes)}, unproven_decisions, packets_sent, packets_received, packets_lost, tx_j + rx_j + listen_j AS radio_j FROM runs");
        Read($"SELECT run, lifetime_bound95, {Goal.Area.ShareAsSql} FROM runs");
        Read("SELECT run, active_ratio AS first_active_ratio, area_coverage_ratio AS first_area_coverage_ratio FROM rounds WHERE round = 1");
        Read("""
            SELECT run, SUM(decision_s) AS decision_s, 1000 * SUM(decision_s) / SUM(decisions) AS ms_per_decision,
                1000 * AVG(time_to_decision_s) AS time_to_decision_ms, 1.0 * SUM(without_order) / SUM(participants) AS without_order_ratio
            FROM rounds GROUP BY run
            """);
        Read("SELECT run, AVG(leaders) AS leaders_per_subregion FROM subregions WHERE participants > 0 GROUP BY run");
        Read("SELECT run, SUM(mean_hops * delivered) / SUM(delivered) AS mean_hops FROM traffic GROUP BY run");
        packetTypes = ReadTraffic();
        Read($"SELECT run, {FirstDeath}, network_bound95, listen_j FROM runs");
        Read($"""
            SELECT run, {SumsOf(MacColumns)}, 1.0 * SUM(received) / SUM(received + lost) AS delivery_ratio, {MeanDelayMs} AS mean_delay_ms
            FROM traffic GROUP BY run
            """);
        Read("SELECT run, SUM(channel_use * deciding_s) / SUM(deciding_s) AS channel_use FROM radio_time GROUP BY run");
        Coverages = [.. CoverageMetric.All.Where(metric => Groups.Any(group => group.Has(metric)))];
        HasTargets = Groups.Any(group => group.HasTargets);
        if (HasTargets)
        {
            Read($"SELECT run, {string.Join(", ", CoverageMetric.Targets.Lifetimes)}, {Goal.Targets.Bound}, {Goal.Targets.ShareAsSql} FROM runs");
        }

        foreach (var metric in FurtherCoverages)
        {
            Read($"SELECT run, {string.Join(", ", metric.Lifetimes)} FROM runs");
        }

        HasSink = Groups.Any(group => group.HasSink);
        if (HasSink)
        {
            ReadDelivery();
        }

        Read("""
            SELECT run, 1.0 * packets_sent / rounds AS packets_sent_per_round, 1.0 * packets_received / rounds AS packets_received_per_round,
                (tx_j + rx_j + listen_j) / rounds AS radio_j_per_round
            FROM runs
            """);
        Harvests = Groups.Any(group => group.Harvests);
        if (Harvests)
        {
            Read("SELECT run, harvested_j FROM runs");
            ReadAvailabilityOfGoals(runCondition);
        }

        Measures = [.. samples.Keys];
        HasMac = SamplesOf("channel_use").Count > 0;
        if (HasMac)
        {
            ReadMacByType();
        }

        MarkCutShort();
        LevelLifetimes = ReadLevels(runCondition);
        if (Harvests)
        {
            ReadAvailabilityByLevel(runCondition);
        }

        OwnMeasures = ReadOwnMetrics(runCondition);
    }

    public StudyGrid Grid { get; }

    public IReadOnlyList<RunGroup> Groups => Grid.Groups;

    public Caveats Caveats => field ??= new Caveats(this);

    public IEnumerable<Row> Runs => Groups.SelectMany(group => group.Runs);

    public IReadOnlyList<string> VariedKeys => results.VariedKeys;

    public IReadOnlyList<string> Columns => results.Columns;

    /// <summary>Those of the table summary, in its order.</summary>
    public IReadOnlyList<string> Measures { get; }

    public IReadOnlyList<LevelLifetime> LevelLifetimes { get; }

    /// <summary>Those that any of its runs has.</summary>
    public IReadOnlyList<CoverageMetric> Coverages { get; }

    public IEnumerable<CoverageMetric> FurtherCoverages => Coverages.Intersect(CoverageMetric.Further);

    /// <summary>What protocols have recorded and plugins have measured, in the order of the names.</summary>
    public IReadOnlyList<OwnMeasure> OwnMeasures { get; }

    /// <summary>Some run has used CSMA/CA, and taken time to decide.</summary>
    public bool HasMac { get; }

    public bool HasTargets { get; }

    public bool HasSink { get; }

    /// <summary>Some run has a harvest. All runs then have their <see cref="Availability"/> measured.</summary>
    public bool Harvests { get; }

    /// <summary>The measures that say more than lifetimes, where a run has a harvest; otherwise none.</summary>
    public string[] MainAvailabilities => Harvests ? [Goal.Availability, Goal.Outage] : [];

    public Goal Goal => HasTargets ? Goal.Targets : Goal.Area;

    /// <summary>The lifetimes that its runs have.</summary>
    public string[] AllLifetimes => [.. Lifetimes.Union(Coverages.SelectMany(metric => metric.Lifetimes))];

    /// <summary>The lifetimes to show first: those of targets take the place of the primary points'.</summary>
    public string[] MainLifetimes =>
    [
        "rounds",
        .. (HasTargets ? CoverageMetric.Targets : CoverageMetric.Primary).Lifetimes,
        .. CoverageMetric.Area.Lifetimes,
        "connected_rounds",
        .. FurtherCoverages.SelectMany(metric => metric.Lifetimes),
    ];

    public bool HasOwnLevels => LevelLifetimes.Any(lifetime => !lifetime.IsStandard);

    public IEnumerable<string> PacketTypesOf(RunGroup group) => packetTypes[group.Combination];

    /// <summary>Those of all groups, in the order of their names.</summary>
    public List<string> PacketTypes => field ??= [.. packetTypes.SelectMany(types => types).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>Null when none of the group's runs has this measure, as decision time without a solver.</summary>
    public Estimate? Of(RunGroup group, string measure) => Estimate.Of([.. group.Runs.Select(run => SampleOf(run, measure)).OfType<Sample>()]);

    public Estimate? Difference(Pairing pair, string measure)
    {
        var differences = pair.Group.Runs.Join(
            pair.Baseline.Runs, run => run.Long("seed"), run => run.Long("seed"), (own, baseline) => SampleOf(baseline, measure) is { } other ? SampleOf(own, measure)?.Minus(other) : null);
        return Estimate.Of([.. differences.OfType<Sample>()]);
    }

    private static string SumsOf(string[] columns) => string.Join(", ", columns.Select(column => $"SUM({column}) AS {column}"));

    private Sample? SampleOf(Row run, string measure) => samples.GetValueOrDefault(measure)?.TryGetValue(run.Long("run"), out var sample) == true ? sample : null;

    private Dictionary<long, Sample> SamplesOf(string measure) => samples.TryGetValue(measure, out var known) ? known : samples[measure] = [];

    /// <summary>Each column after run is a measure.</summary>
    private void Read(string sql)
    {
        var rows = results.Database.Select(sql);
        var measures = rows.Columns.Skip(1).Select(SamplesOf).ToList();
        foreach (var row in rows.Values)
        {
            for (var i = 0; i < measures.Count; i++)
            {
                if (row[0] is long run && row[i + 1] is long or double)
                {
                    measures[i][run] = new Sample(Convert.ToDouble(row[i + 1]));
                }
            }
        }
    }

    /// <returns>The packet types of each combination.</returns>
    private ILookup<int, string> ReadTraffic()
    {
        var traffic = results.Database.Query($"SELECT run, type, {SumsOf(TrafficColumns)} FROM traffic GROUP BY run, type")
            .ToLookup(row => row.Long("run"));
        var types = Groups.SelectMany(group => group.Runs.SelectMany(run => traffic[run.Long("run")]).Select(row => (group.Combination, Type: row.Text("type"))).Distinct())
            .ToLookup(pair => pair.Combination, pair => pair.Type);
        foreach (var (run, type) in Runs.SelectMany(run => types[run.Int("combination")].Select(type => (run.Long("run"), type))))
        {
            foreach (var column in TrafficColumns)
            {
                SamplesOf($"{type}_{column}")[run] = new Sample(traffic[run].FirstOrDefault(row => row.Text("type") == type)?.Real(column) ?? 0);
            }
        }

        return types;
    }

    private void ReadDelivery() => Read("""
        SELECT run,
            1.0 * reports_delivered / (SELECT SUM(active) FROM rounds WHERE run = runs.run) AS report_delivery_ratio,
            1000 * report_delay_s AS report_delay_ms,
            radio_near_sink_j / sensors_near_sink AS radio_each_near_sink_j,
            (tx_j + rx_j + listen_j - radio_near_sink_j) / (sensors - sensors_near_sink) AS radio_each_elsewhere_j
        FROM runs
        """);

    private void ReadMacByType()
    {
        var sql = $"SELECT run, type, {SumsOf(MacColumns)}, {MeanDelayMs} AS mean_delay_ms FROM traffic GROUP BY run, type";
        foreach (var row in results.Database.Query(sql))
        {
            foreach (var column in MacColumns.Append("mean_delay_ms").Where(column => row[column] is not null))
            {
                SamplesOf($"{row.Text("type")}_{column}")[row.Long("run")] = new Sample(row.Real(column));
            }
        }
    }

    /// <summary>What still held in a stopped run's last round might have held for longer.</summary>
    private void MarkCutShort()
    {
        foreach (var run in Runs.Where(RunGroup.StoppedEarly))
        {
            var rounds = run.Long("rounds");
            var cut = AllLifetimes.Where(measure => run[measure] as long? == rounds).ToList();
            if (run.Long(FirstDeath) > rounds)
            {
                cut.Add(FirstDeath);
            }

            cut.AddRange([.. new[] { Goal.Area, Goal.Targets }.Where(goal => cut.Contains(goal.Lifetime) && SampleOf(run, goal.Share)?.Value < 1).Select(goal => goal.Share)]);
            foreach (var measure in cut.Select(SamplesOf))
            {
                measure[run.Long("run")] = measure.GetValueOrDefault(run.Long("run")) with { MayBeHigher = true };
            }
        }
    }

    private List<LevelLifetime> ReadLevels(string runCondition)
    {
        var lifetimes = Coverages.SelectMany(metric => results.Levels.Select(level => new LevelLifetime(metric, level))).ToList();
        var targets = lifetimes.ToDictionary(
            lifetime => (lifetime.Coverage.Name, lifetime.Level),
            lifetime => (Rounds: SamplesOf(lifetime.InRounds), Hours: SamplesOf(lifetime.InHours)));
        foreach (var row in LifetimeTable.Compute(results.Database, results.Levels, runCondition))
        {
            var (rounds, hours) = targets[(row.Text("measure"), row.Real("level"))];
            var isCut = row.Long("cut_short") == 1;
            rounds[row.Long("run")] = new Sample(row.Real("rounds"), isCut);
            hours[row.Long("run")] = new Sample(row.Real("hours"), isCut);
        }

        return lifetimes;
    }

    private void ReadAvailabilityOfGoals(string runCondition)
    {
        foreach (var found in Availability.In(results, [RunResult.HighCoverage], runCondition))
        {
            if (Array.Find([Goal.Area, Goal.Targets], goal => goal.Coverage == found.Coverage) is { } goal)
            {
                SamplesOf(goal.Availability)[found.Run.Long("run")] = new Sample(found.Share);
                SamplesOf(goal.Outage)[found.Run.Long("run")] = new Sample(found.LongestOutage, found.IsCutShort);
            }
        }
    }

    private void ReadAvailabilityByLevel(string runCondition)
    {
        foreach (var found in Availability.In(results, results.Levels, runCondition))
        {
            var names = new LevelLifetime(found.Coverage, found.Level);
            var run = found.Run.Long("run");
            SamplesOf(names.AvailablePercent)[run] = new Sample(100 * found.Share);
            SamplesOf(names.Outage)[run] = new Sample(found.LongestOutage, found.IsCutShort);
            SamplesOf(names.OutageHours)[run] = new Sample(found.OutageHours, found.IsCutShort);
        }
    }

    private List<OwnMeasure> ReadOwnMetrics(string runCondition)
    {
        var measures = OwnMeasure.AllIn(results, builtIn: [.. samples.Keys]);
        var samplesByName = measures.ToDictionary(own => own.Name, own => SamplesOf(own.Measure));
        foreach (var row in results.Database.Query($"SELECT run, name, value FROM run_metrics WHERE {runCondition}"))
        {
            samplesByName[row.Text("name")][row.Long("run")] = new Sample(row.Real("value"));
        }

        return measures;
    }
}

namespace WsnActors.Model;

/// <summary>Everything that decides a run, as an immutable set of keys and values. docs/scenario.md lists the keys.</summary>
public sealed class Scenario
{
    private const int DefaultSensors = 150;
    private const double DefaultWidth = 50;
    private const double DefaultHeight = 25;

    private readonly Dictionary<string, Value> values;

    /// <param name="origin">Gives all that is no key.</param>
    private Scenario(IReadOnlyList<ScenarioKey> known, Dictionary<string, Value> values, Scenario? origin)
    {
        KnownKeys = known;
        Surroundings = origin?.Surroundings ?? Surroundings.None;
        PluginModels = origin?.PluginModels ?? [];
        this.values = values;
    }

    /// <summary>Where sensors have ranges of their own, the longest.</summary>
    /// <exception cref="InvalidOperationException">They come from a file that no run has read yet.</exception>
    public double SensingRange => Get(Keys.SensingRange) is { AreKnown: true } ranges
        ? ranges.Most
        : throw new InvalidOperationException("sensing.range is \"file\", so only the scenario of a run or of its result knows it.");

    /// <summary>Whether <c>sensing.range</c> gives each sensor its own.</summary>
    public bool HasOwnRanges => Get(Keys.SensingRange).Differ;

    /// <summary>No sensor sees anything farther away. It exceeds <see cref="SensingRange"/> where detection fades.</summary>
    public double SensingReach => Sensing.ReachOf(SensingRange);

    /// <summary>What an active sensor chooses from in each round. Without levels and sectors there is just one.</summary>
    public IReadOnlyList<SensingMode> Modes => Sensing.Modes;

    /// <summary>The directions that a sensor chooses from. Each level of range has that many <see cref="Modes"/>.</summary>
    public int HeadingCount => Sensing.HeadingCount;

    /// <summary>Whether each sensor has a sector in a fixed direction of its own.</summary>
    public bool HasOwnHeadings => Sensing.HasSectors && Sensing.HeadingCount == 1;

    /// <summary>Whether counting sensors tells if a point is covered: there is one mode, every weight is 0 or 1, and all points have one k.</summary>
    public bool CountsSensors => Sensing.Modes.Length == 1 && !Sensing.IsGraded && !HasOwnKs;

    /// <summary>Whether it has <c>field.boundary</c> or <c>field.obstacles</c>.</summary>
    public bool HasTerrain => Get(OutlineKeys.OfBoundary.Outline).Exists || Get(OutlineKeys.OfObstacles.Outline).Exists;

    /// <summary>Null without a boundary and obstacles. Only the scenario that a run hands out, or its result, knows them.</summary>
    public Terrain? Terrain => Surroundings.Terrain;

    /// <summary>Whether batteries are charged, so that a drained sensor can come back.</summary>
    public bool Harvests =>
        Get(HarvestKeys.Harvest).Exists || !Get(HarvestKeys.Source).Equals(EvenHarvest.Word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether targets are to be covered, in place of the area.</summary>
    public bool HasTargets => Get(Keys.TargetCount) is not null || Get(Keys.TargetFile) is not null;

    /// <summary>Whether <c>sink.position</c> gives the network a base station.</summary>
    public bool HasSink => Get(SinkKeys.Position).Exists;

    /// <summary>How many active sensors must see a point: <c>coverage.k</c>.</summary>
    public int CoverageK => Get(Keys.CoverageK);

    public double RadioRange => Get(Keys.RadioRange) ?? (2 * SensingRange);

    /// <summary>Size of an INFO packet: <c>radio.info_bits</c>.</summary>
    public int InfoBits => Get(Keys.InfoBits);

    /// <summary>Size of an ACTIVE_SLEEP packet: <c>radio.active_sleep_bits</c>.</summary>
    public int OrderBits => Get(Keys.OrderBits);

    /// <summary>Whether <c>radio.mode</c> is "flood".</summary>
    public bool Floods => Get(Keys.RadioMode) == "flood";

    /// <summary>How many <c>field.subregions</c> asks for.</summary>
    public int SubregionCount => Get(Keys.Subregions).Columns * Get(Keys.Subregions).Rows;

    /// <summary>Whether <c>radio.mac</c> is "csma". A protocol is better off asking <see cref="PacketsContend"/>.</summary>
    public bool UsesCsma => Mac is CsmaMac;

    /// <summary>Whether packets queue and collide, so that a protocol should spread them over time.</summary>
    public bool PacketsContend => Mac.Contends;

    /// <summary>Whether a packet to a working sensor in range can be lost.</summary>
    public bool LosesPackets => PacketsContend || Get(Keys.Loss) > 0;

    /// <summary>The chance that a working sensor fails in a round: <c>failures.probability</c>.</summary>
    public double FailureProbability => Get(Keys.FailureProbability);

    /// <summary>The part of that chance in which it fails after the decision, too late for anyone to stand in.</summary>
    public double LateFailureProbability => FailureProbability * Get(Keys.FailureMoment) switch
    {
        "any" => 1.0 / ScriptedFailure.MomentNames.Length,
        var moment => moment == ScriptedFailure.MomentNames[^1] ? 1 : 0,
    };

    /// <summary>Whether <c>failures.script</c> names any failure.</summary>
    public bool HasScriptedFailures => Get(Keys.FailureScript).Length > 0;

    /// <summary>The defaults, knowing no protocol's own keys.</summary>
    internal static Scenario Core { get; } = new(Keys.All, [], origin: null);

    internal IReadOnlyList<ScenarioKey> KnownKeys { get; }

    internal Surroundings Surroundings { get; private init; }

    /// <summary>Those that are loaded, and that its keys can name.</summary>
    internal IReadOnlyList<PluginModel> PluginModels { get; private init; }

    internal bool HasOwnKs => Get(Keys.TargetFile) is not null && Get(FileKeys.OfTargets.KColumn) is { IsNone: false };

    internal bool HasMains => Get(HarvestKeys.Mains).Length > 0;

    /// <summary>Its disk is all that a sensor could see.</summary>
    internal bool SeesWholeDisks => Terrain?.Walls is null && !Sensing.HasSectors && !Sensing.IsGraded;

    internal SensingRules Sensing => field ??= new SensingRules(this);

    internal long Seed => Get(Keys.Seed);

    internal int RandomSensors => Get(Keys.Sensors) ?? DefaultSensors;

    internal Point RandomFieldSize => new(Get(Keys.FieldWidth) ?? DefaultWidth, Get(Keys.FieldHeight) ?? DefaultHeight);

    internal (double Least, double Most) InitialEnergyJ => Get(Keys.InitialEnergy).InJoules(Get(Keys.BatteryVoltage));

    /// <summary>The metres between the points of the area grid.</summary>
    public double GridStep => Get(Keys.GridStep) ?? (SensingRange / 5);

    internal bool IsAsFirstRelease => KeepsErrorsOf(ReleaseVersion.OneZero);

    internal MacModel Mac => Get(RadioKeys.Mac);

    internal bool SharesChannel => PacketsContend && Get(RadioKeys.Channels) == ChannelPlan.Shared;

    internal PrimaryPoints PrimaryPoints => new(Get(Keys.PrimaryPointOffsets), this);

    public T Get<T>(ScenarioKey<T> key)
    {
        if (!values.TryGetValue(key.Name, out var value))
        {
            return key.Default;
        }

        // Two protocols may have keys of one name.
        return (T)(value.ReadBy == key ? value.Typed : Value.Of(value.Setting, key).Typed);
    }

    /// <summary>All that a sensor could see, in any of its modes. Keep it, if you ask about many points.</summary>
    public Sight SightOf(Disk sensor) => new(sensor, mode: null, Sensing, Terrain);

    /// <summary>What a sensor sees in one mode.</summary>
    public Sight SightOf(Disk sensor, SensingMode mode) => new(sensor, mode, Sensing, Terrain);

    /// <summary>Whether a participant can pay for a mode. A dearer level needs its extra cost on top of <c>energy.threshold</c>.</summary>
    public bool CanAfford(double energyJ, SensingMode mode) => Sensing.CanAfford(energyJ, mode);

    /// <summary>The mode that a sensor really takes: the wanted one, or else the longest range with its heading that it can pay for.</summary>
    public SensingMode AffordableMode(double energyJ, SensingMode wanted) => Sensing.Affordable(energyJ, wanted);

    /// <summary>The joules that <c>energy.harvest</c> offers a sensor in a round, which counts from 1. For a later round it is a perfect forecast.</summary>
    /// <exception cref="InvalidOperationException">They come from a file that no run has read yet.</exception>
    public double HarvestJ(int round)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(round, 1);
        var harvest = Get(HarvestKeys.Harvest);
        var seconds = Get(Keys.RoundSeconds);
        if (harvest.Path is null)
        {
            return harvest.Watts is { } watts ? watts[(round - 1) % watts.Length] * seconds : 0;
        }

        var sun = Surroundings.Sun ?? throw new InvalidOperationException("energy.harvest is a file, so only the scenario of a run or of its result knows it.");
        var start = Get(HarvestKeys.Start) * HarvestKeys.SecondsInDay;
        var light = sun.JoulesPerSquareMetre(start + ((round - 1) * seconds), start + (round * seconds));
        return light * Get(HarvestKeys.PanelArea) * Get(HarvestKeys.PanelEfficiency);
    }

    /// <summary>Whether <c>compatibility</c> names this release or an earlier one, so that what was corrected after it must stay as it was.</summary>
    public bool KeepsErrorsOf(ReleaseVersion release) => Get(Keys.Compatibility) <= release;

    /// <summary>A copy with one key set to a number, a string or an array, as TOML would give it.</summary>
    /// <exception cref="InputException">The key is unknown or the value is not allowed.</exception>
    public Scenario With(string key, object value) => With(new Setting(key, TomlValue.Normalize(value), null));

    /// <summary>A copy with the keys of a TOML file set.</summary>
    /// <exception cref="InputException">The file cannot be read, or holds a bad key or value.</exception>
    public Scenario WithFile(string path)
    {
        var settings = ReadFile(path);
        return settings.Find(Study.Owns) is { } sweep
            ? throw new InputException($"{sweep.Origin}: a [sweep] table makes this a study. Run it with wsn sweep {path}.")
            : With(settings);
    }

    /// <summary>Every key that has a value, defaults included, as TOML that reads back as the same scenario.</summary>
    public override string ToString() => TomlOf(KnownKeys);

    /// <summary>The shortest TOML that reads back as the same scenario.</summary>
    internal string StatedKeys() => StatedAmong(KnownKeys);

    internal string StatedAmong(IEnumerable<ScenarioKey> keys) => TomlOf(keys.Where(States));

    /// <summary>Null for a key that is not stated.</summary>
    internal object? TypedValueOf(ScenarioKey key) => values.GetValueOrDefault(key.Name)?.Typed;

    /// <summary>Leaves out the points that are off the site or in an obstacle.</summary>
    internal IEnumerable<Point> OnOpenGround(IEnumerable<Point> points) => Terrain is null ? points : points.Where(Terrain.Contains);

    internal bool States(ScenarioKey key) => values.ContainsKey(key.Name);

    /// <summary>Whether the user gave this key a value other than its default.</summary>
    internal bool Changes(ScenarioKey key) => values.TryGetValue(key.Name, out var value)
        && (key.Fallback is null || !TomlValue.Format(value.Setting.Value).Equals(TomlValue.Format(key.Fallback), StringComparison.OrdinalIgnoreCase));

    /// <summary>A file's settings, with paths made independent of the working folder.</summary>
    internal static List<Setting> ReadFile(string path)
    {
        return [.. TomlReader.ReadFile(path).Select(setting => setting with { Value = Anchored(setting.Key, setting.Value) })];

        object Anchored(string key, object value) => value switch
        {
            string file when NamesFile(key, file) => Path.Combine(Path.GetDirectoryName(path) ?? "", file.Replace('\\', '/')),
            object[] items => items.Select(item => Anchored(key, item)).ToArray(),
            Dictionary<string, object> table => AnchoredInPlace(key, table),
            _ => value,
        };

        Dictionary<string, object> AnchoredInPlace(string key, Dictionary<string, object> table)
        {
            foreach (var (name, value) in table.ToList())
            {
                table[name] = Anchored($"{key}.{name}", value);
            }

            return table;
        }

        static bool NamesFile(string key, string value) =>
            PathKey.All.Any(each => key.EndsWith(each.Key.Name, StringComparison.Ordinal) && each.IsPath(value));
    }

    /// <summary>As <see cref="ToString"/> would write it; null for a key without a value, or that it does not know.</summary>
    internal object? ValueOf(string name) => KnownKeys.FirstOrDefault(key => key.Name == name) is { } known ? ResolvedValue(known) : null;

    /// <summary>Reads what <see cref="ToString"/> wrote, passing over the keys of protocols that are not loaded.</summary>
    internal Scenario WithStored(string toml) => WithKnown(TomlReader.ReadStored(toml));

    internal Scenario WithKnown(IEnumerable<Setting> settings) => With(settings.Where(setting => KnownKeys.Any(key => key.Name == setting.Key)));

    /// <summary>A copy that knows the core keys and these, and forgets the values of any others.</summary>
    /// <exception cref="InputException">A value was allowed only by another protocol's key of the same name.</exception>
    internal Scenario Knowing(IEnumerable<ScenarioKey> protocolKeys)
    {
        var namesakes = protocolKeys.Distinct().GroupBy(key => key.Name).Select(same => same.ToList());
        ScenarioKey[] known = [.. Keys.All, .. namesakes.Select(same => same.Count == 1 ? same[0] : ScenarioKey.Shared(same))];
        var kept = new Dictionary<string, Value>();
        foreach (var key in known)
        {
            if (values.TryGetValue(key.Name, out var value))
            {
                kept[key.Name] = value.ReadBy == key ? value : Value.Of(value.Setting, key);
            }
        }

        return new Scenario(known, kept, this);
    }

    internal Scenario With(IEnumerable<Setting> settings) => settings.Aggregate(this, (scenario, setting) => scenario.With(setting));

    internal Scenario With(Setting setting)
    {
        var key = KnownKeys.FirstOrDefault(known => known.Name == setting.Key) ?? throw new InputException(
            $"{Where(setting)}unknown key {Wording.Quote(setting.Key)}. "
            + $"Did you mean {Wording.Nearest(setting.Key, KnownKeys.Select(known => known.Name))}? wsn keys lists them all.");
        return new Scenario(KnownKeys, new(values) { [key.Name] = Value.Of(setting, key) }, this);
    }

    internal Scenario Without(ScenarioKey key) => new(KnownKeys, values.Where(pair => pair.Key != key.Name).ToDictionary(), this);

    internal Scenario In(Surroundings surroundings) =>
        surroundings == Surroundings ? this : new(KnownKeys, values, this) { Surroundings = surroundings };

    internal Scenario Offering(IReadOnlyList<PluginModel> models) => new(KnownKeys, values, this) { PluginModels = models };

    /// <summary>Where the user set this key, as the start of a message.</summary>
    internal string Blame(ScenarioKey key) => values.TryGetValue(key.Name, out var value) ? Where(value.Setting) : "";

    /// <summary>Null unless this key's value may have been garbled when its file was read.</summary>
    internal string? DoubtAbout(ScenarioKey key) => values.TryGetValue(key.Name, out var value) ? value.Setting.Doubt : null;

    private static string Where(Setting setting) => setting.Origin is null ? "" : setting.Origin + ": ";

    private string TomlOf(IEnumerable<ScenarioKey> keys) =>
        string.Concat(keys.Select(key => ResolvedValue(key) is { } value ? $"{key.Name} = {TomlValue.Format(value)}\n" : ""));

    private object? ResolvedValue(ScenarioKey key)
    {
        var isRandom = Get(Keys.DeploymentFile) is null;
        var hasUsualField = isRandom && !OutlineKeys.Both.Any(keys => Get(keys.Outline).HasCorners);
        var knowsRange = Get(Keys.SensingRange).AreKnown;
        return values.TryGetValue(key.Name, out var value) ? value.Setting.Value
            : knowsRange && key == Keys.RadioRange ? RadioRange
            : knowsRange && key == Keys.GridStep ? GridStep
            : isRandom && key == Keys.Sensors ? (long)RandomSensors
            : hasUsualField && key == Keys.FieldWidth ? RandomFieldSize.X
            : hasUsualField && key == Keys.FieldHeight ? RandomFieldSize.Y
            : key.Fallback;
    }

    /// <summary>A setting, as a key has read it.</summary>
    private sealed record Value(Setting Setting, ScenarioKey ReadBy, object Typed)
    {
        private const int LongestQuote = 200;

        public static Value Of(Setting setting, ScenarioKey key)
        {
            if (key.Read(setting.Value) is { } typed)
            {
                return new Value(setting, key, typed);
            }

            var given = TomlValue.Format(setting.Value);
            var quoted = given.Length > LongestQuote ? given[..LongestQuote] + "…" : given;
            var unit = key.Unit == "" ? "" : $" ({key.Unit})";
            throw new InputException($"{Where(setting)}{key.Name} cannot be {quoted}. Allowed: {key.Allowed}{unit}.");
        }
    }
}

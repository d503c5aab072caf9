using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The single sensors and targets.</summary>
internal static class SensorTables
{
    public static readonly Table<Ledger> LedgerColumns = new("", "")
    {
        { "remaining_j", l => l.RemainingJ },
        { "tx_j", l => l.TxJ },
        { "rx_j", l => l.RxJ },
        { "compute_j", l => l.ComputeJ },
        { "active_j", l => l.ActiveJ },
        { "sleep_j", l => l.SleepJ },
    };

    public static IRunTable Sensors { get; } = new RunTable<SensorRow>(
        "sensors", "run, place", Detail.Full, SensorsOf)
    {
        { "run", s => s.Run },
        { "id", s => s.Network.Deployment.IdOf(s.Sensor) },
        { "x", s => s.Network.Deployment.Positions[s.Sensor].X },
        { "y", s => s.Network.Deployment.Positions[s.Sensor].Y },
        { "subregion", s => s.Network.SubregionOf(s.Sensor) + 1 },
        { "initial_j", s => s.Network.EnergiesJ[s.Sensor] },
        LedgerColumns.Within<SensorRow>(s => s.Ledger),
        { "place", s => s.Sensor + 1 },
        { "listen_j", s => s.Ledger.ListenJ },
        { "range_m", s => s.Network.DiskOf(s.Sensor).Range },
        { "harvested_j", s => s.Ledger.HarvestedJ },
        { "capacity_j", s => s.Network.CapacityOf(s.Sensor) },
        { "mains", s => s.Network.IsOnMains?[s.Sensor] == true ? 1 : 0 },
        { "heading_deg", s => s.Network.Headings?[s.Sensor] },
    };

    public static IRunTable Schedule { get; } = new RunTable<ScheduleRow>(
        "schedule", "run, round, place", Detail.Full, ScheduleOf)
    {
        { "run", s => s.Run },
        { "round", s => s.Round },
        { "id", s => s.Ids.IdOf(s.Entry.Sensor) },
        { "state", s => s.Entry.State switch { SensorState.Active => "active", SensorState.Sleep => "sleep", _ => "failed" } },
        { "leader", s => s.Entry.Leader is { } leader ? s.Ids.IdOf(leader) : null },
        { "energy_j", s => s.Entry.EnergyJ },
        { "place", s => s.Entry.Sensor + 1 },
        { "mode", s => s.HasModes && s.Entry.Mode > 0 ? s.Entry.Mode : (long?)null },
    };

    public static IRunTable Targets { get; } = new RunTable<TargetRow>(
        "targets", "run, place", Detail.Full, TargetsOf, sinceFormat: 2)
    {
        { "run", t => t.Run },
        { "id", t => t.All.Stated.IdOf(t.Target) },
        { "x", t => t.All.Stated.Positions[t.Target].X },
        { "y", t => t.All.Stated.Positions[t.Target].Y },
        { "subregion", t => t.Field.SubregionOf(t.All.Positions[t.Target]) + 1 },
        { "seen_by", t => t.All.SeenBy[t.Target] },
        { "place", t => t.Target + 1 },
        { "own_k", t => t.All.Stated.Ks?[t.Target] },
    };

    public static IRunTable Modes { get; } = new RunTable<ModeRow>("modes", "run, mode", Detail.Summary, ModesOf, sinceFormat: 3)
    {
        { "run", m => m.Run },
        { "mode", m => m.Mode.Number },
        { "range_m", m => m.Scenario.HasOwnRanges ? null : (double?)(m.Mode.RangeShare * m.Scenario.SensingRange) },
        { "heading_deg", m => m.Scenario.Sensing.HeadingCount > 1 ? (double?)m.Mode.Turn : null },
        { "energy_j", m => m.Mode.EnergyJ },
    };

    /// <summary>In the order of the deployment.</summary>
    public static IEnumerable<SensorRow> SensorsOf(int run, RunResult result) => result.Subregions
        .SelectMany((part, subregion) => result.Network.MembersOf(subregion).Select((sensor, member) =>
            new SensorRow(run, result.Network, sensor, part.Sensors!.Ledgers[member], part.Sensors.Traffic[member])))
        .OrderBy(row => row.Sensor);

    private static IEnumerable<ScheduleRow> ScheduleOf(int run, RunResult result) => result.Rounds.SelectMany(round => result.Subregions
        .SelectMany(part => part.Sensors?.Schedule.ElementAtOrDefault(round.Round - 1) ?? [])
        .Select(entry => new ScheduleRow(run, round.Round, result.Network.Deployment, entry, result.Scenario.Modes.Count > 1))
        .OrderBy(row => row.Entry.Sensor));

    private static IEnumerable<ModeRow> ModesOf(int run, RunResult result) =>
        result.Scenario.Modes is { Count: > 1 } modes ? modes.Select(mode => new ModeRow(run, result.Scenario, mode)) : [];

    private static IEnumerable<TargetRow> TargetsOf(int run, RunResult result) => result.Network.Targets is { } targets
        ? Enumerable.Range(0, targets.Count).Select(target => new TargetRow(run, result.Network.Field, targets, target))
        : [];

    internal sealed record SensorRow(int Run, Network Network, int Sensor, Ledger Ledger, List<TrafficTally> Traffic);

    private sealed record ScheduleRow(int Run, int Round, Deployment Ids, ScheduleEntry Entry, bool HasModes);

    private sealed record ModeRow(int Run, Scenario Scenario, SensingMode Mode);

    private sealed record TargetRow(int Run, Field Field, PlacedTargets All, int Target);
}

using MessagePack;

namespace WsnActors.Model;

internal enum SensorState : byte
{
    Active,
    Sleep,
    Failed,

    /// <summary>It took no part, and only harvested. No schedule has it.</summary>
    Charging,
}

/// <summary>What one participant did in one round. Sensors are indices in the deployment.</summary>
/// <param name="Leader">Whose order it obeyed; null for nobody's.</param>
/// <param name="EnergyJ">At the round's start.</param>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct ScheduleEntry(
    [property: Key(0)] int Sensor,
    [property: Key(1)] SensorState State,
    [property: Key(2)] int? Leader,
    [property: Key(3)] double EnergyJ)
{
    /// <summary>The number of an active sensor's mode; 0 for any other sensor.</summary>
    [Key(4)]
    public byte Mode { get; init; }
}

/// <summary>The per-sensor records of one subregion, kept in full detail only.</summary>
/// <param name="Schedule">By round.</param>
/// <param name="Ledgers">By member of the subregion.</param>
/// <param name="Traffic">By member of the subregion; a loss counts for the sensor that missed the packet.</param>
/// <param name="SinkTraffic">Empty but in the subregion that the sink counts for.</param>
/// <param name="Recorded">By round.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SubregionDetail(
    [property: Key(0)] List<ScheduleEntry[]> Schedule,
    [property: Key(1)] Ledger[] Ledgers,
    [property: Key(2)] List<TrafficTally>[] Traffic,
    [property: Key(3)] List<TrafficTally> SinkTraffic,
    [property: Key(4)] List<RecordedValue[]> Recorded);

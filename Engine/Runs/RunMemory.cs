using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Rough figures for the memory of a run, from the benchmarks. They only decide how much is computed at once.</summary>
internal static class RunMemory
{
    /// <summary>A sensor with its actor, its neighbours and its share of the garbage.</summary>
    public const long BytesOfLiveSensor = 12_000;

    private const long BytesOfPlacedSensor = 400;
    private const long BytesOfSensorsRows = 4_000;
    private const long BytesOfAnyRun = 4 << 20;

    /// <summary>What runs may fill in this process. It heeds the limits that a container or Slurm sets.</summary>
    public static long OfProcess => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;

    public static long Of(Scenario scenario, Protocol protocol, int sensors)
    {
        var ofSensor = protocol.CouplesField(scenario) ? BytesOfLiveSensor : BytesOfPlacedSensor;
        var ofRows = NetworkOutline.KeepsDetail(scenario, sensors) ? BytesOfSensorsRows : 0;
        return BytesOfAnyRun + (sensors * (ofSensor + ofRows));
    }
}

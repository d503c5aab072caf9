using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The sink, in the place of a protocol: it notes when each sensor's report first arrives.</summary>
internal sealed class SinkLogic(ISensor sink) : SensorLogic
{
    private readonly SortedDictionary<int, double> delays = [];

    /// <summary>In deployment order.</summary>
    public IEnumerable<(SensorId Sensor, double DelaySeconds)> Arrivals => delays.Select(report => (new SensorId(report.Key), report.Value));

    public override void OnRoundStart() => delays.Clear();

    public override void OnPacket(Packet packet, SensorId origin)
    {
        foreach (var reading in (packet as DataPacket)?.Readings ?? [])
        {
            delays.TryAdd(reading.Sensor.Index, sink.Now - reading.Seconds);
        }
    }
}

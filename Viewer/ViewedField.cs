using System.Collections.Concurrent;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>A run's sensors, to be found by id or by place, and what was last read of them. Positions are relative to the field's corner.</summary>
internal sealed class ViewedField(Network network)
{
    private readonly Dictionary<string, int> indices = Enumerable.Range(0, network.Nodes).ToDictionary(network.Deployment.IdOf);
    private readonly ConcurrentDictionary<(int Sensor, int Mode), Point[]?> outlines = new();

    public Network Network => network;

    /// <summary>Of all sensors.</summary>
    public Recent<TracedRound, RoundStates> States { get; } = new();

    public Recent<(string Sensor, TracedRound Round), SensorRound> SensorRounds { get; } = new();

    /// <summary>By the modes of all sensors.</summary>
    public Recent<string, Shape[]> Holes { get; } = new();

    public string IdOf(int sensor) => network.Deployment.IdOf(sensor);

    public int IndexOf(string id) => indices.TryGetValue(id, out var sensor) ? sensor : throw new InputException($"This run has no sensor {Wording.Quote(id)}.");

    public bool IsSensor(string id) => indices.GetValueOrDefault(id, network.Count) < network.Count;

    public bool IsSink(string id) => IndexOf(id) == network.Count;

    public Point PositionOf(string id) => network.PositionOf(IndexOf(id));

    /// <summary>The rim of what a sensor sees, to a thousandth of its range; null where that is its whole disk.</summary>
    public Point[]? OutlineOf(int sensor, int mode) => network.Scenario.SeesWholeDisks ? null : outlines.GetOrAdd((sensor, mode), _ =>
    {
        var sight = network.SightOf(sensor, mode);
        var digits = Math.Clamp(3 - (int)Math.Log10(sight.Disk.Range), 0, 12);
        return sight.IsWholeDisk
            ? null
            : Array.ConvertAll(SightOutline.Of(sight), point => new Point(Math.Round(point.X, digits), Math.Round(point.Y, digits)));
    });

    public IEnumerable<int> Within(double range, Point centre) => Enumerable.Range(0, network.Count).Where(sensor => network.Positions[sensor].IsWithin(range, centre));

    public List<int> Nearest(int count, Point centre) => [.. Enumerable.Range(0, network.Count).OrderBy(sensor => network.Positions[sensor].SquaredDistanceTo(centre)).Take(count)];
}

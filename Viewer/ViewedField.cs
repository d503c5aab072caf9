using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>A run's sensors, to be found by id or by place, and what was last read of them. Positions are relative to the field's corner.</summary>
internal sealed class ViewedField(Network network)
{
    private readonly Dictionary<string, int> indices = Enumerable.Range(0, network.Nodes).ToDictionary(network.Deployment.IdOf);

    public Network Network => network;

    /// <summary>Of all sensors.</summary>
    public Recent<TracedRound, RoundStates> States { get; } = new();

    public Recent<(string Sensor, TracedRound Round), SensorRound> SensorRounds { get; } = new();

    public string IdOf(int sensor) => network.Deployment.IdOf(sensor);

    public int IndexOf(string id) => indices.TryGetValue(id, out var sensor) ? sensor : throw new InputException($"This run has no sensor {Wording.Quote(id)}.");

    public bool IsSensor(string id) => indices.GetValueOrDefault(id, network.Count) < network.Count;

    public bool IsSink(string id) => IndexOf(id) == network.Count;

    public Point PositionOf(string id) => network.PositionOf(IndexOf(id));

    public IEnumerable<int> Within(double range, Point centre) => Enumerable.Range(0, network.Count).Where(sensor => network.Positions[sensor].IsWithin(range, centre));

    public List<int> Nearest(int count, Point centre) => [.. Enumerable.Range(0, network.Count).OrderBy(sensor => network.Positions[sensor].SquaredDistanceTo(centre)).Take(count)];
}

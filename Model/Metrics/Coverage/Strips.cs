namespace WsnActors.Model;

/// <summary>A field cut into horizontal strips, each small enough for the processor's cache and measured on its own.</summary>
internal sealed class Strips
{
    private const int SensorsInStrip = 10_000;

    private readonly Network network;
    private readonly int[] starts;

    /// <summary>No sensor farther from a strip than this covers a point that the strip counts.</summary>
    private readonly double margin;

    public Strips(Network network)
    {
        this.network = network;
        var farthestOffset = network.Scenario.PrimaryPoints.Offsets.Max(offset => Math.Abs(offset.Y));
        margin = 1.001 * ((farthestOffset * network.Scenario.SensingRange) + network.Scenario.SensingReach);

        // Counts for each subregion would be too large to have once for each strip.
        var most = network.HasFullDetail ? 1 : network.Count / SensorsInStrip;
        Count = Math.Max(1, (int)Math.Min(most, network.Field.Height / (2 * margin)));
        (Sensors, starts) = Buckets.Sort(network.Count, Count, sensor => StripOf(network.Positions[sensor].Y));
    }

    public int Count { get; }

    /// <summary>All of them, strip by strip.</summary>
    public int[] Sensors { get; }

    public int StripOf(double y) => Field.Cell(y, network.Field.Height, Count);

    /// <summary>The strip's own sensors, and those beside it that may cover its points.</summary>
    public int[] SensorsAround(int strip)
    {
        var (first, end) = (starts[Math.Max(0, strip - 1)], starts[Math.Min(Count, strip + 2)]);
        return Array.FindAll(Sensors[first..end], sensor =>
        {
            var y = network.Positions[sensor].Y;
            return StripOf(y - margin) <= strip && strip <= StripOf(y + margin);
        });
    }
}

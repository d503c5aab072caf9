using static WsnActors.Model.ScenarioKey;

namespace WsnActors.Model;

/// <summary>The value of sink.position.</summary>
/// <param name="At">In the user's coordinates; null for the field's centre, and where there is no sink.</param>
internal sealed record SinkPlace(bool Exists, Point? At)
{
    public static SinkPlace? Read(object value) => (value as string)?.ToLowerInvariant() switch
    {
        "none" => new SinkPlace(Exists: false, null),
        "centre" or "center" => new SinkPlace(Exists: true, null),
        _ => TomlValue.AsPair(value) is { } at && Math.Max(Math.Abs(at.X), Math.Abs(at.Y)) <= Keys.MostMetres ? new SinkPlace(Exists: true, at) : null,
    };

    /// <summary>Relative to the field's origin; null where there is no sink.</summary>
    /// <param name="projection">Null unless the sensors are in degrees.</param>
    public static Point? In(Scenario scenario, Field field, Projection? projection)
    {
        if (!scenario.HasSink)
        {
            return null;
        }

        if (StatedPlace.Sink.InMetres(scenario, projection) is { } at)
        {
            return field.ToLocal(at);
        }

        return scenario.Terrain is { Boundary.Count: > 0 } site ? site.Centre : new Point(field.Width / 2, field.Height / 2);
    }
}

/// <summary>The keys of the base station, and of the reports that go to it.</summary>
public static class SinkKeys
{
    public static readonly ScenarioKey<bool> Fusion = Flag("data.fusion", "Whether a relay merges all reports that it has into one packet of data.bits.");

    public static readonly ScenarioKey<int> DataBits = WholeNumber("data.bits", "bit", 800, 1, 1_000_000, "Size of the report that each active sensor sends to the sink in each round.");

    internal static readonly ScenarioKey<SinkPlace> Position = new(
        "sink.position", "m", "\"none\", \"centre\", or [x, y], also outside the field", "none", "Where the base station is. It has no battery to run out, and senses nothing.", SinkPlace.Read);

    internal static readonly ScenarioKey<double> FusionEnergy = Number("data.fusion_energy", "J/bit", 5e-9, 0, 1, "Cost of merging, for each bit of each packet that is merged.");

    public static readonly ScenarioKey<int> Retries = WholeNumber(
        "data.retries", "", 5, 0, 100, "On a radio that loses packets, how often a report is sent again for want of the next hop's receipt. With 0 there are no receipts.");

    internal static readonly ScenarioKey[] OfData = [DataBits, Fusion, FusionEnergy, Retries];

    internal static readonly ScenarioKey[] All = [Position, .. OfData];
}

namespace WsnActors.Model;

/// <summary>A key that takes a position, with the key that says whether the position is in metres or in degrees.</summary>
internal sealed class StatedPlace(ScenarioKey key, ScenarioKey<string> coordinates, Func<Scenario, Point?> stated)
{
    public static StatedPlace Sink { get; } = new(SinkKeys.Position, PlaceKeys.OfSink, scenario => scenario.Get(SinkKeys.Position).At);

    public static StatedPlace Origin { get; } = new(Keys.FieldOrigin, PlaceKeys.OfOrigin, scenario => scenario.Get(Keys.FieldOrigin));

    public static IReadOnlyList<StatedPlace> All { get; } = [Sink, Origin];

    public ScenarioKey Key => key;

    public ScenarioKey<string> Coordinates => coordinates;

    public bool IsStated(Scenario scenario) => stated(scenario) is not null;

    /// <summary>In the sensors' metres; null where the key gives no pair of numbers.</summary>
    /// <param name="projection">Null unless the sensors are in degrees.</param>
    public Point? InMetres(Scenario scenario, Projection? projection)
    {
        if (stated(scenario) is not { } place)
        {
            return null;
        }

        if (scenario.Get(coordinates) == "degrees")
        {
            return Projected(scenario, place, projection);
        }

        if (!IsAmbiguous(scenario, projection) || scenario.KeepsErrorsOf(ReleaseVersion.OneOne))
        {
            return place;
        }

        var asDegrees = projection!.IsSwapped(place) || !Degrees.IsValid(place)
            ? SwapAdvice("as latitude, longitude", place)
            : Advice.Line("as longitude, latitude", (coordinates, "degrees"));
        throw new InputException(
            $"{Naming(scenario, place)} looks like degrees, as the sensors are. It could also be metres from their south-west corner."
            + asDegrees + AsMetres);
    }

    /// <summary>Whether it looks like degrees, and no key says what it is.</summary>
    public bool IsAmbiguous(Scenario scenario, Projection? projection) =>
        scenario.Get(coordinates) == "auto" && stated(scenario) is { } place && projection?.CouldBeDegrees(place) == true;

    private string AsMetres => Advice.Line("as metres", (coordinates, "metres"));

    private Point Projected(Scenario scenario, Point place, Projection? projection)
    {
        if (projection is null)
        {
            throw new InputException(
                $"{Naming(scenario, place)} is in degrees by {coordinates.Name}, and the sensors are not. "
                + $"Give both in degrees, or both in metres.{AsMetres}");
        }

        if (projection.IsSwapped(place))
        {
            throw new InputException(
                $"{Naming(scenario, place)} has the latitude first. Write [longitude, latitude]." + SwapAdvice("to swap them", place));
        }

        return Degrees.IsValid(place)
            ? projection.Apply(place)
            : throw new InputException($"{Naming(scenario, place)} is no place on Earth. Write [longitude, latitude]." + AsMetres);
    }

    private string SwapAdvice(string purpose, Point place) =>
        Advice.Line(purpose, (coordinates, "degrees"), (key, new[] { place.Y, place.X }));

    private string Naming(Scenario scenario, Point place) => $"{scenario.Blame(key)}{key.Name} = [{place.X}, {place.Y}]";
}

namespace WsnActors.Model;

/// <summary>The way back from the field's metres to the coordinates that the user's files have.</summary>
/// <param name="Projection">Null unless they are degrees.</param>
internal sealed record UserCoordinates(Point Origin, Projection? Projection)
{
    public Point Of(Point inField) => OfMetres(Origin.Shifted(inField, 1));

    /// <param name="place">As a deployment has it.</param>
    public Point OfMetres(Point place) => Projection?.Undo(place) ?? place;

    public string NameOf(Point inField)
    {
        var place = Of(inField);
        return Projection is null ? $"({place.X:0.###}, {place.Y:0.###})" : $"({place.X:0.######}, {place.Y:0.######})";
    }

    public string NameOf(Rect inField) => $"from {NameOf(inField.Min)} to {NameOf(inField.Max)}";
}

namespace WsnActors.Model;

/// <summary>The value of field.boundary or field.obstacles. At most one of its properties is set.</summary>
internal sealed record OutlineValue
{
    public const string NoneWord = "none";
    public const string HullWord = "hull";

    public bool IsHull { get; private init; }

    public string? Path { get; private init; }

    public string? Wkt { get; private init; }

    public Point[][]? Rings { get; private init; }

    /// <summary>The user has given corners, in a file or in the scenario.</summary>
    public bool HasCorners => Path is not null || Wkt is not null || Rings is not null;

    public bool Exists => IsHull || HasCorners;

    /// <returns>Null if it is not allowed.</returns>
    public static OutlineValue? Read(object value, bool allowsHull) => value switch
    {
        string word when word.Equals(NoneWord, StringComparison.OrdinalIgnoreCase) => new OutlineValue(),
        string word when word.Equals(HullWord, StringComparison.OrdinalIgnoreCase) => allowsHull ? new OutlineValue { IsHull = true } : null,
        string text when WktPoint.IsAnyShape(text) => new OutlineValue { Wkt = text },
        string { Length: > 0 } path when !path.Contains('\0') => new OutlineValue { Path = path },
        object[] { Length: > 0 } items => ReadRings(RingOf(items) is null ? items : new object[] { items }),
        _ => null,
    };

    private static OutlineValue? ReadRings(object[] rings)
    {
        Point[][] read = [.. rings.Select(RingOf).OfType<Point[]>()];
        return read.Length == rings.Length ? new OutlineValue { Rings = read } : null;
    }

    private static Point[]? RingOf(object value)
    {
        var items = value as object[] ?? [];
        Point[] corners = [.. items.Select(TomlValue.AsPair).OfType<Point>()];
        return corners.Length > 0 && corners.Length == items.Length ? corners : null;
    }
}

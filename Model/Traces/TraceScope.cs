using MessagePack;

namespace WsnActors.Model;

/// <summary>Whole numbers such as "3", "2-5" or "1,4-": rounds or subregions that a user picks.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record NumberRanges([property: Key(0)] (int First, int Last)[] Ranges)
{
    public static NumberRanges Parse(string option, string text) => new([.. text.Split(',').Select(part =>
        part.Replace("..", "-").Split('-', StringSplitOptions.TrimEntries) is { Length: 1 or 2 } ends
        && int.TryParse(ends[0], out var first) && first >= 1
        && (ends is [_, ""] ? int.MaxValue : int.TryParse(ends[^1], out var end) ? end : 0) is var last && last >= first
            ? (first, last)
            : throw new InputException($"{option} cannot be {Wording.Quote(text)}. Write numbers from 1 and ranges, as in 3, 2-5 or 1,4-."))]);

    public bool Contains(int number) => Ranges.Any(range => number >= range.First && number <= range.Last);

    public override string ToString() => string.Join(',', Ranges.Select(range =>
        range.First == range.Last ? $"{range.First}" : range.Last == int.MaxValue ? $"{range.First}-" : $"{range.First}-{range.Last}"));
}

/// <summary>What a trace is limited to; null means no limit.</summary>
/// <param name="Subregions">Numbered from 1, as in the results.</param>
/// <param name="Sensors">Ids, as in the deployment.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TraceScope(
    [property: Key(0)] NumberRanges? Rounds = null,
    [property: Key(1)] NumberRanges? Subregions = null,
    [property: Key(2)] IReadOnlyList<string>? Sensors = null)
{
    /// <summary>The chosen sensors' indices, or null for all.</summary>
    public int[]? SensorsIn(Network network)
    {
        if (Subregions is not null && Subregions.Ranges.Max(range => range.First) > network.Field.Subregions)
        {
            throw new InputException($"Cannot trace subregion {Subregions}: the field has {network.Field.Subregions}.");
        }

        return Sensors is null ? null : network.Deployment.IndicesOf(Sensors);
    }

    /// <summary>Empty when there is no limit.</summary>
    public override string ToString() => string.Join("; ", new[]
    {
        Rounds is null ? null : $"rounds {Rounds}",
        Subregions is null ? null : $"subregions {Subregions}",
        Sensors is null ? null : $"sensors {string.Join(',', Sensors)}",
    }.OfType<string>());
}

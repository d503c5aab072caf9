using System.Globalization;

namespace WsnActors.Model;

/// <summary>Sensors, or targets, in their order and at the coordinates that the user gave, in metres.</summary>
/// <param name="Ids">Null for 1..n.</param>
/// <param name="EnergiesJ">Null when energy.initial decides.</param>
internal sealed record Deployment(Point[] Positions, string[]? Ids = null, double[]? EnergiesJ = null)
{
    public const string SinkId = "sink";

    /// <summary>The sink then has the index after the last sensor's.</summary>
    public bool HasSink { get; init; }

    /// <summary>Null for random sensors.</summary>
    public FileReading? Reading { get; init; }

    /// <summary>Null unless sensing.range is "file".</summary>
    public double[]? Ranges { get; init; }

    /// <summary>Null unless sensing.headings is "file".</summary>
    public double[]? Headings { get; init; }

    /// <summary>Null unless targets have their own k. One that is null has coverage.k.</summary>
    public int?[]? Ks { get; init; }

    /// <summary>Null unless the file or the site is in degrees.</summary>
    public Projection? Projection { get; init; }

    /// <summary>The name of the file's coordinate system, if it gives one.</summary>
    public string? System { get; init; }

    /// <summary>The sensors whose cell of energy says that they are on mains power. Their energy is 0.</summary>
    public int[] OnMains { get; init; } = [];

    public int Count => Positions.Length;

    public bool Has(int index) => index >= 0 && index < (HasSink ? Count + 1 : Count);

    public string IdOf(int index) => index == Count ? SinkId : Ids?[index] ?? (index + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>These targets, with the ids that they had.</summary>
    public Deployment Only(int[] kept) => kept.Length == Count
        ? this
        : this with
        {
            Positions = Array.ConvertAll(kept, index => Positions[index]),
            Ids = Array.ConvertAll(kept, IdOf),
            Ks = Ks is null ? null : Array.ConvertAll(kept, index => Ks[index]),
        };

    /// <summary>Each text is an id, or else a list of ids with commas between.</summary>
    public int[] IndicesOf(IEnumerable<string> texts) =>
    [
        .. texts.SelectMany(text => IndexOf(text) is null ? text.Split(',', StringSplitOptions.TrimEntries) : [text])
            .Select(id => IndexOf(id) ?? throw new InputException($"The deployment has no sensor {Wording.Quote(id)}. Its ids run from {Wording.Quote(IdOf(0))} to {Wording.Quote(IdOf(Count - 1))}.")).Distinct(),
    ];

    public int? IndexOf(string id)
    {
        if (HasSink && id == SinkId)
        {
            return Count;
        }

        var index = Ids is not null ? Array.IndexOf(Ids, id)
            : int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number - 1 : -1;
        return index >= 0 && index < Count ? index : null;
    }
}

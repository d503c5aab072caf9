using System.Globalization;
using Microsoft.AspNetCore.Http;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>A request's trace and parameters.</summary>
internal sealed record ViewRequest(Trace Trace, ViewedField Field, IQueryCollection Query)
{
    private const int MostValues = 50;

    /// <summary>The event at the page's position.</summary>
    public StoredEvent Now => Trace.At((long)(Number("at") ?? 1));

    public static double? NumberIn(IQueryCollection query, string name) => query[name].FirstOrDefault() is not { Length: > 0 } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number
        : throw new InputException($"{name} must be a number, not {Wording.Quote(text)}.");

    public double? Number(string name) => NumberIn(Query, name);

    public List<string> Texts(string name) => [.. Query[name].OfType<string>().Where(text => text != "").Distinct().Take(MostValues)];

    /// <summary>From the parameters sensor, type and peer, each of which may be repeated.</summary>
    public EventFilter Filter() => new EventFilter { Sensors = Texts("sensor"), Peers = Texts("peer") }.WithTypes(Texts("type"), Texts("type").Count == 0 ? [] : Trace.PacketTypes);
}

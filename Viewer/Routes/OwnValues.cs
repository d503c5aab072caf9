using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>One own metric, as the inspector shows it.</summary>
/// <param name="OfSensor">The latest value about the sensor in this round, up to the present event.</param>
/// <param name="Event">The one that recorded it.</param>
/// <param name="OfField">The whole field's value when the round has ended.</param>
internal sealed record OwnValues(string Name, string Unit, double? OfSensor, long? Event, double? OfField)
{
    public static IEnumerable<OwnValues> At(Trace trace, string sensor, TracedRound round, long at)
    {
        const string Sql = "SELECT name, unit, m.value FROM metrics m CROSS JOIN run_metrics USING (run, name) WHERE run = @1 AND round = @2";
        var byName = new SortedDictionary<string, OwnValues>(StringComparer.Ordinal);
        foreach (var row in trace.Results.Database.Query(Sql, trace.RunNumber, round.Round))
        {
            byName[row.Text("name")] = new OwnValues(row.Text("name"), row.Text("unit"), null, null, row.Real("value"));
        }

        foreach (var recorded in trace.RecordedAbout(sensor, round.First, at))
        {
            var name = recorded.Field("name") ?? "";
            var ofField = byName.GetValueOrDefault(name)?.OfField;
            byName[name] = new OwnValues(name, recorded.Field("unit") ?? "", recorded.Real("value"), recorded.Number, ofField);
        }

        return byName.Values;
    }
}

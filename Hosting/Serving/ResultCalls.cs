using System.Text.Json;
using WsnActors.Bridge;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

/// <summary>The calls that read stored results.</summary>
internal static class ResultCalls
{
    /// <summary>Far below the longest line, however wide the table.</summary>
    private const int MostCells = 20_000_000;
    private const int MostFeatures = 200_000;

    public static Answer Table(JsonElement call)
    {
        using var results = Open(call);
        var name = call.Text("name");
        var table = ExportTables.Read(results, name, new RunFilter(results, NumbersIn(call, "runs")));
        var mostRows = MostCells / table.Columns.Count;
        var rows = table.Values.Take(mostRows + 1).ToList();
        if (rows.Count > mostRows)
        {
            throw new InputException($"The table {name} has more than {mostRows:N0} rows. Ask for some of the runs, or write it to a file with wsn export.");
        }

        if (ExportTables.IsEmptyForLackOfDetail(results, name))
        {
            Log.Note(ExportTables.NoteOnDetail);
        }

        Log.Warning(StoredCaveats.Of(results));
        return json =>
        {
            json.WriteList("columns", table.Columns, json.WriteStringValue);
            json.WriteList("rows", rows, json.WriteValue);
        };
    }

    public static Answer GeoJson(JsonElement call)
    {
        using var results = Open(call);
        var rounds = NumbersIn(call, "rounds") is { } numbers ? NumberRanges.Parse("rounds", numbers) : null;
        var layers = new MapLayers(results, new RunFilter(results, NumbersIn(call, "runs")), rounds);
        var features = layers.Read(call.Text("name")).Take(MostFeatures + 1).ToList();
        if (features.Count > MostFeatures)
        {
            throw new InputException($"That is more than {MostFeatures:N0} features. Ask for some of the runs, or write a file with wsn export.");
        }

        var system = layers.System;
        return json =>
        {
            json.WritePropertyName("geojson");
            GeoJsonWriter.Write(features, system, json);
        };
    }

    public static Answer Summary(JsonElement call)
    {
        using var results = Open(call);
        var isStudy = results.Meta.GetValueOrDefault("command") == "sweep";
        var run = isStudy ? null : results.Run(1);
        var statistics = new StudyStatistics(results);
        var text = isStudy ? SweepSummary.Text(statistics, workers: "") : RunSummary.Text(results, statistics, workers: "");
        var map = run is not null && call.Flag("map") ? MapOf(results, run) : null;
        return json =>
        {
            json.WriteString("text", text);
            json.WriteString("map", map);
        };
    }

    public static Answer WriteReport(JsonElement call)
    {
        using var results = Open(call);
        var path = Report.Write(results).Path;
        return json => json.WriteString("path", path);
    }

    /// <returns>As an option would have them; null for none.</returns>
    private static string? NumbersIn(JsonElement call, string name) =>
        call.Items(name) is [_, ..] numbers ? string.Join(',', numbers.Select(number => number.AsWhole($"Each of the {name}"))) : null;

    private static ResultsReader Open(JsonElement call)
    {
        var results = ResultsReader.Open(call.Path("folder"));
        try
        {
            if (call.Optional("levels") is { } levels)
            {
                LevelsOption.Apply(new Setting(Keys.Levels.Name, levels.AsSetting("levels"), "levels"), results);
            }

            return results;
        }
        catch
        {
            results.Dispose();
            throw;
        }
    }

    /// <returns>Null for a run whose field cannot be drawn.</returns>
    private static string? MapOf(ResultsReader results, Row run)
    {
        var maps = new FieldMaps(results, run, results.ScenarioOf(run));
        return maps.CanBeDrawn ? maps.FirstRound().ToSvg() : null;
    }
}

using System.CommandLine;
using System.Text.Json;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

internal sealed class ExportCommand : WsnCommand
{
    private const string GeoJson = "geojson";

    private readonly Argument<string> folder;
    private readonly Argument<string> table;
    private readonly TableOptions output;
    private readonly Option<string[]> runs;
    private readonly Option<string[]> values;
    private readonly Option<string?> rounds;
    private readonly LevelsOption levels;

    public ExportCommand()
        : base(
            "export",
            "Write a table of the results to standard output.",
            "wsn export results/run-1 rounds > rounds.csv",
            "wsn export results/paper summary --format latex",
            "wsn export results/compare rounds --where protocol.name=gaf --where deployment.sensors=150",
            "wsn export results/paper lifetimes --levels 0.9,0.8",
            "wsn export results/run-1 uncovered --format geojson --round 3 > holes.geojson")
    {
        folder = AddResultsFolder();
        table = this.Declare(new Argument<string>("TABLE")
        {
            Description = $"{string.Join(", ", ExportTables.Names)}; as GeoJSON, sensors, targets, {string.Join(" and ", MapLayers.OfAreas)}",
        });
        output = new TableOptions(this, "csv", "json", "latex", GeoJson);
        runs = this.Declare<string[]>("--run", "3,7-9", "Only these runs. Means are then taken over them.");
        values = this.Declare<string[]>("--where", "key=value", "Only rows with this value of a varied key. Repeat it for more keys, or for more values of one.");
        rounds = this.Declare<string?>("--round", "3,7-9", $"Only these rounds of {MapLayers.Uncovered}.");
        levels = new LevelsOption(this);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var results = ResultsReader.Open(parsed.GetRequiredValue(folder));
        levels.Apply(parsed, results);
        var numbers = parsed.GetValue(runs) is [_, ..] given ? string.Join(',', given) : null;
        var filter = new RunFilter(results, numbers, (parsed.GetValue(values) ?? []).Select(ReadCondition));
        var name = parsed.GetRequiredValue(table);
        var chosenRounds = parsed.GetValue(rounds) is { } text ? NumberRanges.Parse(rounds.Name, text) : null;
        if (ExportTables.IsEmptyForLackOfDetail(results, name))
        {
            Log.Note(ExportTables.NoteOnDetail);
        }

        Log.Warning(StoredCaveats.Of(results));
        if (output.Format(parsed) == GeoJson)
        {
            PrintMap(results, new MapLayers(results, filter, chosenRounds), name.ToLowerInvariant(), parsed, cancellation);
            return Done;
        }

        if (MapLayers.OfAreas.Contains(name) || chosenRounds is not null)
        {
            throw new InputException(chosenRounds is null
                ? $"{name} holds polygons, which a table cannot. Add --format {GeoJson}."
                : $"{rounds.Name} works only with {MapLayers.Uncovered} and --format {GeoJson}.");
        }

        var rows = ExportTables.Read(results, name, filter);
        results.EndSnapshot();
        output.Print(parsed, rows, results.VariedKeys, cancellation);
        return Done;
    }

    /// <summary>A case's name is text, whatever it looks like.</summary>
    private static Setting ReadCondition(string condition) => condition.Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        [Cases.Column, var name] => new Setting(Cases.Column, name, null),
        [{ Length: > 0 }, _] => TomlReader.ReadAssignment(condition),
        _ => throw new InputException($"--where {Wording.Quote(condition)}: write key=value, as in --where radio.loss=0.1."),
    };

    private void PrintMap(ResultsReader results, MapLayers layers, string name, ParseResult parsed, CancellationToken cancellation)
    {
        if (output.Columns(parsed).Length > 0)
        {
            throw new InputException($"--columns does not work with --format {GeoJson}, which writes all of them. Leave it out.");
        }

        var features = layers.Read(name);
        if (!layers.AreDegrees && layers.System is null)
        {
            Log.Note("the coordinates are metres, and no file named their system. A GIS program takes them for degrees until you set the layer's system.");
        }

        results.EndSnapshot();
        using var stdout = StandardOutput.Open(cancellation);
        using (var json = new Utf8JsonWriter(stdout))
        {
            GeoJsonWriter.Write(features, layers.System, json);
        }

        stdout.WriteByte((byte)'\n');
    }
}

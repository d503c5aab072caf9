using System.Text.Json;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Bridge;

/// <summary>A metric of the field in another process.</summary>
internal sealed class RemoteMetric(RemotePlugin plugin, JsonElement declared) : FieldMetric, IRemotePart
{
    public override Quantity Quantity { get; } = Declarations.QuantityOf(declared);

    public IRemotePlugin Plugin => plugin;

    public override double? Measure(FieldRound round)
    {
        var call = new PluginCall("measure", json => WriteArguments(round, json), Patience.Of(round.Scenario))
        {
            Answer = (question, _, json) => Answer(question, round, json),
        };
        return plugin.Call(call, value => value.OrNull()?.AsNumber("The value"));
    }

    private static void WriteRound(FieldRound round, Utf8JsonWriter json)
    {
        json.WriteNumber("round", round.Result.Round);
        json.WriteFlags("alive", round.IsAlive);
        json.WriteFlags("awake", round.IsActive);
        if (round.Scenario.Modes.Count > 1)
        {
            json.WriteList("modes", round.Modes.Select(mode => mode?.Number ?? 0), json.WriteNumberValue);
        }

        json.WriteNumbers("remaining_j", round.RemainingJ);
    }

    private static bool Answer(string question, FieldRound round, Utf8JsonWriter json)
    {
        switch (question)
        {
            case "keys":
                json.WriteKeys("result", round.Scenario);
                return true;
            case "positions":
                json.WritePoints("result", round.Disks.Select(disk => disk.Centre));
                return true;
            case "ranges":
                json.WriteNumbers("result", round.Disks.Select(disk => disk.Range));
                return true;
            case "field":
                json.WriteRect("result", round.Field);
                return true;
            case "harvest":
                json.WriteHarvest("result", round.Scenario);
                return true;
            case "sensing":
                json.WriteSensing("result", round.Scenario);
                return true;
            case "headings":
                json.WriteNumbers("result", round.Disks.Select(disk => disk.Heading));
                return true;
            case "terrain":
                json.WriteTerrain("result", round.Scenario.Terrain);
                return true;
            case "targets":
                json.WritePoints("result", round.Targets);
                return true;
            case "sink":
                json.WritePoint("result", round.Sink);
                return true;
            case "previous" when round.Previous is { } previous:
                json.WriteStartObject("result");
                WriteRound(previous, json);
                json.WriteEndObject();
                return true;
            default:
                return false;
        }
    }

    private void WriteArguments(FieldRound round, Utf8JsonWriter json)
    {
        json.WriteString("metric", Quantity.Name);
        json.WriteNumber("run", Serials.Of(round.Scenario));
        json.WriteString("site", $"{Serials.Of(round.Network)}");
        WriteRound(round, json);
    }
}

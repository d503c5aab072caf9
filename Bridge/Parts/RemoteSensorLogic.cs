using System.Text.Json;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Bridge;

/// <summary>One sensor's logic, of which the state and the code are in another process.</summary>
internal sealed class RemoteSensorLogic(SensorNode sensor, RemoteTile tile) : RemoteLogic
{
    public const string RoundStart = "on_round_start";

    private bool isIntroduced;

    // The callback that is under way, and what it is told.
    private string callback = "";
    private object? argument;
    private SensorId sender;

    // Its answer.
    private JsonElement? actions;
    private int placeInExchange;
    private RemoteFault? fault;

    public SensorNode Sensor => sensor;

    public override void OnRoundStart() => Queue(RoundStart);

    public override void OnPacket(Packet packet, SensorId origin)
    {
        sender = origin;
        Queue("on_packet", packet);
    }

    public override void OnElection() => Queue("on_election");

    public override void OnDecision() => Queue("on_decision");

    public override void OnSensing() => Queue("on_sensing");

    public override void OnTimer() => Queue("on_timer");

    public override void OnSolved(Decision decision) => Queue("on_solved", decision);

    public void WriteCallback(Utf8JsonWriter json)
    {
        json.WriteStartArray();
        json.WriteStringValue(callback);
        json.WriteNumberValue(sensor.Id.Index);
        json.WriteNumberValue(sensor.DrawsMade);
        if (argument is Packet packet)
        {
            json.WriteNumberValue(tile.Packets.AddArrived(packet));
            json.WriteNumberValue(sender.Index);
        }
        else if (argument is Decision decision)
        {
            json.WriteStartObject();
            json.WriteFlags("awake", Arrays.Of(decision.Turns.Count, decision.IsActive));
            json.WriteList("modes", Arrays.Of(decision.Turns.Count, decision.ModeOf), json.WriteNumberValue);
            json.WriteEndObject();
        }
        else if (callback == RoundStart)
        {
            WriteFactsOfRound(json);
        }

        json.WriteEndArray();
    }

    public void SetAnswer(JsonElement asked, int place)
    {
        actions = asked;
        placeInExchange = place;
    }

    public void SetFault(RemoteFault cause) => fault = cause;

    public override void TakeAnswer()
    {
        AwaitsAnswer = false;
        if (fault is not null)
        {
            throw fault;
        }

        // Most callbacks ask for nothing.
        if (actions is not { } asked || (asked.ValueKind == JsonValueKind.Array && asked.GetArrayLength() == 0))
        {
            return;
        }

        var items = asked.AsItems();
        for (var place = 0; place < items.Length; place++)
        {
            Take(items[place], place);
        }
    }

    private void Queue(string name, object? told = null)
    {
        callback = name;
        argument = told;
        actions = null;
        AwaitsAnswer = tile.TryQueue(this, name);
    }

    private void WriteFactsOfRound(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("round", sensor.Round);
        json.WriteNumber("energy_j", sensor.EnergyJ);
        json.WriteNumber("neighbours", sensor.Neighbours);
        json.WriteBoolean("traced", sensor.IsTraced);
        json.WriteNumber("random_key", sensor.DrawsOfRound.Key);
        if (!isIntroduced)
        {
            isIntroduced = true;
            json.WritePoint("position", sensor.Position);
            json.WriteRect("region", sensor.Region);
            json.WriteNumber("sensing_range", sensor.SensingRange);
            json.WriteNumber("heading", sensor.Heading);
        }

        json.WriteEndObject();
    }

    private void Take(JsonElement action, int place)
    {
        try
        {
            SensorActions.Take(action, sensor, tile.Packets);
        }
        catch (Exception e) when (e is not RemoteFault)
        {
            var (kind, what) = Explain(e);
            throw new RemoteFault(kind, $"in {callback}{tile.PlaceOf(placeInExchange, place)}{what}");
        }
    }

    private static (FaultKind Kind, string What) Explain(Exception refusal) => refusal switch
    {
        StormException => (FaultKind.Storm, $", {refusal.Message}"),
        InputException => (FaultKind.BadInput, $": {refusal.Message}"),

        // The name of a C# parameter would mean nothing to the plugin's author.
        _ => (FaultKind.Exception, $": {refusal.Message.Split(" (Parameter '")[0]}"),
    };
}

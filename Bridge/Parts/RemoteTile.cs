using System.Text.Json;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Bridge;

/// <summary>Takes the callbacks of one tile's sensors to the process that holds their state, and hands out the answers.</summary>
internal sealed class RemoteTile(RemoteProtocol protocol, RemotePlugin plugin, CancellationToken cancellation) : IRemoteSensors
{
    private readonly Dictionary<int, SensorNode> sensors = [];
    private readonly List<RemoteSensorLogic> waiting = [];
    private PluginProcess? process;
    private PluginCall? callbacks;

    /// <summary>After a failure of the process, the sensors finish their steps without it.</summary>
    private bool hasFailed;

    public TilePackets Packets { get; } = new();

    public RemoteLogic CreateLogic(SensorNode sensor)
    {
        sensors[sensor.Id.Index] = sensor;
        return new RemoteSensorLogic(sensor, this);
    }

    /// <returns>Whether the callback will cross the pipe.</returns>
    public bool TryQueue(RemoteSensorLogic logic, string callback)
    {
        // A round's start brings the facts that all other callbacks need.
        var isWanted = !hasFailed && (protocol.Callbacks.Contains(callback) || callback == RemoteSensorLogic.RoundStart);
        if (isWanted)
        {
            waiting.Add(logic);
        }

        return isWanted;
    }

    public void Exchange()
    {
        try
        {
            callbacks ??= Open(waiting[0].Sensor);
            process!.Call(callbacks, HandOut);
        }
        catch (RemoteFault fault)
        {
            hasFailed = true;
            Blame(fault);
        }

        waiting.Clear();
    }

    /// <summary>Where in its source the plugin asked for an action of the last exchange; empty if it does not tell.</summary>
    public string PlaceOf(int callback, int action)
    {
        var call = callbacks! with
        {
            Name = "where",
            WriteArguments = json =>
            {
                json.WriteNumber("callback", callback);
                json.WriteNumber("action", action);
            },
        };
        try
        {
            return process!.IsAlive ? process.Call(call, place => $" at {Wording.Printable(place.AsText("The place"))}") : "";
        }
        catch (RemoteFault)
        {
            return "";
        }
    }

    public void Dispose()
    {
        if (process is not null)
        {
            plugin.GiveBack(process);
            process = null;
        }
    }

    /// <returns>The call for all callbacks from now on.</returns>
    private PluginCall Open(SensorNode anySensor)
    {
        process = plugin.Borrow();
        var open = new PluginCall("open", json => WriteField(anySensor, json), Patience.Of(anySensor.Scenario))
        {
            Answer = (question, message, json) => Answer(question, message, anySensor, json),
            Cancellation = cancellation,
        };
        process.Call(open, result => result);
        return open with { Name = "callbacks", WriteArguments = WriteCallbacks };
    }

    private void WriteField(SensorNode anySensor, Utf8JsonWriter json)
    {
        json.WriteString("protocol", protocol.Name);
        json.WriteNumber("run", Serials.Of(anySensor.Scenario));
        json.WriteRect("field", anySensor.Field);
        if (anySensor.Sink is { } sink)
        {
            json.WriteNumber("sink_id", sink.Id.Index);
            json.WritePoint("sink_position", sink.Position);
        }
    }

    private void WriteCallbacks(Utf8JsonWriter json)
    {
        json.WriteNumber("now", waiting[0].Sensor.Now);
        Packets.StartExchange(waiting[0].Sensor.Round);
        json.WriteStartArray("callbacks");
        foreach (var logic in waiting)
        {
            logic.WriteCallback(json);
        }

        json.WriteEndArray();
        Packets.WriteArrived(json);
    }

    private int HandOut(JsonElement answers)
    {
        if (answers.ValueKind != JsonValueKind.Array || answers.GetArrayLength() != waiting.Count)
        {
            throw JsonReading.Unexpected(answers, "The result", $"a list of actions for each of the {waiting.Count} callbacks");
        }

        var place = 0;
        foreach (var actions in answers.EnumerateArray())
        {
            waiting[place].SetAnswer(actions, place);
            place++;
        }

        return place;
    }

    private void Blame(RemoteFault fault)
    {
        if (fault.Callback is { } known && known >= 0 && known < waiting.Count)
        {
            waiting[known].SetFault(fault);
            return;
        }

        var doubt = waiting.Count == 1 ? "" : $"in this callback or one of the {waiting.Count - 1} others that were sent with it: ";
        waiting.MinBy(logic => logic.Sensor.Id.Index)!.SetFault(new RemoteFault(fault.Kind, doubt + fault.Message));
    }

    private bool Answer(string question, JsonElement message, SensorNode anySensor, Utf8JsonWriter json)
    {
        switch (question)
        {
            case "keys":
                json.WriteKeys("result", anySensor.Scenario);
                return true;
            case "airtime":
                json.WriteNumber("result", anySensor.Airtime(message.Required("bits").AsWhole("bits")));
                return true;
            case "harvest":
                json.WriteHarvest("result", anySensor.Scenario);
                return true;
            case "terrain":
                json.WriteTerrain("result", anySensor.Scenario.Terrain);
                return true;
            case "sees":
                json.WriteFlags("result", Array.ConvertAll(WeightsAsked(message, anySensor.Scenario), weight => weight > 0));
                return true;
            case "weights":
                json.WriteNumbers("result", WeightsAsked(message, anySensor.Scenario));
                return true;
            case "sensing":
                json.WriteSensing("result", anySensor.Scenario);
                return true;
            case "points":
                json.WritePoints("result", PointsOf(SensorAsked(message)));
                return true;
            case "ks":
                var sensor = SensorAsked(message);
                json.WriteList("result", PointsOf(sensor).Select(point => CoveragePoints.KOf(point, sensor.Scenario, sensor.Targets)), json.WriteNumberValue);
                return true;
            default:
                return false;
        }
    }

    private static Point[] PointsOf(SensorNode sensor) => CoveragePoints.SeenBy(OwnDisk.Of(sensor), sensor.Scenario, sensor.Field, sensor.Targets);

    private static double[] WeightsAsked(JsonElement message, Scenario scenario)
    {
        var seer = new Disk(message.Required("position").AsPoint("position"), message.Required("range").AsNumber("range"))
        {
            Heading = message.Optional("heading")?.AsNumber("heading") ?? 0,
        };
        var sight = scenario.SightOf(seer, scenario.Modes[(message.Optional("mode")?.AsMode(scenario) ?? 1) - 1]);
        return Array.ConvertAll(message.Items("points"), point => sight.WeightAt(point.AsPoint("Each of the points")));
    }

    private SensorNode SensorAsked(JsonElement message)
    {
        var id = message.Required("sensor");
        return sensors.GetValueOrDefault(id.AsWhole("sensor")) ?? throw JsonReading.Unexpected(id, "sensor", "one of this tile");
    }
}

using System.Text.Json;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Bridge;

/// <summary>What a callback in another process may ask of its sensor. An action is a list: its name, and then its arguments.</summary>
internal static class SensorActions
{
    public static void Take(JsonElement action, SensorNode sensor, TilePackets packets)
    {
        switch (action.At(0).AsText("An action's name"))
        {
            case "announce":
                sensor.Announce(packets.Read(action.At(1)));
                break;
            case "broadcast":
                sensor.Broadcast(packets.Read(action.At(1)));
                break;
            case "send":
                sensor.Send(IdOf(action.At(1)), packets.Read(action.At(2)));
                break;
            case "set_timer":
                sensor.SetTimer(action.At(1).AsNumber("A timer's time"));
                break;
            case "cancel_timer":
                sensor.CancelTimer();
                break;
            case "drew":
                sensor.DrawsMade = action.At(1).AsWhole("The number of draws");
                break;
            case "elect":
                sensor.Elect(KnownId(action.At(1), sensor), action.OptionalAt(2) is { } detail ? TilePackets.Detail(detail) : null);
                break;
            case "solve":
                sensor.Solve(new CoverageTask(sensor.Scenario, SiteOf(action.At(1), sensor)));
                break;
            case "set_state":
                SetState(action, sensor);
                break;
            case "set_mode":
                sensor.SetMode(sensor.Scenario.Modes[action.At(1).AsMode(sensor.Scenario) - 1]);
                break;
            case "record":
                Record(action, sensor);
                break;
            case "set_radio":
                sensor.SetRadio(action.At(1).AsFlag("Whether the radio is on"));
                break;
            case "new_report":
                packets.AddReport(action.At(1), sensor.NewReport());
                break;
            case "fuse":
                packets.AddReport(action.At(1), sensor.Fuse(Array.ConvertAll(action.At(2).AsItems(), packets.ReportOf)));
                break;
            case "error":
                throw new RemoteFault(FaultKind.Exception, PluginProcess.Printable(action.At(1).AsText("The error")));
            default:
                throw JsonReading.Unexpected(action.At(0), "An action's name", "one that the line protocol lists");
        }
    }

    private static SensorId IdOf(JsonElement id) => new(id.AsWhole("A sensor's id"));

    private static SensorId KnownId(JsonElement id, SensorNode sensor) =>
        sensor.SharesPatchWith(IdOf(id)) ? IdOf(id) : throw JsonReading.Unexpected(id, "A leader's id", "that of a sensor which this one can reach");

    private static void SetState(JsonElement action, SensorNode sensor)
    {
        var reason = action.OptionalAt(2)?.AsText("The reason") ?? "its own decision";
        SensorId? leader = action.OptionalAt(3) is { } id ? KnownId(id, sensor) : null;
        sensor.SetState(action.At(1).AsFlag("The state"), reason, leader);
    }

    private static void Record(JsonElement action, SensorNode sensor)
    {
        SensorId? about = action.OptionalAt(3) is { } id ? IdOf(id) : null;
        sensor.Record(Declarations.QuantityOf(action.At(1)), action.At(2).AsNumber("The value"), about);
    }

    /// <param name="disks">For each sensor: x, y, its range, and perhaps its heading.</param>
    private static Site SiteOf(JsonElement disks, SensorNode leader)
    {
        var sensors = Array.ConvertAll(disks.AsItems(), DiskOf);
        return sensors.Length is > 0 and <= Limits.SensorsInSubregion
            ? new Site(leader.Region, sensors, leader.Targets)
            : throw new BadMessage($"The solver takes from 1 to {Limits.SensorsInSubregion:N0} sensors, and was given {sensors.Length:N0}.");

        static Disk DiskOf(JsonElement disk) => new(new Point(disk.At(0).AsNumber("x"), disk.At(1).AsNumber("y")), disk.At(2).AsNumber("The range"))
        {
            Heading = disk.OptionalAt(3)?.AsNumber("The heading") ?? 0,
        };
    }
}

using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>GAF: a sensor tells its neighbours its cell and energy.</summary>
internal sealed record Discovery(long Column, long Row, double EnergyJ, int Bits) : Packet("DISCOVERY", Bits);

/// <summary>Off-duty and DESK: a sensor tells its neighbours where it is.</summary>
internal sealed record Hello(Point Position, int Bits) : Packet("HELLO", Bits);

/// <summary>Off-duty: the sender means to sleep, and sponsors nobody from now on.</summary>
internal sealed record OffDutyNotice(int Bits) : Packet("OFF_DUTY", Bits);

/// <summary>DESK: the sender stays awake.</summary>
internal sealed record Activate(int Bits) : Packet("ACTIVATE", Bits);

/// <summary>DESK: the sender's perimeter does not need the addressee.</summary>
internal sealed record AskToSleep(int Bits) : Packet("ASK_TO_SLEEP", Bits);

/// <summary>DESK with CSMA/CA: the sender's perimeter needs only those that reach one of these gaps.</summary>
internal sealed record AskAllToSleep(Arc[] Gaps, int Bits) : Packet("ASK_TO_SLEEP", Bits);

/// <summary>DESK: the sender sleeps, and will ask nobody any more.</summary>
internal sealed record GoToSleep(int Bits) : Packet("GO_TO_SLEEP", Bits);

/// <summary>Protocols that negotiate about points: a sensor tells its neighbours its disk and its battery.</summary>
internal sealed record BatteryNotice(Point Position, double? Range, double EnergyJ, int Bits) : Packet("BATTERY", Bits)
{
    public double? Heading { get; init; }

    public static BatteryNotice Of(ISensor sensor) =>
        new(sensor.Position, OwnDisk.RangeToTell(sensor), sensor.EnergyJ, sensor.Scenario.InfoBits + OwnDisk.BitsOn(sensor.Scenario))
        {
            Heading = OwnDisk.HeadingToTell(sensor),
        };

    public Disk DiskFor(ISensor listener) => OwnDisk.Heard(listener, Position, Range, Heading);
}

using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Where each sensor has its own sensing range or heading, its introductions tell it.</summary>
internal static class OwnDisk
{
    private const int BitsOfNumber = 16;

    public static int BitsOn(Scenario scenario) => (scenario.HasOwnRanges ? BitsOfNumber : 0) + (scenario.HasOwnHeadings ? BitsOfNumber : 0);

    public static double? RangeToTell(ISensor sensor) => sensor.Scenario.HasOwnRanges ? sensor.SensingRange : null;

    public static double? HeadingToTell(ISensor sensor) => sensor.Scenario.HasOwnHeadings ? sensor.Heading : null;

    public static Disk Of(ISensor sensor) => new(sensor.Position, sensor.SensingRange) { Heading = sensor.Heading };

    /// <summary>Another sensor's, from what that has told.</summary>
    public static Disk Heard(ISensor listener, Point position, double? range, double? heading) =>
        new(position, range ?? listener.SensingRange) { Heading = heading ?? 0 };
}

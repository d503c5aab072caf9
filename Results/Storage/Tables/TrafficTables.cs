using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The packets, and the radios' time.</summary>
internal static class TrafficTables
{
    private static readonly Table<TrafficTally> TrafficColumns = new("", "")
    {
        { "type", t => t.Type },
        { "sent", t => t.Sent },
        { "received", t => t.Received },
        { "lost", t => t.Lost },
        { "bits_sent", t => t.BitsSent },
        { "energy_j", t => t.EnergyJ },
        { "delivered", t => t.Delivered },
        { "mean_hops", t => t.Delivered == 0 ? null : (double?)t.Hops / t.Delivered },
        { "max_hops", t => t.MostHops },
    };

    /// <summary>Apart from the others, since they follow every column of format 1.</summary>
    private static readonly Table<TrafficTally> MacColumns = new("", "")
    {
        { "collided", t => t.Collided },
        { "access_failures", t => t.AccessFailures },
        { "retries", t => t.Retries },
        { "mean_delay_s", t => t.Completed == 0 ? null : t.DelaySeconds / t.Completed },
        { "completed", t => t.Completed },
    };

    public static IRunTable Traffic { get; } = new RunTable<TrafficRow>(
        "traffic", "run, round, type", Detail.Summary, TrafficOf)
    {
        { "run", t => t.Run },
        { "round", t => t.Round },
        TrafficColumns.Within<TrafficRow>(t => t.Tally),
        MacColumns.Within<TrafficRow>(t => t.Tally),
    };

    public static IRunTable SubregionTraffic { get; } = new RunTable<SubregionTrafficRow>(
        "subregion_traffic", "run, round, subregion, type", Detail.Full, SubregionTrafficOf)
    {
        { "run", t => t.Run },
        { "round", t => t.Round },
        { "subregion", t => t.Subregion + 1 },
        TrafficColumns.Within<SubregionTrafficRow>(t => t.Tally),
        MacColumns.Within<SubregionTrafficRow>(t => t.Tally),
    };

    public static IRunTable SensorTraffic { get; } = new RunTable<SensorTrafficRow>(
        "sensor_traffic", "run, place, type", Detail.Full, SensorTrafficOf)
    {
        { "run", t => t.Run },
        { "id", t => t.Ids.IdOf(t.Sensor) },
        TrafficColumns.Within<SensorTrafficRow>(t => t.Tally),
        { "place", t => t.Sensor + 1 },
        MacColumns.Within<SensorTrafficRow>(t => t.Tally),
    };

    public static IRunTable RadioTimes { get; } = new RunTable<RadioTimeRow>(
        "radio_time", "run, round", Detail.Summary, RadioTimesOf, sinceFormat: 2)
    {
        { "run", t => t.Run },
        { "round", t => t.Round },
        { "sending_s", t => t.Time.Sending },
        { "receiving_s", t => t.Time.Receiving },
        { "listening_s", t => t.Time.Listening },
        { "off_s", t => t.Time.Off },
        { "deciding_s", t => t.Time.Deciding },
        { "channel_use", t => t.Time.Deciding == 0 ? null : t.Time.Busy / t.Time.Deciding },
    };

    public static IRunTable Delays { get; } = new RunTable<DelayRow>(
        "delays", "run, type, from_s", Detail.Summary, DelaysOf, sinceFormat: 2)
    {
        { "run", d => d.Run },
        { "type", d => d.Count.Type },
        { "from_s", d => DelayHistogram.SecondsAt(d.Count.Bin) },
        { "to_s", d => DelayHistogram.SecondsAt(d.Count.Bin + 1) },
        { "packets", d => d.Count.Packets },
    };

    private static IEnumerable<TrafficRow> TrafficOf(int run, RunResult result) =>
        result.Rounds.SelectMany(round => round.Tally.Traffic.Select(tally => new TrafficRow(run, round.Round, tally)));

    private static IEnumerable<SubregionTrafficRow> SubregionTrafficOf(int run, RunResult result) => RoundTables.SubregionsOf(run, result)
        .SelectMany(row => row.Round.Tally.Traffic.Select(tally => new SubregionTrafficRow(run, row.Round.Round, row.Subregion!.Value, tally)));

    /// <summary>The sink follows the last sensor.</summary>
    private static IEnumerable<SensorTrafficRow> SensorTrafficOf(int run, RunResult result)
    {
        var ids = result.Network.Deployment;
        var ofSensors = SensorTables.SensorsOf(run, result)
            .SelectMany(row => row.Traffic.Select(tally => new SensorTrafficRow(run, ids, row.Sensor, tally)));
        var ofSink = result.Subregions
            .SelectMany(part => part.Sensors?.SinkTraffic ?? [])
            .Select(tally => new SensorTrafficRow(run, ids, result.Network.Count, tally));
        return ofSensors.Concat(ofSink);
    }

    private static IEnumerable<RadioTimeRow> RadioTimesOf(int run, RunResult result) =>
        result.Rounds.Where(round => round.Tally.Radio is not null).Select(round => new RadioTimeRow(run, round.Round, round.Tally.Radio!));

    private static IEnumerable<DelayRow> DelaysOf(int run, RunResult result) => result.Delays.Select(count => new DelayRow(run, count));

    private sealed record TrafficRow(int Run, int Round, TrafficTally Tally);

    private sealed record SubregionTrafficRow(int Run, int Round, int Subregion, TrafficTally Tally);

    private sealed record SensorTrafficRow(int Run, Deployment Ids, int Sensor, TrafficTally Tally);

    private sealed record RadioTimeRow(int Run, int Round, RadioTime Time);

    private sealed record DelayRow(int Run, DelayCount Count);
}

using System.Globalization;
using System.Text.Json;
using WsnActors.Benchmarks;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>A few probing sensors on IEEE 802.15.4, all asking at once, in one subregion unless the keys say otherwise.</summary>
internal static class Rig
{
    public static readonly string[] WithoutBackoff = ["radio.min_be=0"];

    public static async Task<TrafficTally> Total(double[] places, int rounds, params string[] keys)
    {
        using var box = new Sandbox();
        return (await Sim.Shared.RunAsync(OnLine(box, places, [$"stop.max_rounds={rounds}", .. keys]))).Traffic.Single();
    }

    public static async Task<(RunResult Result, List<TraceEvent> Events)> Trace(double[] places, params string[] keys)
    {
        using var box = new Sandbox();
        var traced = await Traced.Run(OnLine(box, places, ["stop.max_rounds=1", .. keys]));
        return (traced.Result, [.. traced.Blocks.OrderBy(block => block.Key).SelectMany(block => block.Value)]);
    }

    /// <summary>In microseconds.</summary>
    public static long[] TimesOf(this List<TraceEvent> events, EventKind kind, int sensor) => [.. events.Where(e => e.Kind == kind && e.Sensor == sensor).Select(e => e.Time / 1000)];

    public static JsonElement? Field(this TraceEvent e, string name) => JsonElement.Parse(e.Detail!).TryGetProperty(name, out var value) ? value : null;

    public static string Reason(this TraceEvent e) => e.Field("reason")!.Value.GetString()!;

    private static Scenario OnLine(Sandbox box, double[] places, string[] keys)
    {
        var file = box.Write("line.csv", "x (m),y (m)\n" + string.Join('\n', places.Select(x => x.ToString(CultureInfo.InvariantCulture) + ",0")));
        string[] usual = [$"protocol.name={new RadioProbe().Name}", "radio.mac=csma", "radio.jitter=0", "field.subregions=[1,1]", "energy.initial=1e6", $"protocol.ring={places.Length}"];
        return Sim.Scenario([.. usual, .. keys]).With("deployment.file", file);
    }
}

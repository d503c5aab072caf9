using System.Text.Json;

namespace WsnActors.Benchmarks;

/// <summary>The protocol cooperative on growing fields of 12.5 m subregions. It needs Linux's taskset and two cores.</summary>
internal static class CooperativeBenchmarks
{
    public static Task Scale()
    {
        using var workspace = new Workspace();
        var workers = new Workers(workspace, Workspace.Wsn).Add();
        var largest = (Arguments: "", Seconds: 0.0);
        Console.WriteLine("| sensors | seconds on one worker | ms for each sensor | packets for each sensor and round | `area_lifetime95` of the bound |\n|---|---|---|---|---|");
        foreach (var (sensors, side) in new[] { (1200, 8), (10_000, 23), (100_000, 73) })
        {
            var arguments = $"run --protocol cooperative {RunBenchmarks.Square(sensors, side)} --force --out r";
            largest = (arguments, workers.Time(arguments).Seconds);
            var run = JsonElement.Parse(workspace.Time("export r runs --format json").Output)[0];
            var packets = run.GetProperty("packets_sent").GetDouble() / sensors / run.GetProperty("rounds").GetDouble();
            Console.WriteLine(
                $"| {sensors:N0} | {largest.Seconds:0.0} | {1000 * largest.Seconds / sensors:0.0} | {packets:0.0} | {run.GetProperty("area_lifetime95")} of {run.GetProperty("network_bound95")} |");
        }

        var onTwo = workers.Add().Time(largest.Arguments).Seconds;
        Console.WriteLine($"\nThe last on two workers: {onTwo:0.0} s, or {largest.Seconds / onTwo:0.00}× as fast.");
        return Task.CompletedTask;
    }
}

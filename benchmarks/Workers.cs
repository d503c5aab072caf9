using System.Diagnostics;

namespace WsnActors.Benchmarks;

/// <summary>A cluster on loopback, with a core for each worker. The starting process takes its time from theirs.</summary>
internal sealed class Workers(Workspace workspace, string wsn)
{
    private readonly List<Process> processes = [];
    private string? first;

    public string Join => $"--join {first} --min-nodes {processes.Count}";

    public double CpuSeconds => processes.Sum(process => Process.GetProcessById(process.Id).TotalProcessorTime.TotalSeconds);

    public double PeakMegabytes => processes.Max(process => Process.GetProcessById(process.Id).PeakWorkingSet64) / 1e6;

    public Workers Add()
    {
        var process = workspace.Start("taskset", $"-c {processes.Count} {wsn} node --port 0 {(first is null ? "" : $"--join {first}")}");
        var address = process.StandardOutput.ReadLine()!.Split(' ')[2];
        first ??= address;
        processes.Add(process);
        return this;
    }

    public Timed Time(string arguments) => workspace.Time(wsn, $"{arguments} {Join}");
}

using System.Diagnostics;
using WsnActors.Model;

namespace WsnActors.Benchmarks;

/// <summary>Builds rounds.cc against the system's ns-3, and runs cases on it.</summary>
internal sealed class Ns3
{
    private readonly string program;

    public Ns3(Workspace workspace)
    {
        const string Libraries = "-lns3-lr-wpan -lns3-spectrum -lns3-propagation -lns3-mobility -lns3-network -lns3-core";
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Radio", "rounds.cc"), Path.Combine(workspace.Folder, "rounds.cc"));
        workspace.Time("g++", $"-std=c++17 -O2 rounds.cc -o rounds {Libraries}");
        program = Path.Combine(workspace.Folder, "rounds");
    }

    public (RadioFigures Mean, double CpuSeconds) Run(RadioCase trial, Point[] positions)
    {
        var arguments = $"{trial.Traffic} {trial.Propagation} {trial.Jitter} {trial.RelayJitter} {trial.Burst} {trial.Rounds}";
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        process.StandardInput.Write(string.Concat(positions.Select(position => $"{position.X} {position.Y}\n")));
        process.StandardInput.Close();
        var lines = process.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        if (lines.Length != trial.Rounds + 1)
        {
            throw new InvalidOperationException($"ns-3 stopped after {lines.Length} rounds of: {arguments}");
        }

        var rounds = lines[..^1].Select(line => Array.ConvertAll(line.Split(' '), double.Parse)).Select(cells => new RadioFigures(cells[0], cells[1], cells[2], cells[3]));
        return (RadioFigures.MeanOf([.. rounds]), double.Parse(lines[^1]));
    }
}

using System.Text.Json;
using WsnActors.Actors;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Tests;

/// <summary>A released scenario keeps its fingerprint and every column of its row.</summary>
public sealed class ReleasedScenarioTests
{
    private static readonly ProtocolCatalog Protocols = new([new OwnProtocol.Probing()]);
    private static readonly Simulator Simulator = new(2, Protocols);

    private static readonly Dictionary<string, JsonElement> Pinned = File.ReadLines(Released.PathOf("runs.jsonl"))
        .Select(line => JsonElement.Parse(line))
        .ToDictionary(pin => pin.GetProperty("set").GetString()!, pin => pin.GetProperty("row"));

    public static TheoryData<string> Scenarios => [.. Pinned.Keys];

    [Theory]
    [MemberData(nameof(Scenarios))]
    public async Task A_scenario_gives_the_released_row(string assignments)
    {
        var settings = assignments.Split(' ').Select(text => TomlReader.ReadAssignment(text.Replace("files/", Released.PathOf("files/"))));
        var study = Study.Of(Protocols.Narrow(Protocols.Defaults.With(settings)));
        var result = await Simulator.RunAsync(study.Run(1).Scenario);

        using var box = new Sandbox();
        using (var folder = ResultsFolder.Claim(box.Folder))
        using (var writer = ResultsWriter.Create(folder, study, new DeploymentFiles(), new Dictionary<string, string>()))
        {
            writer.Write(database => new RunRows(study, [0.95]).Add(database, [(study.Run(1), RunPacker.Pack(1, result))]));
            writer.Publish();
        }

        using var stored = ResultsReader.Open(box.Folder);
        using var json = new MemoryStream();
        TableFormats.WriteJsonLines(ExportTables.Read(stored, "runs"), json);
        Released.AssertKeeps(Pinned[assignments], JsonElement.Parse(json.ToArray()));
    }
}

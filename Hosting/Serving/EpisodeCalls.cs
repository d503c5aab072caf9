using System.Runtime.InteropServices;
using System.Text.Json;
using WsnActors.Actors;
using WsnActors.Bridge;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Results;
using WsnActors.Solver;

namespace WsnActors.Hosting;

/// <summary>The calls of a learning agent: one to state the scenario, and then reset and step.</summary>
internal sealed class EpisodeCalls
{
    /// <summary>It is wall time, and two episodes with the same seed and actions must be the same.</summary>
    private const string UnrepeatableColumn = "decision_s";

    private readonly Lazy<Episodes> episodes = new(() => new Episodes(threads: 1));
    private Scenario? scenario;
    private DeploymentFiles files = new();
    private Episode? episode;

    public Answer Prepare(JsonElement call)
    {
        scenario = null;
        episode = null;
        var defaults = episodes.Value.Defaults;
        var stated = call.Scenario(defaults);
        if (stated.Get(Keys.Protocol) != defaults.Get(Keys.Protocol))
        {
            throw new InputException($"In an environment your agent is the protocol. Remove {Keys.Protocol.Name} from the scenario.");
        }

        files = new DeploymentFiles();
        var study = CheckedStudy.OfRun(episodes.Value.Protocols, stated, files);
        var network = study.Network!.Value;
        CheckSize(network);
        Log.Remarks(study.Remarks);
        scenario = network.Scenario;
        var mostInitialJ = network.Deployment.EnergiesJ?.Max() ?? scenario.InitialEnergyJ.Most;
        var mostEnergyJ = scenario.HasMains ? Mains.AsBatteryJ : (network.Outline with { MostEnergyJ = mostInitialJ }).FullestJ;
        return json =>
        {
            json.WriteNumber("sensors", network.Count);
            json.WriteNumber("most_energy_j", mostEnergyJ);
            json.WriteKeys("keys", network.Scenario);
            json.WriteSensing("sensing", network.Scenario);
        };
    }

    public async Task<Answer> ResetAsync(JsonElement call)
    {
        episode = null;
        var stated = scenario ?? throw new InputException("Call environment before reset.");
        var seeded = call.Optional("seed") is { } seed ? stated.With(Keys.Seed.Name, seed.AsSetting("seed")) : stated;
        var next = new Episode(episodes.Value.Protocols.BuildNetwork(seeded, files));
        await episodes.Value.BeginAsync(next);
        if (next.IsTerminated)
        {
            throw new InputException(
                $"With seed {seeded.Seed} there is no round to play: no sensor has {Keys.Threshold.Name} in its battery and sees something to cover.");
        }

        episode = next;
        return json => WriteObservation(next, json);
    }

    public async Task<Answer> StepAsync(JsonElement call)
    {
        if (episode is not { IsTerminated: false, IsTruncated: false } playing)
        {
            var state = episode is null ? "No episode is under way." : "The episode has ended.";
            throw new InputException($"{state} Call reset to begin a new one.");
        }

        var choice = call.Choice(playing.Network.Count, playing.Network.Scenario);

        // A round that fails leaves no episode to go on with.
        episode = null;
        await episodes.Value.PlayAsync(choice);
        episode = playing;
        return json => WriteRound(playing, json);
    }

    public Answer Site(JsonElement call)
    {
        var network = episode?.Network ?? throw new InputException("Each episode has its own network. Call reset first.");
        var sensors = Enumerable.Range(0, network.Count);
        return call.Text("part") switch
        {
            "positions" => json => json.WritePoints("positions", network.Positions),
            "ranges" => json => json.WriteNumbers("ranges", sensors.Select(sensor => network.DiskOf(sensor).Range)),
            "points" => json => json.WritePoints("points", FieldInstances.PointsOf(network)),
            "covers" => json => WriteCovers(SightingsOf(network), json),
            "headings" => json => json.WriteNumbers("headings", sensors.Select(sensor => network.DiskOf(sensor).Heading)),
            "weights" => json => WriteWeights(SightingsOf(network), network, json),
            "ks" => json => json.WriteList("ks", FieldInstances.PointsOf(network).Select(KOf), json.WriteNumberValue),
            "terrain" => json => json.WriteTerrain("terrain", network.Scenario.Terrain),
            "harvest" => json => json.WriteHarvest("harvest", network.Scenario),
            _ => throw JsonReading.Unexpected(call.Required("part"), "part", "one of those that the line protocol lists"),
        };

        int KOf(Point point) => CoveragePoints.KOf(point, network.Scenario, network.Targets?.ForSensors);
    }

    private static Sightings SightingsOf(Network network) => Sightings.Of(FieldInstances.PointsOf(network), FieldInstances.SiteOf(network), network.Scenario);

    private static void WriteWeights(Sightings sightings, Network network, Utf8JsonWriter json) =>
        json.WriteWeights("weights", Arrays.Of(network.Count, sensor => network.Scenario.Modes.Select(mode => sightings.WeightsOf(sensor, mode))));

    private static void WriteCovers(Sightings sightings, Utf8JsonWriter json) =>
        json.WriteCovers("covers", sightings.PointsOfSensor, sightings.PointCount);

    /// <summary>An episode keeps all sensors alive at once, and knows who sees each point.</summary>
    private static void CheckSize(Network network)
    {
        var points = Math.Max(network.Grid.Count, network.Targets?.Count ?? 0);
        FieldInstances.CheckSize(network.Count, points, "an environment");
    }

    // Writing and reading so many numbers as text would take as long as simulating the round.
    private static void WriteObservation(Episode episode, Utf8JsonWriter json)
    {
        json.WriteBase64String("energy_j", MemoryMarshal.AsBytes(episode.EnergiesJ.AsSpan()));
        json.WriteFlags("alive", episode.IsAlive);
    }

    private static void WriteRound(Episode episode, Utf8JsonWriter json)
    {
        WriteObservation(episode, json);
        json.WriteFlags("awake", episode.WasActive);
        if (episode.Network.Scenario.Modes.Count > 1)
        {
            json.WriteList("modes", episode.Modes, json.WriteNumberValue);
        }

        json.WriteBoolean("terminated", episode.IsTerminated);
        json.WriteBoolean("truncated", episode.IsTruncated);
        if (episode.IsTerminated || episode.IsTruncated)
        {
            json.WriteString("fingerprint", episode.Fingerprint);
        }

        json.WriteStartObject("metrics");
        foreach (var (column, cell) in RoundTables.CellsOf(episode.LastRound!, episode.Share))
        {
            if (cell.Value is { } value && column != UnrepeatableColumn)
            {
                json.WritePropertyName(column);
                json.WriteValue(value);
            }
        }

        json.WriteEndObject();
    }
}
